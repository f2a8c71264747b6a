// A schedule's properties, checked. The form and the deploy both ask.
import { asLedError, invalid, LedError } from "../errors";
import { sceneName } from "../scenes/scene";
import { checkResolved } from "../values/environment";
import type { LimitParam, NumberParam } from "../values/param";
import { parseNumber, parseValue, readSwitch } from "../values/parse";
import { clean, isBlank, quote, readFields, unwrap } from "../values/text";
import { isRecord } from "../values/value";
import { type Days, parseDays } from "./days";
import { parseTimeZone } from "./zone";

export const LATITUDE: NumberParam = { type: "number", min: -90, max: 90, fractions: true };
export const LONGITUDE: NumberParam = { type: "number", min: -180, max: 180, fractions: true };
export const TRANSITION: NumberParam = { type: "number", min: 0, max: 3600, fractions: true };
/** The widest of any model. Each unit checks its own at deploy. */
const ANY_LIMIT: LimitParam = { type: "limit", min: 0, max: 255 };
const MOST_MINUTES_FROM_SUN = 720;
const FIELDS = ["days", "at", "scene", "blackout", "brightnessLimit"];

export type At = { seconds: number } | { sun: "sunrise" | "sunset"; minutes: number };

export interface Entry {
  /** Counts from 1. */
  number: number;
  /** As it stands in the flow. */
  given: Record<string, unknown>;
  days: Days;
  at: At;
  scene?: string;
  blackout?: boolean;
  brightnessLimit?: number | string;
}

export interface Place {
  timeZone: string;
  latitude?: number;
  longitude?: number;
}

export interface Timetable extends Place {
  entries: readonly Entry[];
  transition?: number;
}

function clockTimeIn(text: string): At | undefined {
  const [, hourText, minutes, seconds = "0", half] =
    /^(\d{1,2})(?::([0-5]\d)(?::([0-5]\d))?)? ?(?:([ap])\.?m\.?)?$/.exec(text) ?? [];
  const hour = Number(hourText);
  if (half ? !(hour >= 1 && hour <= 12) : !(hour <= 23) || minutes === undefined) return undefined;
  const hours = half ? (hour % 12) + (half === "p" ? 12 : 0) : hour;
  return { seconds: 3600 * hours + 60 * Number(minutes ?? 0) + Number(seconds) };
}

function sunTimeIn(text: string): At | undefined {
  const [, sun, offset = "0"] = /^(sunrise|sunset)([+-]\d+)?$/.exec(text.replace(/ ?([+-]) ?/, "$1")) ?? [];
  const minutes = Number(offset);
  return (sun === "sunrise" || sun === "sunset") && Math.abs(minutes) <= MOST_MINUTES_FROM_SUN
    ? { sun, minutes }
    : undefined;
}

export function parseAt(given: unknown): At {
  const text = typeof given === "string" ? clean(given).toLowerCase() : "";
  const at = clockTimeIn(text) ?? sunTimeIn(text);
  if (at) return at;
  throw invalid(
    `at: got ${quote(given)}. Allowed: 7:00, 07:00:30, 10:00 PM, sunrise, sunset, or with minutes, sunrise+30 and sunset-15.`,
  );
}

function parseBlackout(given: unknown): boolean {
  const isOn = readSwitch(given);
  if (typeof isOn !== "boolean") throw invalid(`blackout: got ${quote(given)}. Allowed: true, false, "on", "off".`);
  return isOn;
}

/** Its error names it by its number. */
export function withNumber<T>(number: number, check: () => T): T {
  try {
    return check();
  } catch (error) {
    const { code, message } = asLedError(error);
    throw new LedError(code, `Entry ${number}: ${message}`);
  }
}

export function parseEntry(given: unknown, number: number, { latitude, longitude }: Omit<Place, "timeZone">): Entry {
  if (!isRecord(given)) throw invalid(`got ${quote(given)}. Allowed: {${FIELDS.join(", ")}}.`);
  const fields = readFields("entry", given, FIELDS);
  for (const [name, value] of Object.entries(fields)) checkResolved(name, value);
  const { days, at, scene, blackout, brightnessLimit: limit } = fields;
  const entry: Entry = {
    number,
    given,
    days: parseDays(days),
    at: parseAt(at),
    scene: isBlank(scene) ? undefined : sceneName(scene),
    blackout: isBlank(blackout) ? undefined : parseBlackout(blackout),
    brightnessLimit: isBlank(limit) ? undefined : (parseValue("brightnessLimit", ANY_LIMIT, limit) as number | string),
  };
  if ([entry.scene, entry.blackout, entry.brightnessLimit].every((each) => each === undefined))
    throw invalid("it does nothing. Give it a scene, a blackout or a brightnessLimit.");
  if ("sun" in entry.at && (latitude === undefined || longitude === undefined))
    throw invalid(`${entry.at.sun} needs the latitude and the longitude.`);
  return entry;
}

function optionalNumber(name: string, param: NumberParam, value: unknown): number | undefined {
  checkResolved(name, value);
  return isBlank(value) ? undefined : parseNumber(name, param, value);
}

export function parsePlace({ timeZone, latitude, longitude }: Record<string, unknown>): Place {
  return {
    timeZone: parseTimeZone(timeZone),
    latitude: optionalNumber("latitude", LATITUDE, latitude),
    longitude: optionalNumber("longitude", LONGITUDE, longitude),
  };
}

export function parseTimetable(config: Record<string, unknown>): Timetable {
  const place = parsePlace(config);
  checkResolved("entries", config.entries);
  const list = isBlank(config.entries) ? [] : unwrap(config.entries);
  if (!Array.isArray(list)) throw invalid(`entries: got ${quote(list)}. Allowed: a list of {${FIELDS.join(", ")}}.`);
  return {
    ...place,
    entries: list.map((given: unknown, index) => withNumber(index + 1, () => parseEntry(given, index + 1, place))),
    transition: optionalNumber("transition", TRANSITION, config.transition),
  };
}
