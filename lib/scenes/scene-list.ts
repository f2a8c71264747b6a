import { closingOverlays } from "../commands/look";
import { commandsOf } from "../devices/steps";
import { asLedError, hasCode, invalid, type LedError } from "../errors";
import type { Sender } from "../jobs/sender";
import type { Result, Work } from "../jobs/work";
import type { Unit } from "../processor/unit";
import { listed, quote } from "../values/text";
import { copy, type Values } from "../values/value";
import { type OverlayRule, parseScene, type Scene, sceneName, unknownScene } from "./scene";
import { sceneKey } from "./scene-key";
import { type CapturedScene, FORMAT_VERSION, readStored, type SceneStore } from "./stored";

export type SceneResult = Result & { scene?: string; persistent?: boolean };

export type SceneWork = Work & { kind: "scene"; name: string };

/** The first of each name counts. */
const byKey = <T extends Scene>(scenes: readonly T[]): Map<string, T> =>
  new Map(scenes.toReversed().map((scene) => [sceneKey(scene.name), scene]));

export interface SceneListOptions {
  /** The scenes in the node's form. */
  defined: readonly Scene[];
  overlays: OverlayRule;
  store: SceneStore;
  /** For each address, the form's scene that was last recalled. It outlives a deploy. */
  positions: Map<number, string>;
  onChange(): void;
}

/** The scenes of one node: those in its form, and those captured at run time. */
export class SceneList {
  /** Resolves to what kept the captures from loading, if anything. */
  readonly loaded: Promise<LedError | undefined>;

  problem: LedError | undefined;
  isLoaded = false;

  private readonly definedByKey: Map<string, Scene>;
  private captured: CapturedScene[] = [];
  private capturedByKey = new Map<string, CapturedScene>();
  /** Captures that wait for the unit, by name. What follows under that name waits for them. */
  private readonly capturing = new Map<string, Promise<unknown>>();
  private saving: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: SceneListOptions) {
    this.definedByKey = byKey(options.defined);
    this.loaded = options.store
      .load()
      .then((stored) => void this.keep(readStored(stored)))
      .catch((error: unknown) => (this.problem = asLedError(error)))
      .finally(() => {
        this.isLoaded = true;
        options.onChange();
      });
  }

  get names(): string[] {
    return [...this.options.defined.map((scene) => scene.name).filter(Boolean), ...this.capturedNames];
  }

  /** Those that can be overwritten and deleted. */
  get capturedNames(): string[] {
    return this.captured.map((scene) => scene.name).filter((name) => !this.definedByKey.has(sceneKey(name)));
  }

  get hasFormScenes(): boolean {
    return this.options.defined.length > 0;
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** Resolves when this name can be looked up. */
  async ready(name: string): Promise<void> {
    await this.loaded;
    if (this.capturing.size > 0) await this.capturing.get(sceneKey(name));
  }

  /** A `transition` counts only for a scene that has something to ramp. */
  workFor({ model }: Unit, name: string, transition: unknown): SceneWork {
    const scene = this.find(name);
    if (!scene) throw unknownScene(name, this.names);
    let values = parseScene(model, scene);
    if (transition !== undefined && commandsOf(model.commands, values).some((command) => command.ramps))
      values = parseScene(model, scene, { transition });
    // An earlier release left the overlays out of a capture that was made in TAKE mode.
    if (this.options.overlays === "close" || !this.definedByKey.has(sceneKey(name)))
      values = closingOverlays(model, values);
    return { kind: "scene", name: scene.name, values };
  }

  /** Notes where the list stands. Gives the function that takes that back, unless it has moved on since. */
  moveTo({ address }: Unit, name: string): () => void {
    const { positions } = this.options;
    const [before, key] = [positions.get(address), sceneKey(name)];
    if (this.definedByKey.has(key)) positions.set(address, key);
    return () => {
      if (positions.get(address) !== key) return;
      if (before === undefined) positions.delete(address);
      else positions.set(address, before);
    };
  }

  /** The list moves at once, so that two quick presses go two scenes on. */
  async recall(unit: Unit, sender: Sender, name: string, transition?: unknown): Promise<SceneResult> {
    const moveBack = this.moveTo(unit, name);
    const work = this.workFor(unit, name, transition);
    try {
      return { scene: work.name, changed: [], ...(await unit.submit(work, sender)) };
    } catch (error) {
      // A scene that never reached the unit is still the next one. A refused one must not hold up the show.
      if (!hasCode(error, "REFUSED") && !hasCode(error, "INVALID") && !unit.willRestore) moveBack();
      throw error;
    }
  }

  /** The name of the form's scene after, or before, the one last recalled. */
  neighbour({ address }: Unit, direction: "next" | "previous"): string {
    const names = this.options.defined
      .filter((scene) => scene.name && this.find(scene.name) === scene)
      .map(({ name }) => name);
    if (names.length === 0) throw invalid(`${direction}: this node's form has no scenes to step through.`);
    const position = names.findIndex((name) => sceneKey(name) === this.options.positions.get(address));
    const name = names[position + (direction === "next" ? 1 : -1)];
    if (name !== undefined) return name;
    const place =
      position < 0
        ? "no scene has been recalled yet"
        : `${quote(names[position])} is the ${direction === "next" ? "last" : "first"} scene`;
    throw invalid(`${direction}: ${place}. Recall one by name. Known: ${listed(names)}.`);
  }

  async capture(unit: Unit, sender: Sender, rawName: unknown): Promise<SceneResult> {
    const name = this.changeableName(rawName);
    const key = sceneKey(name);
    const capture = this.readAndKeep(unit, sender, name);
    const ended: Promise<unknown> = capture
      .catch(() => undefined)
      .then(() => this.capturing.get(key) === ended && this.capturing.delete(key));
    this.capturing.set(key, ended);
    return capture;
  }

  async delete(rawName: unknown): Promise<SceneResult> {
    const name = this.changeableName(rawName);
    await this.writable();
    await this.capturing.get(sceneKey(name));
    const scene = this.capturedByKey.get(sceneKey(name));
    if (!scene) throw unknownScene(name, this.names);
    await this.change((scenes) => scenes.filter((other) => other !== scene));
    return { status: "confirmed", scene: scene.name, set: {}, frames: [] };
  }

  async list(): Promise<SceneResult> {
    await Promise.all([this.loaded, ...this.capturing.values()]);
    return {
      status: "confirmed",
      set: {},
      data: { scenes: this.names, captured: this.captured.map((scene) => scene.name) },
      frames: [],
    };
  }

  private find(name: string): Scene | undefined {
    const key = sceneKey(name);
    return this.definedByKey.get(key) ?? this.capturedByKey.get(key);
  }

  private keep(captured: CapturedScene[]): void {
    this.captured = captured;
    this.capturedByKey = byKey(captured);
    this.options.onChange();
  }

  private changeableName(rawName: unknown): string {
    const name = sceneName(rawName);
    if (this.definedByKey.has(sceneKey(name)))
      throw invalid(`Scene ${quote(name)} is defined in the node's form. Change it there, or use another name.`);
    return name;
  }

  private async writable(): Promise<void> {
    const problem = await this.loaded;
    if (problem) throw problem;
  }

  private async readAndKeep(unit: Unit, sender: Sender, name: string): Promise<SceneResult> {
    await this.writable();
    const { status, data: look, unknown } = await captureOf(unit, sender);
    const scene = { name, model: unit.model.name, set: look };
    await this.change((scenes) => {
      const old = this.capturedByKey.get(sceneKey(name));
      return old ? scenes.map((other) => (other === old ? scene : other)) : [...scenes, scene];
    });
    return {
      status,
      scene: name,
      set: {},
      data: copy(look),
      ...(unknown && { unknown }),
      frames: [],
      persistent: !this.options.store.isMemoryOnly,
    };
  }

  /** One change at a time, and it counts only once the store has taken it. */
  private change(edit: (scenes: CapturedScene[]) => CapturedScene[]): Promise<void> {
    const saved = this.saving.then(async () => {
      const scenes = edit(this.captured);
      await this.options.store.save({ version: FORMAT_VERSION, scenes });
      this.keep(scenes);
    });
    this.saving = saved.catch(() => undefined);
    return saved;
  }
}

export const readLook = async (unit: Unit, sender: Sender): Promise<Values> => (await captureOf(unit, sender)).data;

async function captureOf(unit: Unit, sender: Sender): Promise<Result & { data: Values }> {
  const { data = {}, ...result } = await unit.submit({ kind: "capture", values: {} }, sender);
  if (Object.keys(data).length > 0) return { ...result, data };
  throw invalid(
    "There is nothing to capture: this unit's state cannot be read, and no setting has been sent to it yet.",
  );
}
