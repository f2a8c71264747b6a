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
export type Wanted = Value | LevelChange | Toggle | WantedValues;
export interface WantedValues {
  [key: string]: Wanted | undefined;
}

export const isGroup = (wanted: Wanted | undefined): wanted is WantedValues =>
  isRecord(wanted) && !(wanted instanceof LevelChange) && !(wanted instanceof Toggle);

export function needsPresent(wanted: Wanted | undefined): boolean {
  if (wanted instanceof LevelChange) return wanted.sequence.every((change) => change.fromPresent);
  return wanted instanceof Toggle || (isGroup(wanted) && Object.values(wanted).some(needsPresent));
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
export function resolve(key: string, param: Param, wanted: Wanted, present: Value | undefined): Value {
  if (param.type === "group" && isGroup(wanted)) {
    const result: Values = {};
    for (const [name, field] of Object.entries(param.fields)) {
      const part = wanted[name];
      if (part !== undefined) result[name] = resolve(`${key}.${name}`, field, part, fieldsOf(present)[name]);
    }
    return result;
  }
  if (needsPresent(wanted) && (present === undefined || (param.type === "level" && typeof present !== "number"))) {
    throw invalid(
      `${key}: its present value is not known, so it cannot be stepped or toggled. Send an absolute value first.`,
    );
  }
  if (wanted instanceof LevelChange && param.type === "level") {
    return wanted.sequence.reduce((level, change) => resolveLevel(change, param, level), Number(present));
  }
  if (wanted instanceof Toggle) {
    if (param.type !== "choice" || !param.offOn) return !present;
    return param.offOn[present === param.offOn[0] ? 1 : 0];
  }
  return wanted as Value;
}

/** `older` and then `newer`. Steps are kept apart, so that they round and stop at the ends as they would one by one. */
export function combine(older: Wanted | undefined, newer: Wanted | undefined): Wanted | undefined {
  if (isGroup(older) && isGroup(newer)) {
    return Object.fromEntries(Object.keys(newer).map((key) => [key, combine(older[key], newer[key])]));
  }
  if (!(newer instanceof LevelChange) || !newer.fromPresent) return newer;
  const base = older instanceof LevelChange ? older : new LevelChange(false, Number(older));
  return new LevelChange(true, newer.amount, newer.share, base);
}
