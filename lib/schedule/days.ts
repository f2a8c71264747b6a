// The `days` of an entry. A day is a count of days since 1970, in the schedule's own zone.
import { invalid, type LedError } from "../errors";
import { clean, isBlank, quote } from "../values/text";

export const DAY_MS = 86_400_000;
export const DAY_NAMES = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"] as const;
const FULL_NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const FORMS = "daily, days such as Mon-Fri or Sat, Sun, or dates such as 2027-04-02, 12-25 or 12-24..01-01";

export type Days =
  /** Monday is 0. */
  | { weekdays: readonly number[] }
  /** Each range's first and last date, as 2027-04-02, or as 04-02 for every year. */
  | { dates: readonly (readonly [string, string])[] };

export const weekdayOf = (day: number): number => (((day + 3) % 7) + 7) % 7;
const dateOf = (day: number): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

function weekdayNamed(word: string): number | undefined {
  const index = FULL_NAMES.findIndex((name) => word.length >= 3 && name.startsWith(word));
  return index < 0 ? undefined : index;
}

function weekdaysIn(part: string): number[] | undefined {
  const [first, last = first, ...more] = part.split(/-|\.\./).map((word) => weekdayNamed(word) ?? NaN);
  if (first === undefined || last === undefined || more.length > 0 || Number.isNaN(first + last)) return undefined;
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, offset) => (first + offset) % 7);
}

function isDate(text: string): boolean {
  if (!/^(\d{4}-)?\d\d-\d\d$/.test(text)) return false;
  // 2000 had a 29 February.
  const whole = text.length === 5 ? `2000-${text}` : text;
  const time = Date.parse(whole);
  return Number.isFinite(time) && dateOf(time / DAY_MS) === whole;
}

function datesIn(part: string): [string, string] | undefined {
  const [first = "", last = first, ...more] = part.split("..");
  const isInOrder = first.length === 5 || first <= last;
  return more.length === 0 && isDate(first) && isDate(last) && first.length === last.length && isInOrder
    ? [first, last]
    : undefined;
}

export function parseDays(given: unknown): Days {
  const refusal = (): LedError => invalid(`days: got ${quote(given)}. Allowed: ${FORMS}.`);
  const text: unknown = Array.isArray(given) && given.length > 0 ? given.join() : given;
  if (!isBlank(text) && typeof text !== "string") throw refusal();
  const words = isBlank(text) ? "daily" : clean(text as string).toLowerCase();
  if (words === "daily") return { weekdays: [0, 1, 2, 3, 4, 5, 6] };
  const parts = words
    .replace(/\s*[-–]\s*/g, "-")
    .replace(/\s*\.\.\s*/g, "..")
    .split(/[\s,;]+/)
    .filter(Boolean);
  const [weekdays, dates] = [parts.map(weekdaysIn), parts.map(datesIn)];
  if (parts.length === 0) throw refusal();
  if (weekdays.every((each) => each !== undefined)) return { weekdays: [...new Set(weekdays.flat())].sort() };
  if (dates.every((each) => each !== undefined)) return { dates };
  throw refusal();
}

export function isOn(days: Days, day: number): boolean {
  if ("weekdays" in days) return days.weekdays.includes(weekdayOf(day));
  const whole = dateOf(day);
  return days.dates.some(([first, last]) => {
    const date = whole.slice(-first.length);
    return first <= last ? date >= first && date <= last : date >= first || date <= last;
  });
}

/** As short as they can be written, such as "Mon-Fri". */
export function weekdaysText(weekdays: readonly number[]): string {
  if (weekdays.length === 7) return "daily";
  const starts = weekdays.filter((day) => !weekdays.includes(day - 1));
  const ends = weekdays.filter((day) => !weekdays.includes(day + 1));
  return starts
    .map((start, index) =>
      start === ends[index] ? DAY_NAMES[start] : `${DAY_NAMES[start]}-${DAY_NAMES[ends[index] ?? 0]}`,
    )
    .join(", ");
}
