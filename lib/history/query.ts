import { invalid } from "../errors";
import { whole } from "../values/param";
import { parseChoice, parseNumber } from "../values/parse";
import { isBlank, quote, readFields, readNumber } from "../values/text";

export interface Query {
  /** In ms since 1970. */
  since: number;
  limit: number;
  onlyAlarms: boolean;
}

export const QUERY_KEYS = ["since", "limit", "only"];

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

function parseSince(given: unknown): number {
  if (Object.prototype.toString.call(given) === "[object Date]" && Number(given)) return Number(given);
  // A URL's query turns the plus of a time zone into a space.
  const text = typeof given === "string" ? given.trim().replace(/(T[\d:.]+) /, "$1+") : "";
  const [, day = "", hasTime] = ISO_TIME.exec(text) ?? [];
  const isRealDay = Date.parse(day) >= 0 && new Date(day).toISOString().startsWith(day);
  const time = isRealDay ? Date.parse(hasTime ? text : `${day}T00:00`) : (readNumber(given) ?? NaN);
  if (time >= 0) return time;
  throw invalid(
    `since: got ${quote(given)}. Allowed: a time such as "2027-04-02T18:00:00Z", a day such as "2027-04-02", or a timestamp.`,
  );
}

export function parseQuery(given: Record<string, unknown>): Query {
  const { since, limit, only } = readFields("history", given, QUERY_KEYS);
  return {
    since: isBlank(since) ? -Infinity : parseSince(since),
    limit: isBlank(limit) ? Infinity : parseNumber("limit", whole(1, 1_000_000), limit),
    onlyAlarms: !isBlank(only) && parseChoice("only", ["alarms"], only) === "alarms",
  };
}
