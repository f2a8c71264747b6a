// What has the wall just now, other than the operator.
import type { JSX } from "preact";
import type { WallReport } from "../../lib/panel/api";
import { clockText } from "../../lib/values/time-text";
import { Key } from "./key";
import type { Send } from "./press";
import { say } from "./words";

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
