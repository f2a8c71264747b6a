// One number means another brightness on each range, so units with different ranges are told and shown in percent.
import { brightnessRange } from "../commands/levels";
import type { Model } from "../devices/device";
import type { Unit } from "../processor/unit";
import type { Values } from "../values/value";

/** In percent. Each unit rounds a share to its own steps. */
const SHARES_ALIKE = 2;

const topOf = ({ model, values }: Unit): number => brightnessRange(model, values).max;

export const haveOneRange = (units: readonly Unit[]): boolean => new Set(units.map(topOf)).size === 1;

/** Undefined where these units differ on that level, or one does not tell it. */
export function commonPercent(told: readonly { model: Model; state: Values }[], key: string): number | undefined {
  const shares = told.map(({ model, state }) => (100 * Number(state[key])) / brightnessRange(model, state).max);
  const isCommon = shares.length > 0 && Math.max(...shares) - Math.min(...shares) <= SHARES_ALIKE;
  return isCommon ? Math.round(Math.max(...shares)) : undefined;
}
