// A unit or a group, as those see it who show its state and pass commands on: polls, MQTT and the panel.
import { findCommand, parseCommands } from "../commands/parse";
import type { Command, Model } from "../devices/device";
import { invalid } from "../errors";
import type { PendingWork } from "../jobs/pending-work";
import type { Work } from "../jobs/work";
import type { Cause, Unit } from "../processor/unit";
import { performScene, sceneVerbIn } from "../scenes/request";
import { sceneName } from "../scenes/scene";
import type { SceneList, SceneWork } from "../scenes/scene-list";
import { recallScene, type SceneSource, scenesOf, sendAfter } from "../scenes/unit-scenes";
import type { Values } from "../values/value";

export interface Wall {
  /** For a group, the commands that all its units take. */
  readonly model: Model;
  readonly units: readonly Unit[];
  readonly scenes: SceneSource;
  snapshot(): Values;
  /** The same, with what will come back in the place of what overrides show. */
  normalSnapshot(): Values;
  /** One unit's part of a scene. Throws for one that is wrong or unknown. */
  sceneFor(unit: Unit, name: string): SceneWork;
  /** What has to end before that name can be looked up. */
  pendingFor(name: string): Promise<unknown>[];
  /** Sends each unit its own work, as one message. */
  sendEach(workFor: (unit: Unit) => Work, pendingWork: PendingWork): Promise<object>;
  /** Gives the function that stops watching. */
  watch(listener: (cause: Cause) => void): () => void;
  /** `object` holds commands, or one of `scene`, `next`, `previous`, `capture`, `delete` and `list`. */
  send(object: Record<string, unknown>, pendingWork: PendingWork): Promise<object>;
}

/** False while any unit is being reached for the first time. */
export const isSettled = ({ units }: Wall): boolean => units.every((unit) => unit.isSettled);

/** A wall with a dead tile can still be controlled. */
export const isReachable = ({ units }: Wall): boolean => units.some((unit) => unit.isOnline);

/** The first of a message's commands that is a raw, register or password command on any of the units. */
export const guardedIn = ({ units }: Wall, object: Record<string, unknown>): Command | undefined =>
  units
    .flatMap(({ model }) => Object.keys(object).flatMap((key) => findCommand(model, key) ?? []))
    .find(({ guarded }) => guarded);

/** `onInterval` is called once for all its units. Gives the function that stops polling. */
export function poll({ units }: Wall, intervalMs: number, onInterval?: () => void): () => void {
  // A group's switch rests on what each unit shows, so that has to stay fresh on a full line.
  const keys = units.length > 1 ? ["input"] : undefined;
  const stops = units.map((unit) =>
    unit.poll({ intervalMs, keys, onInterval: unit === units.at(-1) ? onInterval : undefined }),
  );
  return () => stops.forEach((stop) => stop());
}

export class UnitWall implements Wall {
  readonly units: readonly Unit[];

  /** `spare` takes the captures of a unit that has no scene node. */
  constructor(
    private readonly unit: Unit,
    private readonly spare?: SceneList,
  ) {
    this.units = [unit];
  }

  get model(): Model {
    return this.unit.model;
  }

  get scenes(): SceneSource {
    return scenesOf(this.unit);
  }

  snapshot(): Values {
    return this.unit.snapshot();
  }

  normalSnapshot(): Values {
    return this.unit.normalSnapshot();
  }

  sceneFor(unit: Unit, name: string): SceneWork {
    return scenesOf(unit).find(name).list.workFor(unit, name, undefined);
  }

  pendingFor(name: string): Promise<unknown>[] {
    return scenesOf(this.unit).pendingFor(name);
  }

  async sendEach(workFor: (unit: Unit) => Work, pendingWork: PendingWork): Promise<object> {
    return this.unit.submit(workFor(this.unit), pendingWork);
  }

  watch(listener: (cause: Cause) => void): () => void {
    return this.unit.watch(listener);
  }

  async send(object: Record<string, unknown>, pendingWork: PendingWork): Promise<object> {
    const { unit } = this;
    const request = sceneVerbIn(object);
    if (!request) return unit.submit({ kind: "command", values: parseCommands(unit.model, object) }, pendingWork);
    if ("recall" in request) return recallScene(unit, pendingWork, request.recall, request.transition);
    const pending = scenesOf(unit).pendingFor("");
    return sendAfter([unit], pending, () => this.perform(request, pendingWork));
  }

  /** A request that names no scene to recall goes to the list that has its scene, or else to the first. */
  private async perform(request: Record<string, unknown>, pendingWork: PendingWork): Promise<object> {
    const { unit, spare } = this;
    const scenes = scenesOf(unit);
    const name = request.capture ?? request.delete;
    const lists = [...scenes.lists].filter((list) => list !== spare);
    const owner =
      name === undefined
        ? lists.find((list) => list.hasFormScenes)
        : [...scenes.lists].find((list) => list.has(sceneName(name)));
    const list = owner ?? lists[0] ?? spare;
    if (!list) throw invalid("This unit has no scenes. Add a led-scene node for it.");
    const result = await performScene(list, unit, pendingWork, request);
    return "list" in request ? { ...result, data: { scenes: scenes.names, captured: scenes.capturedNames } } : result;
  }
}
