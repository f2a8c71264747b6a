import { invalid } from "../errors";
import { stepThrough } from "../scenes/cues";
import { parseScene, sceneName, unknownScene } from "../scenes/scene";
import { sceneKey } from "../scenes/scene-key";
import { checkFamily, type SceneList, type SceneWork } from "../scenes/scene-list";
import type { CapturedScene } from "../scenes/stored";
import { type SceneSource, scenesOf, unique, type UnitScenes } from "../scenes/unit-scenes";
import { quote } from "../values/text";
import { type NamedUnit, titleOf } from "./member";

/** A group's place in its cue list is kept under the one address that no unit has. */
const GROUP = { address: 0 };

/** A unit's own look in a group's capture. In a copy of the flow the ids are new, and then the order counts. */
function lookOf(members: readonly NamedUnit[], member: NamedUnit, scene: CapturedScene): CapturedScene {
  const { name, units } = scene;
  if (!units) return scene;
  const isCopy =
    units.length === members.length &&
    !units.some((look) => members.some(({ processor }) => processor === look.processor));
  const look = isCopy
    ? units[members.indexOf(member)]
    : units.find(({ processor, address }) => processor === member.processor && address === member.unit.address);
  if (!look) throw invalid(`Scene ${quote(name)} was captured without ${titleOf(member)}. Capture it again.`);
  return { name, model: look.model, set: look.set };
}

/** Throws unless every unit can take its part of a capture. */
export function checkCapture(members: readonly NamedUnit[], scene: CapturedScene): void {
  for (const member of members) {
    const look = lookOf(members, member, scene);
    checkFamily(member.unit.model, look);
    parseScene(member.unit.model, look);
  }
}

/** A group's own scenes, and behind them those that all its units have. */
export class GroupScenes implements SceneSource {
  private readonly listeners = new Set<() => void>();
  private changes = 0;

  constructor(
    private readonly members: readonly NamedUnit[],
    public own?: SceneList,
  ) {}

  get names(): string[] {
    return unique([...(this.own?.names ?? []), ...this.shared(({ names }) => names)]);
  }

  get capturedNames(): string[] {
    return this.own?.capturedNames ?? [];
  }

  get areLoaded(): boolean {
    return (this.own?.isLoaded ?? true) && this.members.every(({ unit }) => scenesOf(unit).areLoaded);
  }

  get version(): number {
    return this.members.reduce((sum, { unit }) => sum + scenesOf(unit).version, this.changes);
  }

  get cues(): SceneSource["cues"] {
    const names = this.own?.hasFormScenes
      ? this.own.cueNames
      : this.shared(({ lists }) => unique([...lists].flatMap((list) => list.cueNames)));
    return { names, position: this.own?.positionOf(GROUP, names) };
  }

  changed(): void {
    this.changes++;
    for (const listener of this.listeners) listener();
  }

  watch(listener: () => void): () => void {
    this.listeners.add(listener);
    const stops = this.members.map(({ unit }) => scenesOf(unit).watch(listener));
    return () => {
      this.listeners.delete(listener);
      for (const stop of stops) stop();
    };
  }

  /** What has to end before this name can be looked up. */
  pendingFor(rawName: unknown): Promise<unknown>[] {
    return this.members.flatMap(({ unit }) => scenesOf(unit).pendingFor(rawName, this.own));
  }

  neighbour(direction: "next" | "previous"): string {
    if (this.cues.names.length === 0)
      throw invalid(`${direction}: this group has no scenes to step through, and its units share none.`);
    return stepThrough(this.cues, direction);
  }

  workFor(member: NamedUnit, rawName: unknown, transition: unknown): SceneWork {
    const { own, members } = this;
    const { unit } = member;
    const name = sceneName(rawName);
    if (own?.has(name)) return own.workFor(unit, name, transition, (scene) => lookOf(members, member, scene));
    if (own?.names.length && !scenesOf(unit).names.some((each) => sceneKey(each) === sceneKey(name)))
      throw unknownScene(name, this.names);
    return scenesOf(unit).find(name).list.workFor(unit, name, transition);
  }

  /** Moves the group's cue list, and for their own scenes its units' too. Gives the function that takes that back. */
  moveTo(name: string): () => void {
    const units = this.own?.has(name) ? [] : this.members.map(({ unit }) => unit);
    const undos = units.map((unit) => scenesOf(unit).find(name).list.moveTo(unit, name));
    if (this.own) undos.push(this.own.moveTo(GROUP, name, this.cues.names));
    return () => undos.forEach((undo) => undo());
  }

  private shared(namesOf: (scenes: UnitScenes) => readonly string[]): string[] {
    const [first = [], ...rest] = this.members.map(({ unit }) => namesOf(scenesOf(unit)));
    const others = rest.map((names) => new Set(names.map(sceneKey)));
    return first.filter((name) => others.every((keys) => keys.has(sceneKey(name))));
  }
}
