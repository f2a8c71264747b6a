import { cabinetMapIn } from "../commands/picture-of";
import type { Values } from "../values/value";

/** The members' cabinets added up. Each missing one names its unit. Undefined where no member tells of any. */
export function cabinetsOf(members: readonly { name: string; state: Values }[]): Values | undefined {
  const maps = members.flatMap(({ name, state }) => {
    const map = cabinetMapIn(state);
    return map ? { ...map, name } : [];
  });
  if (maps.length === 0) return undefined;
  const temperatures = maps.flatMap(({ hottest }) => hottest ?? []);
  const voltages = maps.flatMap(({ lowestVoltage }) => lowestVoltage ?? []);
  return {
    found: maps.reduce((sum, { found }) => sum + found, 0),
    expected: maps.reduce((sum, { expected }) => sum + expected, 0),
    missing: maps.flatMap(({ missing, name }) => missing.map((place) => ({ ...place, unit: name }))),
    ...(temperatures.length > 0 && { hottest: Math.max(...temperatures) }),
    ...(voltages.length > 0 && { lowestVoltage: Math.min(...voltages) }),
  };
}
