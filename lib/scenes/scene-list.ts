import { withoutBlackout } from "../commands/blackout";
import { closingOverlays } from "../commands/look";
import type { Model } from "../devices/device";
import { MODELS } from "../devices/models";
import { commandsOf } from "../devices/steps";
import { hasCode, invalid, LedError } from "../errors";
import type { PendingWork } from "../jobs/pending-work";
import type { Result, Work } from "../jobs/work";
import type { Unit } from "../processor/unit";
import { quote } from "../values/text";
import { copy, same, type Value, type Values } from "../values/value";
import { Captures, type Saved } from "./captures";
import { CueMoves } from "./cue-moves";
import { type CuePositions, placeAfterEdit } from "./cue-place";
import { stepThrough } from "./cues";
import { digestOf } from "./digest";
import { type OverlayRule, parseScene, type Scene, sceneName, unknownScene } from "./scene";
import { sceneKey } from "./scene-key";
import type { CapturedScene, SceneStore } from "./stored";

export type SceneResult = Result & Partial<Saved> & { scene?: string };

export type SceneWork = Work & { kind: "scene"; name: string };

/** Whose place in the cue list it is. */
type Reader = Pick<Unit, "address">;

export interface SceneListOptions {
  /** Tells it from other lists, also after a deploy. */
  id: string;
  /** The scenes in the node's form. */
  defined: readonly Scene[];
  overlays: OverlayRule;
  store: SceneStore;
  /** For each address, the form's scene that was last recalled. */
  positions: CuePositions;
  onChange: () => void;
}

/** Another family's capture may happen to use the same words, and still means another unit's sockets and levels. */
export function checkFamily(model: Model, { name, model: capturedOn }: Pick<CapturedScene, "name" | "model">): void {
  const family = MODELS.find((each) => each.name === capturedOn)?.family ?? model.family;
  if (family !== model.family)
    throw invalid(
      `Scene ${quote(name)} was captured on an ${capturedOn}, and this is an ${model.name}. Capture it again.`,
    );
}

const digests = new WeakMap<Scene, string>();

/** The scenes of one node: those in its form, and those captured at run time. */
export class SceneList {
  /** Resolves to what kept the captures from loading, if anything. */
  readonly loaded: Promise<LedError | undefined>;

  private readonly captures: Captures;
  private readonly definedByKey: Map<string, Scene>;
  /** Captures that wait for the unit, by name. What follows under that name waits for them. */
  private readonly capturing = new Map<string, Promise<unknown>>();
  private readonly moves: CueMoves;
  private ownCueNames: string[] | undefined;
  private followed: readonly string[] | undefined;

  constructor(private readonly options: SceneListOptions) {
    this.moves = new CueMoves(options.positions);
    this.definedByKey = new Map(options.defined.toReversed().map((scene) => [sceneKey(scene.name), scene]));
    this.captures = new Captures(options.store, options.onChange);
    this.loaded = this.captures.loaded;
    // A capture that was moved into the form is dropped only now that the form has been deployed.
    const isMoved = ({ name, set }: Scene): boolean =>
      same(this.definedByKey.get(sceneKey(name))?.set as Value, set as Value);
    void this.loaded.then(async () => {
      if (this.captures.all.some(isMoved))
        await this.captures.change((all) => all.filter((scene) => !isMoved(scene))).catch(() => undefined);
    });
  }

  get problem(): LedError | undefined {
    return this.captures.problem;
  }

  get isLoaded(): boolean {
    return this.captures.isLoaded;
  }

  get names(): string[] {
    return [...this.cueNames, ...this.capturedNames];
  }

  /** The form's scenes, in their order. */
  get cueNames(): string[] {
    return (this.ownCueNames ??= this.options.defined
      .filter((scene) => scene.name && this.find(scene.name) === scene)
      .map(({ name }) => name));
  }

  /** Those that can be overwritten and deleted. */
  get captured(): CapturedScene[] {
    return this.captures.all.filter(({ name }) => !this.definedByKey.has(sceneKey(name)));
  }

  get capturedNames(): string[] {
    return this.captured.map(({ name }) => name);
  }

  get hasFormScenes(): boolean {
    return this.options.defined.length > 0;
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** Changes whenever the scene does. Undefined where there is none. */
  digestOf(name: string): string | undefined {
    const scene = this.find(name);
    if (!scene) return undefined;
    if (!digests.has(scene)) digests.set(scene, digestOf([scene.name, scene.set, (scene as CapturedScene).units]));
    return digests.get(scene);
  }

  /** What has to end before this name can be looked up, if anything: loading, or its capture. Never rejects. */
  pendingFor(name: string): Promise<unknown> | undefined {
    const capture = this.capturing.size > 0 ? this.capturing.get(sceneKey(name)) : undefined;
    return capture ?? (this.isLoaded ? undefined : this.loaded);
  }

  /** A `transition` counts only for a scene that has something to ramp. `partOf` picks the unit's part of a capture. */
  workFor({ model }: Unit, name: string, transition: unknown, partOf = (whole: CapturedScene) => whole): SceneWork {
    const whole = this.definedByKey.has(sceneKey(name)) ? undefined : this.captures.find(name);
    const captured = whole && partOf(whole);
    const scene = captured ?? this.find(name);
    if (!scene) throw unknownScene(name, this.names);
    if (captured) checkFamily(model, captured);
    let values = parseScene(model, scene);
    if (transition !== undefined && commandsOf(model.commands, values).some((command) => command.ramps))
      values = parseScene(model, scene, { transition });
    if (captured && model.holdsBlackout) values = withoutBlackout(model, values);
    // An earlier release left the overlays out of a capture that was made in TAKE mode.
    if (captured || this.options.overlays === "close") values = closingOverlays(model, values);
    return {
      kind: "scene",
      name: scene.name,
      values,
      version: { list: this.options.id, digest: this.digestOf(name) ?? "" },
    };
  }

  /** Notes where the list stands. Gives the function that takes that move back, but no later one. */
  moveTo({ address }: Reader, name: string, cues?: readonly string[]): () => void {
    const key = sceneKey(name);
    const isCue = cues?.some((cue) => sceneKey(cue) === key) ?? this.definedByKey.has(key);
    if (!isCue) return () => undefined;
    this.followEdits(cues ?? this.cueNames);
    return this.moves.add(address, key);
  }

  /** The list moves at once, so that two quick presses go two scenes on. */
  async recall(unit: Unit, pendingWork: PendingWork, name: string, transition?: unknown): Promise<SceneResult> {
    const moveBack = this.moveTo(unit, name);
    const work = this.workFor(unit, name, transition);
    try {
      return { scene: work.name, changed: [], ...(await unit.submit(work, pendingWork)) };
    } catch (error) {
      // A scene that never reached the unit is still the next one. A refused one must not hold up the show.
      if (!hasCode(error, "REFUSED") && !hasCode(error, "INVALID") && !unit.willRestore) moveBack();
      throw error;
    }
  }

  positionOf({ address }: Reader, cues: readonly string[] = this.cueNames): string | undefined {
    const { positions } = this.options;
    return placeAfterEdit(positions.get(address), positions.listThen ?? [], cues.map(sceneKey));
  }

  neighbour(reader: Reader, direction: "next" | "previous"): string {
    const names = this.cueNames;
    if (names.length === 0) throw invalid(`${direction}: this node's form has no scenes to step through.`);
    return stepThrough({ names, position: this.positionOf(reader) }, direction);
  }

  capture(unit: Unit, pendingWork: PendingWork, rawName: unknown): Promise<SceneResult> {
    return this.keep(rawName, async () => {
      const { status, data, unknown } = await captureOf(unit, pendingWork);
      const result = { status, set: {}, data: copy(data), ...(unknown && { unknown }), frames: [] };
      return [{ model: unit.model.name, set: data }, result];
    });
  }

  /** Stores the look that `read` gives under a name, and adds to its result what became of that. */
  async keep<R>(
    rawName: unknown,
    read: () => Promise<[Omit<CapturedScene, "name">, R]>,
  ): Promise<R & Saved & { scene: string }> {
    const name = this.changeableName(rawName);
    const key = sceneKey(name);
    // Where it can, the capture takes its place in the queue now, ahead of the messages that follow it.
    const ready = this.isLoaded && !this.problem ? read() : this.captures.writable().then(read);
    const capture = ready.then(async ([look, result]) => ({
      ...result,
      scene: name,
      ...(await this.captures.put([{ name, ...look }])),
    }));
    const ended: Promise<unknown> = capture
      .catch(() => undefined)
      .then(() => this.capturing.get(key) === ended && this.capturing.delete(key));
    this.capturing.set(key, ended);
    return capture;
  }

  async delete(rawName: unknown): Promise<SceneResult> {
    const scene = await this.capturedScene(rawName);
    const saved = await this.captures.change((all) =>
      all.filter(({ name }) => sceneKey(name) !== sceneKey(scene.name)),
    );
    return { status: "confirmed", scene: scene.name, set: {}, frames: [], ...saved };
  }

  async rename(rawName: unknown, rawNewName: unknown): Promise<Saved> {
    const [scene, name] = [await this.capturedScene(rawName), this.changeableName(rawNewName)];
    return this.captures.change((all) => {
      if ((this.captures.find(name) ?? scene) !== scene) throw invalid(`There is a scene ${quote(name)} already.`);
      return all.map((other) => (other === scene ? { ...scene, name } : other));
    });
  }

  /** All or none. Each replaces the capture of its name. */
  async import(scenes: readonly CapturedScene[]): Promise<Saved> {
    for (const { name } of scenes) this.changeableName(name);
    return this.captures.put(scenes);
  }

  async list(): Promise<SceneResult> {
    await Promise.all([this.loaded, ...this.capturing.values()]);
    const data = { scenes: this.names, captured: this.captures.all.map((scene) => scene.name) };
    return { status: "confirmed", set: {}, data, frames: [] };
  }

  /** Restates every position in terms of the list as it is now. */
  private followEdits(cues: readonly string[]): void {
    const { positions } = this.options;
    if (cues === this.followed) return;
    this.followed = cues;
    for (const [address, key] of positions) {
      const place = this.positionOf({ address }, cues);
      if (place === undefined) positions.delete(address);
      else if (place !== key) positions.set(address, place);
    }
    positions.listThen = cues.map(sceneKey);
  }

  private find(name: string): Scene | undefined {
    return this.definedByKey.get(sceneKey(name)) ?? this.captures.find(name);
  }

  private async capturedScene(rawName: unknown): Promise<CapturedScene> {
    const name = this.changeableName(rawName);
    await this.captures.writable();
    await this.capturing.get(sceneKey(name));
    const scene = this.captures.find(name);
    if (!scene) throw unknownScene(name, this.names);
    return scene;
  }

  private changeableName(rawName: unknown): string {
    const name = sceneName(rawName);
    if (this.definedByKey.has(sceneKey(name)))
      throw invalid(`Scene ${quote(name)} is defined in the node's form. Change it there, or use another name.`);
    return name;
  }
}

export const readLook = async (unit: Unit, pendingWork: PendingWork): Promise<Values> =>
  (await captureOf(unit, pendingWork)).data;

async function captureOf(unit: Unit, pendingWork: PendingWork): Promise<Result & { data: Values }> {
  const ending = checkCaptured(await unit.submit({ kind: "capture", values: {} }, pendingWork));
  if (ending instanceof LedError) throw ending;
  return ending;
}

export function checkCaptured({ data = {}, ...result }: Result): (Result & { data: Values }) | LedError {
  if (Object.keys(data).length > 0) return { ...result, data };
  return invalid(
    "There is nothing to capture: this unit's state cannot be read, and no setting has been sent to it yet.",
  );
}
