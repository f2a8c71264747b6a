// What has the wall just now, other than the operator.
import type { JSX } from "preact";
import type { ScheduleReport, WallReport } from "../../lib/panel/api";
import { clockText } from "../../lib/values/time-text";
import { Key, Section } from "./key";
import type { Send } from "./press";
import { LANGUAGE, say } from "./words";

interface BannerProps {
  wall: WallReport;
  isDisabled: boolean;
  send: Send;
}

export function OverrideBanner({ wall: { override }, isDisabled, send }: BannerProps): JSX.Element | null {
  if (!override) return null;
  const { name, isEmergency, secondsLeft, mayEnd } = override;
  return (
    <p class={isEmergency ? "banner bad" : "banner info"}>
      <span role="status">{say(isEmergency ? "emergency" : "notice", { name })}</span>
      {secondsLeft !== undefined && <time>{say("timeLeft", { time: clockText(secondsLeft) })}</time>}
      {mayEnd && <Key label={say("end")} commands={{ release: name }} {...{ isDisabled, send }} />}
    </p>
  );
}

/** By the wall's clock, wherever the phone is. */
export function comingText({ next, timeZone }: ScheduleReport): string {
  if (!next) return say("nothingComing");
  const { scene, blackout, brightnessLimit: limit = "" } = next;
  const limitText = limit === "off" ? say("noLimit") : say("limitOf", { limit });
  const what = blackout ? say("closed") : (scene ?? (blackout === false ? say("open") : limitText));
  const at = new Date(next.at);
  const isToday = at.toLocaleDateString("en", { timeZone }) === new Date().toLocaleDateString("en", { timeZone });
  const day = isToday ? {} : ({ weekday: "short", month: "short", day: "numeric" } as const);
  return say("scheduleNext", {
    what,
    time: at.toLocaleString(LANGUAGE, { timeZone, hourCycle: "h23", hour: "2-digit", minute: "2-digit", ...day }),
  });
}

export function ScheduleBanner({ wall: { schedule }, isDisabled, send }: BannerProps): JSX.Element | null {
  if (!schedule?.isPaused && !schedule?.isClockWrong) return null;
  return (
    <p class="banner info">
      <span role="status">{say(schedule.isClockWrong ? "clockWrong" : "schedulePaused")}</span>
      {schedule.mayPause && <Key label={say("resume")} commands={{ schedule: "resume" }} {...{ isDisabled, send }} />}
    </p>
  );
}

/** What comes next, while the schedule runs. */
export function ScheduleLine({ wall: { schedule }, isDisabled, send }: BannerProps): JSX.Element | null {
  if (!schedule) return null;
  const [label, request] = schedule.isPaused ? [say("resume"), "resume"] : [say("pause"), "pause"];
  return (
    <Section title={say("schedule")} name="schedule">
      <p>{schedule.isPaused ? say("schedulePaused") : comingText(schedule)}</p>
      {schedule.mayPause && <Key label={label} commands={{ schedule: request }} {...{ isDisabled, send }} />}
    </Section>
  );
}
