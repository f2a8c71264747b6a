import type { Unit } from "../processor/unit";

/** A unit, with the names by which a flow and an operator know it. */
export interface NamedUnit {
  /** Its config node's id. */
  processor: string;
  name: string;
  unit: Unit;
}

export const titleOf = ({ name, unit }: NamedUnit): string =>
  unit.model.chains ? `${name}, address ${unit.address}` : name;
