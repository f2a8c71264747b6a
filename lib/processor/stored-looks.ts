// What is wanted of a processor's units, as its file has it.
import { findCommand } from "../commands/parse";
import type { Model } from "../devices/device";
import { MODELS } from "../devices/models";
import { invalid } from "../errors";
import { BLACK, LIT } from "../unit/blackout/phase";
import { owingMore } from "../unit/owed";
import { UnitMemory } from "../unit/unit-state";
import type { WantedData } from "../unit/wanted";
import { BYTE } from "../values/param";
import { parseNumber, parseValue } from "../values/parse";
import { needsPresent, plainOf } from "../values/relative";
import { quote } from "../values/text";
import { isRecord, type Value, type Values } from "../values/value";
import type { Memories } from "./processor";
import { describeEndpoint, type Settings } from "./settings";

type StoredUnit = Pick<WantedData, "look" | "scene"> & {
  isBlack: boolean;
  levels: Values;
  /** What its driver has learnt of the wall. The driver checks it. */
  learnt?: Value;
};

export interface StoredLooks {
  model: string;
  /** The port or the network address. */
  place: string;
  /** By address. */
  units: Record<string, StoredUnit>;
}

/** Checked like a message, and more strictly: nothing but absolute values of the look. */
function parseLook(model: Model, given: unknown): Values {
  if (!isRecord(given)) throw invalid(`got ${quote(given)} for a look`);
  const entries = Object.entries(given).map(([name, raw]) => {
    const command = findCommand(model, name);
    const value = command?.look ? parseValue(name, command.param, raw) : undefined;
    if (!command || value === undefined || needsPresent(value)) throw invalid(`${quote(name)} is no part of a look`);
    return [command.name, plainOf(value)];
  });
  return Object.fromEntries(entries) as Values;
}

function parseUnit(model: Model, given: unknown): StoredUnit {
  if (!isRecord(given) || typeof given.isBlack !== "boolean") throw invalid("a unit's entry is damaged");
  const { name, shows } = isRecord(given.scene) ? given.scene : { name: undefined, shows: undefined };
  // A scene is only claimed once the unit is seen to show it.
  const isScene = typeof name === "string" && isRecord(shows) && Object.keys(shows).length > 0;
  return {
    look: parseLook(model, given.look),
    isBlack: given.isBlack,
    levels: parseLook(model, given.levels),
    scene: isScene ? { name, shows: shows as Values } : undefined,
    learnt: given.learnt as Value | undefined,
  };
}

export function parseLooks({ model: name, place, units }: Record<string, unknown>): StoredLooks {
  const model = MODELS.find((each) => each.name === name);
  if (!model || typeof place !== "string" || !isRecord(units)) throw invalid("it is damaged");
  const entries = Object.entries(units).map(([address, unit]) => [
    parseNumber("address", BYTE, address),
    parseUnit(model, unit),
  ]);
  return { model: model.name, place, units: Object.fromEntries(entries) as StoredLooks["units"] };
}

/** Undefined while nothing is wanted of any unit. */
export function looksOf({ model, endpoint, restore }: Settings, memories: Memories): StoredLooks | undefined {
  const lookOf = ({ look }: WantedData): Values => (restore ? look : {});
  const sorted = (values: Values): Values =>
    Object.fromEntries(Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1)));
  const units = [...memories]
    .filter(
      ([, { wanted, traits }]) =>
        traits.lasting !== undefined ||
        wanted.blackout.phase.name !== "lit" ||
        wanted.scene ||
        Object.keys({ ...lookOf(wanted), ...wanted.blackout.levels }).length > 0,
    )
    .map(([address, { wanted, traits }]) => {
      const { scene } = wanted;
      const { phase, levels } = wanted.blackout;
      const isBlack = phase.name !== "lit";
      return [
        address,
        { look: sorted(lookOf(wanted)), isBlack, levels: sorted(levels), scene, learnt: traits.lasting },
      ];
    });
  if (units.length === 0) return undefined;
  return {
    model: model.name,
    place: describeEndpoint(endpoint),
    units: Object.fromEntries(units) as StoredLooks["units"],
  };
}

/** Another model or another place is another unit, which must not be given this one's look. */
export function memoriesOf({ model, endpoint, restore }: Settings, stored: StoredLooks | undefined): Memories {
  const isSame = stored?.model === model.name && stored.place === describeEndpoint(endpoint);
  return new Map(
    Object.entries(isSame ? stored.units : {}).map(([address, { learnt, isBlack, levels, ...unit }]) => {
      const memory = new UnitMemory();
      memory.traits.lasting = learnt;
      const needsRestore = restore === "always" && Object.keys(unit.look).length > 0;
      const blackout = { phase: isBlack ? BLACK : LIT, levels, isUnverifiedSinceRestart: !needsRestore };
      const owed = needsRestore ? owingMore(undefined, "all", "outage", unit.look) : undefined;
      memory.wanted = { ...unit, look: needsRestore ? unit.look : {}, blackout, owed };
      return [Number(address), memory];
    }),
  );
}
