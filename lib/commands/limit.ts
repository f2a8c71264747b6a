import type { LevelParam } from "../values/param";
import { type Asked, LevelChange, resolve } from "../values/relative";
import type { Value } from "../values/value";

/** A brightness that may be a step. A step down starts from the level shown, and one up at the limit changes nothing. */
export function resolveUnderLimit(param: LevelParam, asked: Asked, present: Value | undefined, limit: number): Value {
  if (!(asked instanceof LevelChange)) return asked as Value;
  let level = present;
  for (const { fromPresent, amount, share } of asked.sequence) {
    const isAtLimit = typeof level === "number" && level >= limit;
    if (fromPresent && isAtLimit && amount + share >= 0) continue;
    level = resolve("brightness", param, new LevelChange(fromPresent, amount, share), isAtLimit ? limit : level);
  }
  return level as Value;
}
