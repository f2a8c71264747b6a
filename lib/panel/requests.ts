// What a panel does with an object of commands.
import { LIMIT } from "../devices/limit";
import { invalid } from "../errors";
import { guardedIn, type Wall } from "../group/wall";
import type { PendingWork } from "../jobs/pending-work";
import { releaseNotice } from "../overrides/release";
import { switchSchedules } from "../schedule/schedule";
import { readSwitch } from "../values/parse";
import { fold, quote } from "../values/text";

function switchSchedule(wall: Wall, value: unknown): Promise<object> {
  const isOn = value === "resume" || (value !== "pause" && readSwitch(value));
  if (typeof isOn !== "boolean")
    throw invalid(`schedule: got ${quote(value)}. Allowed: "off" or "pause", and "on" or "resume".`);
  return switchSchedules(wall, isOn);
}

export async function performRequest(
  wall: Wall,
  object: Record<string, unknown>,
  pendingWork: PendingWork,
): Promise<object> {
  const keys = Object.keys(object);
  const guarded = guardedIn(wall, object);
  if (guarded) throw invalid(`${guarded.name} is guarded, and a panel never accepts it. Send it with led-command.`);
  if (keys.some((key) => fold(key) === fold(LIMIT)))
    throw invalid(`A panel never accepts ${LIMIT}. Send it with led-command or led-schedule.`);
  // A state that is sent back has a schedule too.
  const own = "online" in object ? undefined : keys.find((key) => ["release", "schedule"].includes(fold(key)));
  if (own === undefined) return wall.send(object, pendingWork);
  if (keys.length > 1) throw invalid(`${own} cannot go with other commands. Send it alone.`);
  return fold(own) === "release" ? releaseNotice(wall, object[own], pendingWork) : switchSchedule(wall, object[own]);
}
