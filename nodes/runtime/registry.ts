import { invalid, LedError } from "../../lib/errors";
import type { Group } from "../../lib/group/group";
import type { NamedUnit } from "../../lib/group/member";
import { parseSelection, type Selection } from "../../lib/group/selection";
import { Processor } from "../../lib/processor/processor";
import { describeEndpoint } from "../../lib/processor/settings";
import type { Unit } from "../../lib/processor/unit";
import type { SceneList } from "../../lib/scenes/scene-list";
import type { CapturedScene } from "../../lib/scenes/stored";
import { quote } from "../../lib/values/text";
import type { Config, ProcessorNode } from "./types";

/** The config nodes that are deployed, by id. */
export const processorNodes = new Map<string, ProcessorNode>();

export interface GroupNode {
  name: string;
  group: Group;
}

/** The running `led-group` nodes, by id. */
export const groupNodes = new Map<string, GroupNode>();
export const groupListeners = new Set<(started: GroupNode) => void>();

/** Gives the function that takes it away again, unless it has been replaced. */
export function addGroup(id: string, node: GroupNode): () => void {
  groupNodes.set(id, node);
  for (const listener of [...groupListeners]) listener(node);
  return () => void (groupNodes.get(id) === node && groupNodes.delete(id));
}

/** A node's scenes, with the check that a scene which is imported has to pass. */
export interface SceneNode {
  list: SceneList;
  check(scene: CapturedScene): void;
}

/** The running nodes that have scenes, by id. */
export const sceneNodes = new Map<string, SceneNode>();

/** The `led-override` nodes, by id. One whose settings are at fault is not running. */
export const overrideNodes = new Map<string, { isRunning: boolean }>();

/** The units that running nodes are set to, with the number of those nodes. */
export const unitsInUse = new Map<Unit, number>();

export function processorOf(id: unknown): Processor {
  const processor = processorNodes.get(String(id))?.processor;
  if (!processor)
    throw invalid("No processor: its config node is missing or disabled. Choose one in this node's form.");
  if (processor instanceof LedError) throw invalid(`Bad processor setting, ${processor.message}`);
  return processor;
}

/** The units of one processor, at the given addresses or at its own. */
export function namedUnits({ id, addresses }: Selection): NamedUnit[] {
  const processor = processorOf(id);
  const name = processorNodes.get(id)?.name || processor.settings.model.name;
  const units = (addresses ?? [undefined]).map((address) => processor.unit(address));
  if (units.some((unit) => unit.isBroadcast))
    throw invalid(
      `addresses: ${quote(name)} is set to address 0, which is no unit. List its units' addresses, such as "1-4".`,
    );
  return [...new Set(units)].map((unit) => ({ processor: id, name, unit }));
}

/** Each deployed processor's own unit, or on a chain those that other nodes are set to. */
export function everyUnit(): Selection[] {
  return [...processorNodes].flatMap(([id, { processor }]) => {
    if (!(processor instanceof Processor)) return [];
    const used = processor.units
      .filter((unit) => unitsInUse.has(unit) && !unit.isBroadcast)
      .map(({ address }) => address);
    if (used.length === 0 && processor.unit().isBroadcast) return [];
    return { id, addresses: used.length > 0 ? used.sort((a, b) => a - b) : undefined };
  });
}

/** The same after a deploy or a restart, unless the config node has been set to another unit. */
export function keyOfUnit(unit: Unit): string {
  for (const [id, { processor }] of processorNodes)
    if (!(processor instanceof LedError) && processor.units.includes(unit))
      return `${id} ${unit.model.name} ${describeEndpoint(processor.settings.endpoint)} ${unit.address}`;
  return "";
}

export const uniqueUnits = (units: readonly NamedUnit[]): NamedUnit[] => [
  ...new Map(units.map((each) => [each.unit, each])).values(),
];

/** The config nodes in a node's `processors`. A property that cannot be read is reported when the node is set up. */
export function selectedIds(config: Config): string[] {
  try {
    return parseSelection(config).map(({ id }) => id);
  } catch {
    return [];
  }
}
