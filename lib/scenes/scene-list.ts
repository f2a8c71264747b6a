import { commandsOf } from "../devices/steps";
import { asLedError, invalid, type LedError } from "../errors";
import type { Sender } from "../jobs/sender";
import type { Result } from "../jobs/work";
import type { Unit } from "../processor/unit";
import { quote } from "../values/text";
import { copy, type Values } from "../values/value";
import { parseScene, type Scene, sceneKey, sceneName } from "./scene";
import { type CapturedScene, FORMAT_VERSION, readStored, type SceneStore } from "./stored";

export type SceneResult = Result & { scene?: string };

export function unknownScene(name: unknown, known: readonly string[]): LedError {
  return invalid(
    `Unknown scene ${quote(name)}. ${known.length > 0 ? `Known: ${known.join(", ")}.` : "No scene is defined or captured yet."}`,
  );
}

const named = <T extends Scene>(scenes: readonly T[], name: string): T | undefined =>
  scenes.find((scene) => sceneKey(scene.name) === sceneKey(name));

/** The scenes of one node: those in its form, and those captured at run time. */
export class SceneList {
  /** Resolves to what kept the captures from loading, if anything. */
  readonly loaded: Promise<LedError | undefined>;

  private captured: CapturedScene[] = [];
  /** Captures that wait for the unit, by name. What follows under that name waits for them. */
  private readonly capturing = new Map<string, Promise<unknown>>();
  private saving: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly defined: readonly Scene[],
    private readonly store: SceneStore,
    private readonly onChange: () => void,
  ) {
    this.loaded = store
      .load()
      .then((stored) => {
        this.captured = readStored(stored);
        onChange();
        return undefined;
      })
      .catch(asLedError);
  }

  get names(): string[] {
    return [...this.defined, ...this.captured.filter((scene) => !named(this.defined, scene.name))]
      .map((scene) => scene.name)
      .filter(Boolean);
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  async recall(unit: Unit, sender: Sender, rawName: unknown, transition?: unknown): Promise<SceneResult> {
    const name = this.nameOrList(rawName);
    const problem = await this.loaded;
    if (this.capturing.has(sceneKey(name))) await this.capturing.get(sceneKey(name));
    const scene = this.find(name);
    if (!scene) throw problem ?? unknownScene(rawName instanceof Uint8Array ? name : rawName, this.names);
    let values = parseScene(unit.model, scene);
    if (transition !== undefined && commandsOf(unit.model.commands, values).some((command) => command.ramps)) {
      values = parseScene(unit.model, scene, { transition });
    }
    return { scene: scene.name, changed: [], ...(await unit.submit({ kind: "scene", values }, sender)) };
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
    const scene = named(this.captured, name);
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
    return named(this.defined, name) ?? named(this.captured, name);
  }

  private nameOrList(rawName: unknown): string {
    try {
      return sceneName(rawName);
    } catch {
      throw unknownScene(rawName, this.names);
    }
  }

  private changeableName(rawName: unknown): string {
    const name = sceneName(rawName);
    if (named(this.defined, name))
      throw invalid(`Scene ${quote(name)} is defined in the node's form. Change it there, or use another name.`);
    return name;
  }

  private async writable(): Promise<void> {
    const problem = await this.loaded;
    if (problem) throw problem;
  }

  private async readAndKeep(unit: Unit, sender: Sender, name: string): Promise<SceneResult> {
    await this.writable();
    const look = await readLook(unit, sender);
    const scene = { name, model: unit.model.name, set: look };
    await this.change((scenes) => {
      const old = named(scenes, name);
      return old ? scenes.map((other) => (other === old ? scene : other)) : [...scenes, scene];
    });
    return { status: "confirmed", scene: name, set: {}, data: copy(look), frames: [] };
  }

  /** One change at a time, and it counts only once the store has taken it. */
  private change(edit: (scenes: CapturedScene[]) => CapturedScene[]): Promise<void> {
    const saved = this.saving.then(async () => {
      const scenes = edit(this.captured);
      await this.store.save({ version: FORMAT_VERSION, scenes });
      this.captured = scenes;
      this.onChange();
    });
    this.saving = saved.catch(() => undefined);
    return saved;
  }
}

export async function readLook(unit: Unit, sender: Sender): Promise<Values> {
  const { data = {} } = await unit.submit({ kind: "capture", values: {} }, sender);
  if (Object.keys(data).length > 0) return data;
  throw invalid(
    "There is nothing to capture: this unit's state cannot be read, and no setting has been sent to it yet.",
  );
}
