import { inputLabel } from "../commands/labels";
import type { Unit } from "../processor/unit";
import { sceneKey } from "../scenes/scene-key";
import type { NamedUnit } from "./member";

/** What the units of a group have in common just now. */
export interface GroupSummary {
  online: number;
  total: number;
  /** The programme inputs of those that are online, as people see them, each once. */
  inputs: string[];
  /** The scene that all of them show. */
  scene: string | undefined;
  /** Undefined where they differ, or one is not known. */
  brightness: number | undefined;
  blackout: boolean | undefined;
  /** They are not all on one input or scene, or only some are black. */
  differ: boolean;
}

export function groupSummary({
  members,
  disabled,
}: {
  members: readonly NamedUnit[];
  disabled: readonly unknown[];
}): GroupSummary {
  const online = members.map(({ unit }) => unit).filter((unit) => unit.isOnline);
  const all = <T>(valueOf: (unit: Unit) => T): T[] => [...new Set(online.map(valueOf))];
  const distinct = <T>(valueOf: (unit: Unit) => T | undefined): T[] =>
    all(valueOf).filter((value) => value !== undefined);
  const common = <T>(values: T[]): T | undefined => (values.length === 1 ? values[0] : undefined);
  const inputs = distinct(({ model, values }) =>
    typeof values.input === "string" ? inputLabel(model, values.input) : undefined,
  );
  const scene = common(distinct((unit) => sceneKey(unit.activeScene ?? ""))) ? online[0]?.activeScene : undefined;
  const blackouts = distinct(({ values }) => values.blackout as boolean | undefined);
  return {
    online: online.length,
    total: members.length + disabled.length,
    inputs,
    scene,
    brightness: common(all(({ values }) => values.brightness as number | undefined)),
    blackout: common(all(({ values }) => values.blackout as boolean | undefined)),
    differ: scene === undefined && (inputs.length > 1 || blackouts.length > 1),
  };
}
