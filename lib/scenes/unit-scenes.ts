import type { Unit } from "../processor/unit";
import { sceneKey } from "./scene";
import type { SceneList } from "./scene-list";

/** The scene lists that serve one unit, so that its MQTT node finds them without a wire. */
export class UnitScenes {
  readonly lists = new Set<SceneList>();
  readonly listeners = new Set<() => void>();

  get names(): string[] {
    const names = [...this.lists].flatMap((list) => list.names);
    return names.filter((name, index) => names.findIndex((other) => sceneKey(other) === sceneKey(name)) === index);
  }

  async listWith(name: string): Promise<SceneList | undefined> {
    const lists = [...this.lists];
    await Promise.all(lists.map((list) => list.loaded));
    return lists.find((list) => list.has(name));
  }

  changed(): void {
    for (const listener of this.listeners) listener();
  }
}

const byUnit = new WeakMap<Unit, UnitScenes>();

export function scenesOf(unit: Unit): UnitScenes {
  let unitScenes = byUnit.get(unit);
  if (!unitScenes) byUnit.set(unit, (unitScenes = new UnitScenes()));
  return unitScenes;
}
