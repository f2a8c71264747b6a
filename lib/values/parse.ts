import { invalid } from "../errors";
import { readBytes, readClock, readPassword, readRegisters, readTiming } from "./formats";
import {
  allowed,
  type Choice,
  type ChoiceParam,
  type GroupParam,
  type LevelParam,
  type LimitParam,
  type NumberParam,
  type Param,
} from "./param";
import { LevelChange, needsPresent, plainOf, roundToStep, Toggle, type Asked, type AskedValues } from "./relative";
import { asText, clean, fold, quote, readFields, readNumber, unwrap } from "./text";
import { isRecord } from "./value";

const wordOf = (value: unknown): string | undefined =>
  typeof value === "string" || typeof value === "number" || typeof value === "boolean"
    ? fold(String(value))
    : undefined;

export function readSwitch(value: unknown): boolean | Toggle | undefined {
  const word = wordOf(value) ?? "";
  if (["true", "1", "on", "yes"].includes(word)) return true;
  if (["false", "0", "off", "no"].includes(word)) return false;
  return word === "toggle" ? new Toggle() : undefined;
}

function readChoice(param: ChoiceParam, value: unknown): Choice | Toggle | undefined {
  if (param.choices.includes(value as Choice)) return value as Choice;
  const word = wordOf(readNumber(value) ?? value);
  if (word === undefined) return undefined;
  const labelled = Object.entries(param.labels ?? {}).find(([, label]) => fold(label) === wordOf(value))?.[0];
  const named =
    labelled ??
    param.choices.find((name) => fold(String(name)) === word) ??
    Object.entries(param.aliases ?? {}).find(([alias]) => fold(alias) === word)?.[1];
  if (named !== undefined || !param.offOn) return named;
  const state = readSwitch(value);
  return typeof state === "boolean" ? param.offOn[state ? 1 : 0] : state;
}

function readLevel(key: string, param: LevelParam, value: unknown): number | LevelChange | undefined {
  const text = typeof value === "string" ? clean(value) : "";
  const isShare = text.endsWith("%");
  const isStep = /^[+-]/.test(text);
  const number = readNumber(isShare ? text.slice(0, -1) : value);
  if (number === undefined) return undefined;
  if (isShare) return isStep || number <= 100 ? new LevelChange(isStep, 0, number / 100) : undefined;
  if (isStep) return new LevelChange(true, number);
  if (number > 0 && number < 1) {
    throw invalid(
      `${key}: got ${quote(value)}, which looks like a fader's share. Send "${Number((100 * number).toFixed(1))}%" for that. Allowed: ${allowed(param)}.`,
    );
  }
  return number >= param.min && number <= param.max ? roundToStep(number, param) : undefined;
}

function readLimit(key: string, param: LimitParam, value: unknown): Asked | undefined {
  if (value === false || ["off", "false", "none"].includes(wordOf(value) ?? "")) return "off";
  const level = readLevel(key, { ...param, type: "level" }, value);
  return level === undefined || needsPresent(level) ? undefined : plainOf(level);
}

function readBounded({ min, max, fractions }: NumberParam, value: unknown): number | undefined {
  // A signed "+1" asks for a step, and "1.000" may be a thousand: neither is the number 1.
  if (typeof value === "string" && (/^\+/.test(clean(value)) || (!fractions && /\.\d{3}$/.test(clean(value)))))
    return undefined;
  const number = readNumber(value);
  return number !== undefined && number >= min && number <= max && (fractions || Number.isInteger(number))
    ? number
    : undefined;
}

function readGroup(key: string, param: GroupParam, value: unknown): AskedValues | undefined {
  const [only, ...more] = param.required ?? [];
  const object = !isRecord(value) && only && more.length === 0 ? { [only]: value } : value;
  if (!isRecord(object)) return undefined;
  const given = readFields(key, object, Object.keys(param.fields), param.labels);
  const result: AskedValues = {};
  for (const [name, field] of Object.entries(param.fields)) {
    if (given[name] !== undefined || param.required?.includes(name))
      result[name] = parseValue(`${key}.${name}`, field, given[name]);
  }
  return Object.keys(result).length > 0 ? result : undefined;
}

function read(key: string, param: Param, value: unknown): Asked | undefined {
  switch (param.type) {
    case "choice":
      return readChoice(param, value);
    case "level":
      return readLevel(key, param, value);
    case "limit":
      return readLimit(key, param, value);
    case "number":
      return readBounded(param, value) ?? param.names?.find((name) => fold(name) === wordOf(value));
    case "group":
      return readGroup(key, param, unwrap(value));
    case "switch":
      return readSwitch(value);
    case "action":
      return readSwitch(value) === true || wordOf(value) === fold(key) ? true : undefined;
    case "dateTime":
      return readClock(value);
    case "password":
      return param.orStored && readSwitch(value) === true ? true : readPassword(value);
    case "timing":
      return readTiming(unwrap(value));
    case "bytes":
      return readBytes(unwrap(value));
    case "registers":
      return readRegisters(unwrap(value));
  }
}

/** The one place where a value as people send it becomes a canonical one. */
export function parseValue(key: string, param: Param, raw: unknown): Asked {
  const value = asText(raw);
  const asked = read(key, param, value);
  if (asked !== undefined) return asked;
  const mayBeSecret = param.type === "password" || param.type === "bytes";
  throw invalid(`${key}: got ${mayBeSecret ? "a value that does not fit" : quote(value)}. Allowed: ${allowed(param)}.`);
}

export const parseNumber = (key: string, param: NumberParam, raw: unknown): number =>
  parseValue(key, param, raw) as number;

export const parseChoice = <T extends Choice>(key: string, choices: readonly T[], raw: unknown): T =>
  parseValue(key, { type: "choice", choices }, raw) as T;
