import type { Unit } from "../processor/unit";

/** A unit, with the names by which a flow and an operator know it. */
export interface NamedUnit {
  /** Its config node's id. */
  processor: string;
  name: string;
  unit: Unit;
}

/** A member whose config node is disabled. It counts as offline. */
export interface DisabledMember {
  processor: string;
  name: string;
  address: number | undefined;
  /** How many running members are listed before it. */
  position: number;
}

/** One entry for each member, in the order in which they are listed. */
export function inListedOrder<T>(
  running: readonly T[],
  disabled: readonly DisabledMember[],
  entryOf: (member: DisabledMember) => T,
): T[] {
  const all = [...running];
  for (const member of disabled.toReversed()) all.splice(member.position, 0, entryOf(member));
  return all;
}

export const titleOf = ({ name, unit }: NamedUnit): string =>
  unit.model.chains ? `${name}, address ${unit.address}` : name;
