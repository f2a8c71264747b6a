// What a schedule says, as a pure function of its entries, its place and the time.
// @ts-expect-error -- Its types say that it is an ES module only, but it has a build for require too.
import { getTimes } from "suncalc";
import { DAY_MS, isOn } from "./days";
import type { At, Entry, Place, Timetable } from "./entries";
import { dayAt, momentOf } from "./zone";

/** The picture (scene and blackout) and the limit each have their own latest entry. */
export type Track = "picture" | "limit";
export const TRACKS: readonly Track[] = ["picture", "limit"];

/** From one 29 February to the next, with a year between that has none. */
const FURTHEST_DAYS = 8 * 366;
/** An entry that goes by the sun may fall on a day next to its own. */
const NEIGHBOURS = 2;

export interface Occurrence {
  entry: Entry;
  moment: number;
}

export const isOnTrack = ({ scene, blackout, brightnessLimit }: Entry, track: Track): boolean =>
  (track === "limit" ? brightnessLimit : (scene ?? blackout)) !== undefined;

/** As the nights vanish, sunrise nears midnight; as the days do, sunset nears noon. The other one does not happen then. */
export function sunMoment(
  sun: "sunrise" | "sunset",
  day: number,
  { timeZone, latitude = 0, longitude = 0 }: Place,
): number | undefined {
  const times = getTimes(new Date(momentOf((day + 0.5) * DAY_MS, timeZone)), latitude, longitude);
  const polar = sun === "sunrise" ? times.alwaysUp && times.nadir : times.alwaysDown && times.solarNoon;
  const time = times[sun] ?? polar;
  return time ? 1000 * Math.round(time.getTime() / 1000) : undefined;
}

function momentOn(day: number, at: At, place: Place): number | undefined {
  if ("seconds" in at) return momentOf(day * DAY_MS + 1000 * at.seconds, place.timeZone);
  const moment = sunMoment(at.sun, day, place);
  return moment === undefined ? undefined : moment + 60_000 * at.minutes;
}

const secondsOf = ({ entry: { at } }: Occurrence): number => ("seconds" in at ? at.seconds : 0);

/** Entries in a skipped hour share a moment, and keep their order. Of two at one time, the lower one wins. */
const inOrder = (a: Occurrence, b: Occurrence): number =>
  a.moment - b.moment || secondsOf(a) - secondsOf(b) || a.entry.number - b.entry.number;

/** On a day with a dated entry, the weekly ones are left out. */
function occurrencesOn(day: number, entries: readonly Entry[], place: Place): Occurrence[] {
  const today = entries.filter(({ days }) => isOn(days, day));
  const dated = today.filter(({ days }) => "dates" in days);
  return (dated.length > 0 ? dated : today).flatMap((entry) => {
    const moment = momentOn(day, entry.at, place);
    return moment === undefined ? [] : { entry, moment };
  });
}

function nearest(timetable: Timetable, track: Track, now: number, direction: 1 | -1): Occurrence | undefined {
  const entries = timetable.entries.filter((entry) => isOnTrack(entry, track));
  const first = dayAt(now, timetable.timeZone) - direction * NEIGHBOURS;
  const found: Occurrence[] = [];
  for (let offset = 0, last = entries.length > 0 ? FURTHEST_DAYS : -1; offset <= last; offset++) {
    const all = occurrencesOn(first + direction * offset, entries, timetable);
    found.push(...all.filter(({ moment }) => (direction > 0 ? moment > now : moment <= now)));
    if (found.length > 0) last = Math.min(last, offset + NEIGHBOURS);
  }
  found.sort(inOrder);
  return direction > 0 ? found.findLast(({ moment }) => moment === found[0]?.moment) : found.at(-1);
}

export const inForce = (timetable: Timetable, track: Track, now: number): Occurrence | undefined =>
  nearest(timetable, track, now, -1);

export const nextAfter = (timetable: Timetable, track: Track, now: number): Occurrence | undefined =>
  nearest(timetable, track, now, 1);
