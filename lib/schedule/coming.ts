import type { Values } from "../values/value";
import { DAY_MS, DAY_NAMES, weekdayOf } from "./days";
import type { Occurrence } from "./in-force";
import { clockAt, dayAt } from "./zone";

/** For the state. */
export function nextOf({ moment, entry: { scene, blackout, brightnessLimit } }: Occurrence): Values {
  const all = { at: new Date(moment).toISOString(), scene, blackout, brightnessLimit };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** Such as "Closed at 22:00", or "Day on Mon at 08:00". */
export function comingText({ moment, entry }: Occurrence, now: number, timeZone: string): string {
  const { scene, blackout, brightnessLimit } = entry;
  const limit = brightnessLimit === "off" ? "No limit" : `Limit ${brightnessLimit}`;
  const what = blackout ? "Closed" : (scene ?? (blackout === false ? "Open" : limit));
  const [clock, day] = [new Date(clockAt(moment, timeZone)).toISOString(), dayAt(moment, timeZone)];
  const date = moment - now < 6 * DAY_MS ? DAY_NAMES[weekdayOf(day)] : clock.slice(0, 10);
  return `${what} ${day === dayAt(now, timeZone) ? "" : `on ${date} `}at ${clock.slice(11, 16)}`;
}
