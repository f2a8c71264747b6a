import type { PendingWork } from "../jobs/pending-work";
import { sendWhen } from "../processor/processor";
import type { Unit } from "../processor/unit";
import type { CueList } from "./cues";
import { sceneName, unknownScene } from "./scene";
import { sceneKey } from "./scene-key";
import type { SceneList, SceneResult } from "./scene-list";

/** The scenes of a unit or a group, for whoever offers them. */
export interface SceneSource {
  readonly names: string[];
  /** Those that can be overwritten and deleted. */
  readonly capturedNames: string[];
  /** What `next` and `previous` step through. */
  readonly cues: CueList;
  /** Whether every list has its stored scenes. A list reports a change when it has. */
  readonly areLoaded: boolean;
  /** Counts the changes. */
  readonly version: number;
  /** Gives the function that stops watching. */
  watch(listener: () => void): () => void;
}

/** All the scenes of one unit, whichever node has them, so that other nodes find them without a wire. */
export class UnitScenes implements SceneSource {
  readonly lists = new Set<SceneList>();
  version = 0;
  private readonly listeners = new Set<() => void>();
  private knownNames: string[] | undefined;

  constructor(private readonly unit: Unit) {}

  get names(): string[] {
    return (this.knownNames ??= unique([...this.lists].flatMap((list) => list.names)));
  }

  get capturedNames(): string[] {
    return [...this.lists].flatMap((list) => list.capturedNames);
  }

  get cues(): CueList {
    const list = [...this.lists].find(({ hasFormScenes }) => hasFormScenes);
    return { names: list?.cueNames ?? [], position: list?.positionOf(this.unit) };
  }

  get areLoaded(): boolean {
    return [...this.lists].every((list) => list.isLoaded);
  }

  /** What has to end before this name can be looked up in any list. */
  pendingFor(rawName: unknown, own?: SceneList): Promise<unknown>[] {
    const name = nameIn(rawName) ?? "";
    return [own, ...this.lists].flatMap((list) => list?.pendingFor(name) ?? []);
  }

  /** The list that has a scene, and the scene's name as text. `own` is asked first. */
  find(rawName: unknown, own?: SceneList): { list: SceneList; name: string } {
    const name = nameIn(rawName);
    const list = name === undefined ? undefined : [own, ...this.lists].find((each) => each?.has(name));
    if (list && name !== undefined) return { list, name };
    const asked = rawName instanceof Uint8Array ? name : rawName;
    throw own?.problem ?? unknownScene(asked, unique([...(own?.names ?? []), ...this.names]));
  }

  /** Gives the function that takes the list away again. */
  add(list: SceneList): () => void {
    this.lists.add(list);
    this.changed();
    return () => {
      this.lists.delete(list);
      this.changed();
    };
  }

  watch(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  changed(): void {
    this.knownNames = undefined;
    this.version++;
    for (const listener of this.listeners) listener();
  }
}

function nameIn(rawName: unknown): string | undefined {
  try {
    return sceneName(rawName);
  } catch {
    return undefined;
  }
}

export function unique(names: readonly string[]): string[] {
  const seen = new Set<string>();
  return names.filter((name) => !seen.has(sceneKey(name)) && seen.add(sceneKey(name)));
}

const byUnit = new WeakMap<Unit, UnitScenes>();

export function scenesOf(unit: Unit): UnitScenes {
  let scenes = byUnit.get(unit);
  if (!scenes) byUnit.set(unit, (scenes = new UnitScenes(unit)));
  return scenes;
}

/** Calls `send` at once, or else when nothing is `pending` any more, without losing its place among the messages. */
export async function sendAfter<T>(
  units: readonly Unit[],
  pending: readonly Promise<unknown>[],
  send: () => Promise<T>,
): Promise<T> {
  return pending.length === 0 ? send() : sendWhen(units, Promise.all(pending), send);
}

export function recallScene(
  unit: Unit,
  pendingWork: PendingWork,
  rawName: unknown,
  transition?: unknown,
  own?: SceneList,
): Promise<SceneResult> {
  const scenes = scenesOf(unit);
  return sendAfter([unit], scenes.pendingFor(rawName, own), () => {
    const { list, name } = scenes.find(rawName, own);
    return list.recall(unit, pendingWork, name, transition);
  });
}
