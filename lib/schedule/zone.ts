// Between moments and what the clocks of a time zone show.
import { invalid } from "../errors";
import { checkResolved } from "../values/environment";
import { isBlank, quote } from "../values/text";
import { DAY_MS } from "./days";

const formats = new Map<string, Intl.DateTimeFormat>();

function formatFor(timeZone: string): Intl.DateTimeFormat {
  const numeric = {
    year: "numeric",
    month: "numeric",
    day: "numeric",
    hour: "numeric",
    minute: "numeric",
    second: "numeric",
  } as const;
  // With `hour12: false`, midnight would be 24:00.
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat("en-US", { timeZone, hourCycle: "h23", ...numeric }));
  return formats.get(timeZone) as Intl.DateTimeFormat;
}

export function parseTimeZone(given: unknown): string {
  checkResolved("timeZone", given);
  if (isBlank(given)) return new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const name = typeof given === "string" ? given.trim() : "";
  try {
    // An abbreviation such as CST or IST stands for several zones.
    if (name.includes("/") || /^(UTC|GMT)$/i.test(name)) return formatFor(name).resolvedOptions().timeZone;
  } catch {
    // Falls through to the one error.
  }
  throw invalid(`timeZone: got ${quote(given)}. Allowed: a name such as Europe/Berlin, Asia/Shanghai or UTC.`);
}

/** What the zone's clocks show at a moment, in ms since their 1970. */
export function clockAt(moment: number, timeZone: string): number {
  const [month = 1, day, year = 0, hour, minute, second] =
    formatFor(timeZone).format(moment).match(/\d+/g)?.map(Number) ?? [];
  return Date.UTC(year, month - 1, day, hour, minute, second);
}

export const dayAt = (moment: number, timeZone: string): number => Math.floor(clockAt(moment, timeZone) / DAY_MS);

/** The first moment at which the clocks show this time or a later one. So an hour that repeats or is skipped has each time once. */
export function momentOf(clock: number, timeZone: string): number {
  const [before = 0, after = 0] = [clock - DAY_MS, clock + DAY_MS].map(
    (near) => clock - (clockAt(near, timeZone) - near),
  );
  let [early, late] = [Math.min(before, after), Math.max(before, after)];
  if (clockAt(early, timeZone) >= clock) return early;
  while (late - early > 1000) {
    const middle = early + 1000 * Math.floor((late - early) / 2000);
    if (clockAt(middle, timeZone) >= clock) late = middle;
    else early = middle;
  }
  return late;
}
