import { invalid } from "../errors";
import { isRecord } from "./value";

/** Stands in for a password. */
export const HIDDEN = "******";

const LARGEST_TEXT = 64 * 1024;
const LONGEST_QUOTE = 60;
const LONGEST_LIST = 300;

/** Text without padding, byte-order mark or full-width forms. */
export const clean = (text: string): string => text.normalize("NFKC").replace(/−/g, "-").trim();

/** The form in which names are compared. A leading minus stays, so that "-1" is not "1". */
export function fold(name: string): string {
  // Most names are plain already, and Unicode normalisation is slow.
  if (/^[a-z\d]*$/i.test(name)) return name.toLowerCase();
  return clean(name)
    .toLowerCase()
    .replace(/×/g, "x")
    .replace(/[\s_]|(?<!^)-/g, "");
}

export const isBlank = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === "string" && value.trim() === "");

/** A value as an error quotes it: short, and on one line. */
export function quote(value: unknown): string {
  if (value === undefined) return "nothing";
  if (typeof value === "number") return value > 1e12 && value < 1e13 ? `a timestamp (${value})` : String(value);
  let text: string;
  try {
    text = JSON.stringify(value) ?? typeof value;
  } catch {
    text = typeof value;
  }
  if (/pass[\s_-]?w/i.test(text)) text = text.replace(/\d{4,}/g, HIDDEN);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** Names for an error, cut to a readable length. */
export function listed(names: readonly string[]): string {
  let length = 0;
  const shown = names.filter((name) => (length += name.length + 2) <= LONGEST_LIST);
  const text = shown.join(", ").replace(/\p{Cc}/gu, " ");
  return shown.length < names.length ? `${text} and ${names.length - shown.length} more` : text;
}

export function bytesToText(bytes: Uint8Array): string {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
}

function checkSize(bytes: number): void {
  if (bytes > LARGEST_TEXT) throw invalid(`The text is too long: got ${bytes} bytes, and the limit is 64 KiB.`);
}

/** A Buffer as its text, and text within the size limit. */
export function asText(value: unknown): unknown {
  if (value instanceof Uint8Array) {
    checkSize(value.length);
    return bytesToText(value);
  }
  // A UTF-16 unit is at most three bytes of UTF-8, so short text needs no counting.
  if (typeof value === "string" && value.length * 3 > LARGEST_TEXT) {
    checkSize(value.length);
    checkSize(new TextEncoder().encode(value).length);
  }
  return value;
}

/** Takes off the wrapping that a value arrives in: a Buffer, or JSON text. */
export function unwrap(raw: unknown): unknown {
  const value = asText(raw);
  if (typeof value !== "string" || !/^\s*[{[]/.test(value)) return value;
  try {
    return JSON.parse(value.trim());
  } catch {
    // The parser's own message quotes the text, which may hold a password.
    throw invalid(
      "The text starts like JSON but is not valid JSON. Check its commas, brackets and straight double quotes.",
    );
  }
}

/** A number, or text that spells exactly one. */
export function readNumber(value: unknown): number | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? value : undefined;
  if (typeof value !== "string") return undefined;
  const text = clean(value);
  if (/^0x[\da-f]+$/i.test(text)) return Number(text);
  // "1,080" is a thousand to some people and one to others.
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) return undefined;
  return /^[+-]?(\d+([.,]\d*)?|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : undefined;
}

/** An object's entries under their canonical names. `onUnknown` throws for a key that must not be passed over. */
export function canonicalKeys(
  object: Record<string, unknown>,
  nameOf: (folded: string) => string | undefined,
  onUnknown: (key: string) => void,
): Record<string, unknown> {
  const result: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(object)) {
    const name = nameOf(fold(key));
    if (name === undefined) onUnknown(key);
    else if (Object.hasOwn(result, name)) throw invalid(`${name} is given twice, once as ${quote(key)}. Send it once.`);
    else result[name] = value;
  }
  return result;
}

/** The fields of an object that may hold only the given keys. */
export function readFields(
  subject: string,
  object: unknown,
  names: readonly string[],
  labels: Readonly<Record<string, string>> = {},
): Record<string, unknown> {
  const allowed = `Allowed: ${names.join(", ")}.`;
  if (!isRecord(object)) throw invalid(`${subject}: got ${quote(object)}, which is not an object. ${allowed}`);
  return canonicalKeys(
    object,
    (folded) => names.find((name) => fold(name) === folded || fold(labels[name] ?? name) === folded),
    (key) => {
      throw invalid(`${subject}: unknown key ${quote(key)}. ${allowed}`);
    },
  );
}
