// Every running scene list, so that no unit's `activeScene` names a scene that has changed or gone.
import { Processor } from "../../lib/processor/processor";
import type { Unit } from "../../lib/processor/unit";
import { SceneList, type SceneListOptions } from "../../lib/scenes/scene-list";
import { processorNodes } from "./registry";

const lists = new Map<string, SceneList>();

function isCurrent(list: SceneList, name: string, digest: string): boolean {
  return !list.isLoaded || list.digestOf(name) === digest;
}

const allUnits = (): Unit[] =>
  [...processorNodes.values()].flatMap(({ processor }) => (processor instanceof Processor ? processor.units : []));

/** `close` is for when its node stops. */
export function openSceneList(options: SceneListOptions): { list: SceneList; close: () => void } {
  const { id } = options;
  const list: SceneList = new SceneList({
    ...options,
    onChange() {
      if (lists.get(id) === list && list.isLoaded)
        for (const unit of allUnits())
          unit.reviewScene((name, version) => version.list !== id || isCurrent(list, name, version.digest));
      options.onChange();
    },
  });
  lists.set(id, list);
  return { list, close: () => void (lists.get(id) === list && lists.delete(id)) };
}

/** Once all nodes have started, a list that is missing is gone. */
export function reviewScenesOf({ units }: Processor): void {
  for (const unit of units)
    unit.reviewScene((name, version) => {
      const list = lists.get(version.list);
      return list !== undefined && isCurrent(list, name, version.digest);
    });
}
