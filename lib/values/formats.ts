// Values with a syntax of their own. Each reader returns undefined for what it cannot read.
import { clean, fold, readNumber } from "./text";
import { isRecord, type Values } from "./value";

const two = (number: number): string => String(number).padStart(2, "0");

const isWhole = (number: number | undefined, max: number): number is number =>
  number !== undefined && Number.isInteger(number) && number >= 0 && number <= max;

/** Year, month and day, then any of hour, minute and second, as ISO text without a zone. */
export function isoText(parts: readonly number[]): string {
  const date = parts.slice(0, 3).map(two).join("-");
  return parts.length > 3 ? `${date}T${parts.slice(3).map(two).join(":")}` : date;
}

export const localTime = (date: Date): string =>
  isoText([
    date.getFullYear(),
    date.getMonth() + 1,
    date.getDate(),
    date.getHours(),
    date.getMinutes(),
    date.getSeconds(),
  ]);

function readIso(text: string): string | undefined {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:[.,]\d+)?(Z|[+-]\d\d:?\d\d)?)?$/.exec(
    text.toUpperCase(),
  );
  if (!match) return undefined;
  const [, day, minute, second = ":00", zone] = match;
  const wallClock = `${day}T${minute ?? "00:00"}${second}`;
  // Date rolls 30 February over into March, so a real date is one that comes back unchanged.
  if ((new Date(`${wallClock}Z`).toJSON() as string | null)?.slice(0, 19) !== wallClock) return undefined;
  if (zone) return localTime(new Date(wallClock + zone));
  return minute ? wallClock : day;
}

/** "now", or local time as ISO text without a zone; a date alone stays a date. */
export function readClock(value: unknown): string | undefined {
  if (typeof value === "string" && fold(value) === "now") return "now";
  // Not instanceof: a Date made in a function node belongs to another realm.
  const isDate = Object.prototype.toString.call(value) === "[object Date]";
  const text = isDate ? localTime(value as Date) : typeof value === "string" ? readIso(clean(value)) : undefined;
  const year = parseInt(text ?? "");
  return year >= 2015 && year <= 2065 ? text : undefined;
}

export function readTiming(value: unknown): string | undefined {
  const parts = isRecord(value)
    ? [value.width, value.height, value.refresh]
    : typeof value === "string" && /^(\d+)x(\d+)@(\d+)(?:hz)?$/.exec(fold(value))?.slice(1);
  const [width, height, refresh] = (parts || []).map(readNumber);
  const fits = isWhole(width, 65535) && isWhole(height, 65535) && isWhole(refresh, 255) && width * height * refresh > 0;
  return fits ? `${width}x${height}@${refresh}` : undefined;
}

export function readPassword(value: unknown): string | undefined {
  const text = typeof value === "string" || typeof value === "number" ? clean(String(value)) : "";
  return /^\d{6}$/.test(text) ? text : undefined;
}

export function readBytes(value: unknown): number[] | undefined {
  if (Array.isArray(value)) {
    const bytes = value.map(readNumber);
    return bytes.length > 0 && bytes.every((byte) => isWhole(byte, 255)) ? bytes : undefined;
  }
  if (typeof value !== "string") return undefined;
  const words = clean(value)
    .split(/[\s,:]+/)
    .map((word) => word.replace(/^0x/i, ""));
  if (!words.every((word) => /^([\da-f]{2})+$/i.test(word))) return undefined;
  return words
    .join("")
    .match(/../g)
    ?.map((pair) => parseInt(pair, 16));
}

export function readRegisters(value: unknown): Values[] | undefined {
  let entries: unknown[] = [];
  if (Array.isArray(value)) entries = value;
  else if (isRecord(value) && "address" in value) entries = [value];
  else if (isRecord(value)) entries = Object.entries(value).map(([address, content]) => ({ address, value: content }));

  const registers = entries.map((entry) =>
    isRecord(entry) ? { address: readNumber(entry.address), value: readNumber(entry.value) } : {},
  );
  const fits = registers.every((register) => isWhole(register.address, 255) && isWhole(register.value, 65535));
  return fits && registers.length > 0 && registers.length <= 256 ? registers : undefined;
}
