import { invalid } from "../errors";
import type { LevelParam, Param } from "./param";
import { fieldsOf, isRecord, type Value, type Values } from "./value";

/** A level that is `amount` plus a `share` of the range, counted from zero or from the present value. */
export class LevelChange {
  constructor(
    readonly fromPresent: boolean,
    readonly amount: number,
    readonly share = 0,
    /** What was merged into it, and comes first. */
    readonly earlier?: LevelChange,
  ) {}

  /** With all that was merged into it, oldest first. */
  get sequence(): LevelChange[] {
    const changes: LevelChange[] = [this];
    for (let change = this.earlier; change; change = change.earlier) changes.push(change);
    return changes.reverse();
  }
}

export class Toggle {}

/** A checked value that may still depend on the unit's state. */
export type Asked = Value | LevelChange | Toggle | AskedValues;
export interface AskedValues {
  [key: string]: Asked | undefined;
}

export const isGroup = (asked: Asked | undefined): asked is AskedValues =>
  isRecord(asked) && !(asked instanceof LevelChange) && !(asked instanceof Toggle);

export function needsPresent(asked: Asked | undefined): boolean {
  if (asked instanceof LevelChange) return asked.sequence.every((change) => change.fromPresent);
  return asked instanceof Toggle || (isGroup(asked) && Object.values(asked).some(needsPresent));
}

export function roundToStep(value: number, { min, max, step = 1 }: LevelParam): number {
  const bounded = Math.min(max, Math.max(min, Math.round(value)));
  return bounded - ((bounded - min) % step);
}

function resolveLevel(change: LevelChange, param: LevelParam, present: number): number {
  const offset = change.amount + change.share * param.max;
  if (!change.fromPresent) return roundToStep(offset, param);
  // The size is rounded before the sign is applied, so that a step and its opposite cancel.
  const { step = 1 } = param;
  const size = Math.round(Math.abs(offset));
  const steps = size === 0 ? 0 : Math.max(1, Math.floor(size / step));
  return roundToStep(present + Math.sign(offset) * steps * step, param);
}

/** Turns shares, steps and toggles into plain values. */
export function resolve(key: string, param: Param, asked: Asked, present: Value | undefined): Value {
  if (param.type === "group" && isGroup(asked)) {
    const result: Values = {};
    for (const [name, field] of Object.entries(param.fields)) {
      const part = asked[name];
      if (part !== undefined) result[name] = resolve(`${key}.${name}`, field, part, fieldsOf(present)[name]);
    }
    return result;
  }
  if (needsPresent(asked) && (present === undefined || (param.type === "level" && typeof present !== "number"))) {
    throw invalid(
      `${key}: its present value is not known, so it cannot be stepped or toggled. Send an absolute value first.`,
    );
  }
  if (asked instanceof LevelChange && param.type === "level") {
    return asked.sequence.reduce((level, change) => resolveLevel(change, param, level), Number(present));
  }
  if (asked instanceof Toggle) {
    if (param.type !== "choice" || !param.offOn) return !present;
    return param.offOn[present === param.offOn[0] ? 1 : 0];
  }
  return asked as Value;
}

/** `older` and then `newer`. Steps are kept apart, so that they round and stop at the ends as they would one by one. */
export function combine(older: Asked | undefined, newer: Asked | undefined): Asked | undefined {
  if (isGroup(older) && isGroup(newer)) {
    return Object.fromEntries(Object.keys(newer).map((key) => [key, combine(older[key], newer[key])]));
  }
  if (!(newer instanceof LevelChange) || !newer.fromPresent) return newer;
  const base = older instanceof LevelChange ? older : new LevelChange(false, Number(older));
  return new LevelChange(true, newer.amount, newer.share, base);
}

/** An absolute value as plain data, in which a share is the text that it came as. */
export function plainOf(asked: Asked): Value {
  if (asked instanceof LevelChange) return asked.amount !== 0 ? asked.amount : `${+(100 * asked.share).toFixed(4)}%`;
  if (!isGroup(asked)) return asked as Value;
  return Object.fromEntries(Object.entries(asked).map(([key, inner]) => [key, plainOf(inner ?? null)]));
}
