// The coming week as the form draws it.
import { DAY_MS } from "./days";
import type { Entry, Timetable } from "./entries";
import { inForce, nextAfter, sunMoment, type Track } from "./in-force";
import { clockAt, dayAt, momentOf } from "./zone";

/** `from` and `to` are shares of the day's clock, from 0 to 1. */
export interface Stretch {
  from: number;
  to: number;
  entry: Entry;
}

export interface PlannedDay {
  day: number;
  picture: Stretch[];
  limit: Stretch[];
  sunset?: number;
}

function plan(timetable: Timetable, day: number): PlannedDay {
  const { timeZone, latitude, longitude } = timetable;
  const [start, end] = [momentOf(day * DAY_MS, timeZone), momentOf((day + 1) * DAY_MS, timeZone)];
  const shareAt = (moment: number): number => (moment >= end ? 1 : clockAt(moment, timeZone) / DAY_MS - day);
  const stretchesOf = (track: Track): Stretch[] => {
    const stretches: Stretch[] = [];
    for (let moment = start; moment < end;) {
      const entry = inForce(timetable, track, moment)?.entry;
      const next = nextAfter(timetable, track, moment)?.moment ?? end;
      if (entry) stretches.push({ from: shareAt(moment), to: shareAt(next), entry });
      moment = next;
    }
    return stretches;
  };
  const sunset = latitude === undefined || longitude === undefined ? undefined : sunMoment("sunset", day, timetable);
  return { day, picture: stretchesOf("picture"), limit: stretchesOf("limit"), sunset: sunset && shareAt(sunset) };
}

export const comingWeek = (timetable: Timetable, now: number): PlannedDay[] =>
  Array.from({ length: 7 }, (_, offset) => plan(timetable, dayAt(now, timetable.timeZone) + offset));
