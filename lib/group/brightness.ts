// One number means another brightness on each range, so units with different ranges are told and shown in percent.
import { brightnessRange } from "../commands/levels";
import type { Unit } from "../processor/unit";

/** In percent. Each unit rounds a share to its own steps. */
const SHARES_ALIKE = 2;

const topOf = ({ model, values }: Unit): number => brightnessRange(model, values).max;

export const haveOneRange = (units: readonly Unit[]): boolean => new Set(units.map(topOf)).size === 1;

/** Undefined where the online units differ on that level, or one does not tell it. */
export function commonPercent(units: readonly Unit[], key: string): number | undefined {
  const shares = units.filter((unit) => unit.isOnline).map((unit) => (100 * Number(unit.values[key])) / topOf(unit));
  const isCommon = shares.length > 0 && Math.max(...shares) - Math.min(...shares) <= SHARES_ALIKE;
  return isCommon ? Math.round(Math.max(...shares)) : undefined;
}
