import { asLedError, type LedError } from "../errors";
import { sceneKey } from "./scene-key";
import { type CapturedScene, FORMAT_VERSION, readStored, type SceneStore } from "./stored";

/** Whether a change outlasts a restart, and why not. */
export interface Saved {
  persistent: boolean;
  reason?: string;
}

/** A node's captured scenes, and their store. */
export class Captures {
  /** Resolves to what kept them from loading, if anything. */
  readonly loaded: Promise<LedError | undefined>;
  problem: LedError | undefined;
  isLoaded = false;
  all: readonly CapturedScene[] = [];

  private byKey = new Map<string, CapturedScene>();
  private saving: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: SceneStore,
    private readonly onChange: () => void,
  ) {
    this.loaded = store
      .load()
      .then((stored) => void this.keep(readStored(stored)))
      .catch((error: unknown) => (this.problem = asLedError(error)))
      .finally(() => {
        this.isLoaded = true;
        onChange();
      });
  }

  /** The first of a name counts. */
  find(name: string): CapturedScene | undefined {
    return this.byKey.get(sceneKey(name));
  }

  /** Each takes the place of the one with its name, if there is one. */
  put(scenes: readonly CapturedScene[]): Promise<Saved> {
    return this.change((all) => {
      const replacing = new Map(scenes.map((scene) => [this.find(scene.name), scene]));
      return [...all.map((old) => replacing.get(old) ?? old), ...scenes.filter(({ name }) => !this.find(name))];
    });
  }

  /** One change at a time, and it counts only once the store has had it. `edit` may throw. */
  change(edit: (scenes: readonly CapturedScene[]) => CapturedScene[]): Promise<Saved> {
    const saved = this.saving.then(async (): Promise<Saved> => {
      await this.writable();
      const scenes = edit(this.all);
      const failure = await this.store.save({ version: FORMAT_VERSION, scenes });
      this.keep(scenes);
      const reason =
        (failure as string | undefined) ?? (this.store.isMemoryOnly ? "the context store is memory only" : undefined);
      return reason ? { persistent: false, reason } : { persistent: true };
    });
    this.saving = saved.catch(() => undefined);
    return saved;
  }

  async writable(): Promise<void> {
    const problem = await this.loaded;
    if (problem) throw problem;
  }

  private keep(scenes: readonly CapturedScene[]): void {
    this.all = scenes;
    this.byKey = new Map(scenes.toReversed().map((scene) => [sceneKey(scene.name), scene]));
    this.onChange();
  }
}
