/** What commands and state are made of. Values are never changed in place. */
export type Value = string | number | boolean | null | Value[] | Values;
export interface Values {
  [key: string]: Value | undefined;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === "[object Object]";

export const isValues = (value: Value | undefined): value is Values => isRecord(value);

export const fieldsOf = (value: Value | undefined): Values => (isValues(value) ? value : {});

export function same(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b || Array.isArray(a) !== Array.isArray(b)) return false;
  const [left, right] = [a as Values, b as Values];
  for (const key in left) if (!same(left[key], right[key])) return false;
  for (const key in right) if (right[key] !== undefined && left[key] === undefined) return false;
  return true;
}

/** Whether `present` has everything that `asked` names; fields that `asked` leaves out do not count. */
export function satisfies(present: Value | undefined, asked: Value | undefined): boolean {
  if (!isValues(asked)) return same(present, asked);
  return isValues(present) && Object.keys(asked).every((key) => satisfies(present[key], asked[key]));
}

export function changedKeys(before: Values, after: Values): string[] {
  return Object.keys({ ...before, ...after }).filter((key) => !same(before[key], after[key]));
}

/** A copy that a flow may change freely. */
export function copy(values: Values): Values {
  const result = { ...values };
  for (const key in result)
    if (typeof result[key] === "object") result[key] = JSON.parse(JSON.stringify(result[key])) as Value;
  return result;
}

export const without = <T>(record: Record<string, T>, keys: readonly string[]): Record<string, T> =>
  Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));

/** An update that marks these keys as no longer known. */
export const unknown = (keys: readonly string[]): Values => Object.fromEntries(keys.map((key) => [key, undefined]));

export function only<T>(record: Record<string, T>, keys: readonly string[]): Record<string, T> {
  const result: Record<string, T> = {};
  for (const key in record) if (keys.includes(key)) result[key] = record[key] as T;
  return result;
}
