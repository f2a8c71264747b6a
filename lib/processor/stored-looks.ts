// What is wanted of a processor's units, as its file has it.
import { findCommand } from "../commands/parse";
import type { Model } from "../devices/device";
import { deviceOf } from "../devices/drivers";
import { MODELS } from "../devices/models";
import { invalid } from "../errors";
import { BLACK, LIT } from "../unit/blackout/phase";
import { type Hints, parseHints } from "../unit/hints";
import type { LayersData } from "../unit/layers/layers";
import { keysCoveredBy } from "../unit/layers/override";
import { owingMore } from "../unit/owed";
import { UnitMemory } from "../unit/unit-state";
import type { WantedData } from "../unit/wanted";
import { BYTE } from "../values/param";
import { parseNumber, parseValue } from "../values/parse";
import { needsPresent, plainOf } from "../values/relative";
import { quote } from "../values/text";
import { isRecord, only, type Value, type Values } from "../values/value";
import type { Memories } from "./processor";
import { describeEndpoint, type Settings } from "./settings";
import { parseLayers } from "./stored-layers";

type StoredUnit = Pick<WantedData, "look" | "scene"> & {
  isBlack: boolean;
  levels: Values;
  /** What its driver has learnt of the wall. The driver checks it. */
  learnt?: Value;
  /** The rest of what its driver has learnt. */
  traits?: Values;
  hints?: Hints;
  layers?: LayersData;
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
  const { name, shows, version } = isRecord(given.scene) ? given.scene : ({} as Record<string, unknown>);
  // A scene is only claimed once the unit is seen to show it.
  const isScene = typeof name === "string" && isRecord(shows) && Object.keys(shows).length > 0;
  return {
    look: parseLook(model, given.look),
    isBlack: given.isBlack,
    levels: parseLook(model, given.levels),
    scene: isScene
      ? {
          name,
          shows: shows as Values,
          version: isRecord(version) ? { list: String(version.list), digest: String(version.digest) } : undefined,
        }
      : undefined,
    learnt: given.learnt as Value | undefined,
    layers: parseLayers(model, given.layers, (look) => parseLook(model, look)),
    traits: isRecord(given.traits) ? (given.traits as Values) : undefined,
    hints: given.hints === undefined ? undefined : parseHints(given.hints),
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

const sorted = (values: Values): Values =>
  Object.fromEntries(Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1)));

const unlessEmpty = <T extends object>(object: T): T | undefined =>
  Object.values(object).some((value) => value !== undefined) ? object : undefined;

/** Undefined where there is nothing to keep. */
function storedUnitOf({ restore }: Settings, { wanted, traits, hints }: UnitMemory): StoredUnit | undefined {
  const { lasting: learnt, ...otherTraits } = traits;
  const hasLayers = wanted.layers.overrides.length > 0 || wanted.layers.limit !== undefined;
  const unit: StoredUnit = {
    layers: hasLayers ? structuredClone(wanted.layers) : undefined,
    look: sorted(restore || hasLayers ? wanted.look : {}),
    isBlack: wanted.blackout.phase.name !== "lit",
    levels: sorted(wanted.blackout.levels),
    scene: wanted.scene,
    learnt,
    traits: unlessEmpty(sorted(otherTraits)),
    hints: unlessEmpty(parseHints(hints)),
  };
  const isEmpty = Object.values(unit).every((value) => !value || (isRecord(value) && !unlessEmpty(value)));
  return isEmpty ? undefined : unit;
}

export function looksOf(settings: Settings, memories: Memories): StoredLooks {
  const units = [...memories].flatMap(([address, memory]) => {
    const unit = storedUnitOf(settings, memory);
    return unit ? [[address, unit] as const] : [];
  });
  return { model: settings.model.name, place: describeEndpoint(settings.endpoint), units: Object.fromEntries(units) };
}

function memoryOf({ model, restore }: Settings, stored: StoredUnit): UnitMemory {
  const { look, isBlack, levels, scene, learnt, traits, hints, layers = { overrides: [] } } = stored;
  const memory = new UnitMemory();
  const isWholeLookOwed = restore === "always" && Object.keys(look).length > 0;
  // Overrides and the limit outlive a restart whatever `restore` says.
  const covered = layers.overrides.flatMap((each) => keysCoveredBy(model, each));
  const limited = layers.limit === undefined ? [] : ["brightness"];
  const isBrightnessRead = !model.isPartlyUnread && !deviceOf(model).readsAssumed;
  const owedKeys = isWholeLookOwed ? "all" : [...covered, ...(isBrightnessRead ? [] : limited)];
  memory.traits = { ...traits, lasting: learnt };
  memory.hints = { ...hints };
  memory.wanted = {
    look: isWholeLookOwed ? look : only(look, [...covered, ...limited]),
    scene,
    blackout: { phase: isBlack ? BLACK : LIT, levels, isUnverifiedSinceRestart: !isWholeLookOwed },
    layers: structuredClone(layers),
    owed: owedKeys.length > 0 ? owingMore(undefined, owedKeys, "outage", look) : undefined,
  };
  return memory;
}

/** Another model or another place is another unit, which must not be given this one's look. */
export const areOfSameUnit = ({ model, endpoint }: Settings, stored: StoredLooks): boolean =>
  stored.model === model.name && stored.place === describeEndpoint(endpoint);

export function memoriesOf(settings: Settings, stored: StoredLooks | undefined): Memories {
  const units = stored && areOfSameUnit(settings, stored) ? stored.units : {};
  return new Map(Object.entries(units).map(([address, unit]) => [Number(address), memoryOf(settings, unit)]));
}
