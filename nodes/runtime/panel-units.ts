import type { Node, NodeAPI } from "node-red";
import { asLedError, type LedError } from "../../lib/errors";
import type { Group } from "../../lib/group/group";
import type { NamedUnit } from "../../lib/group/member";
import type { Selection } from "../../lib/group/selection";
import type { Allowed } from "../../lib/panel/allowed";
import type { Panel } from "../../lib/panel/panel";
import { GroupTarget, UnitTarget } from "../../lib/panel/targets";
import { scenesOf } from "../../lib/scenes/unit-scenes";
import { openSceneList } from "./scene-lists";
import { sceneStore } from "./scene-store";
import { everyUnit, groupNodes, namedUnits, processorOf, uniqueUnits } from "./registry";

/** Keeps a panel's units and groups in line with what is deployed. */
export class PanelUnits {
  /** What is wrong with a listed processor. The others are shown all the same. */
  problem: LedError | undefined;

  private shown: unknown[] = [];
  private cleanUps: (() => unknown)[] = [];

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
    private readonly selection: readonly Selection[],
    private readonly panel: Panel,
    private readonly allowed: Allowed,
  ) {}

  update(): void {
    const units = this.chosen();
    const own = new Set(units.map(({ unit }) => unit));
    const groups = [...groupNodes].filter(([, { group }]) => group.members.every(({ unit }) => own.has(unit)));
    const shown = [...own, ...groups.map(([, { group }]) => group)];
    if (shown.length === this.shown.length && shown.every((each, index) => each === this.shown[index])) return;
    this.shown = shown;

    // The new holds come first, so that a link which stays is not reopened.
    const old = this.cleanUps.splice(0);
    const targets = new Map(units.map((each) => [each.unit, this.targetOf(each, units)]));
    for (const cleanUp of old) cleanUp();
    const idsOf = ({ members }: Group): string[] => members.flatMap(({ unit }) => targets.get(unit)?.id ?? []);
    this.panel.show(
      [...targets.values()],
      groups.map(([id, { name, group }]) => new GroupTarget({ id, name, allowed: this.allowed }, group, idsOf(group))),
    );
  }

  async close(): Promise<void> {
    await Promise.all(this.cleanUps.splice(0).map((cleanUp) => cleanUp()));
  }

  private chosen(): NamedUnit[] {
    this.problem = undefined;
    const units = (this.selection.length > 0 ? this.selection : everyUnit()).flatMap((each) => {
      try {
        return namedUnits(each);
      } catch (error) {
        this.problem ??= asLedError(error);
        return [];
      }
    });
    return uniqueUnits(units);
  }

  private targetOf({ processor: processorId, name, unit }: NamedUnit, all: readonly NamedUnit[]): UnitTarget {
    const processor = processorOf(processorId);
    const id = unit === processor.unit() ? processorId : `${processorId}-${unit.address}`;
    const hasNeighbours = all.some((other) => other.processor === processorId && other.unit !== unit);
    const scenes = scenesOf(unit);
    const store = sceneStore(this.RED, this.node, undefined, id, `${this.node.id}_${id}`);
    const { list: spare, close } = openSceneList({
      id: `${this.node.id}_${id}`,
      defined: [],
      overlays: "keep",
      store,
      positions: new Map(),
      onChange: () => scenes.changed(),
    });
    this.cleanUps.push(
      processor.hold(),
      unit.watch(() => undefined),
      scenes.add(spare),
      close,
    );
    const title = hasNeighbours ? `${name} ${unit.address}` : name;
    return new UnitTarget({ id, name: title, allowed: this.allowed }, unit, spare);
  }
}
