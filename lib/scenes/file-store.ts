// A node's captures in a file of its own. The context store that earlier releases used is kept in step with it.
import { MODELS } from "../devices/models";
import { invalid, messageOf } from "../errors";
import type { Folder } from "../storage/folder";
import type { SafeFile } from "../storage/safe-file";
import { digestOf } from "./digest";
import { sceneProblems } from "./scene";
import { sceneKey } from "./scene-key";
import { type CapturedScene, FORMAT_VERSION, readStored, type SceneStore, type Stored } from "./stored";

/** A context store that lags further behind than this passes for one that someone has edited. */
const REMEMBERED_LISTS = 200;
const READ_PAUSES_MS = [0, 500, 1500, 3000];

interface ScenesFile {
  /** Whose scenes they are: a config node's id and an address, or a group's units. */
  owner: string;
  scenes: CapturedScene[];
  /** Digests of the lists that this one has replaced or taken in, which are therefore no news when they are met again. */
  seen: string[];
}

function parseFile(content: Record<string, unknown>): ScenesFile {
  const seen = Array.isArray(content.seen) ? content.seen.map(String) : [];
  return { owner: typeof content.owner === "string" ? content.owner : "", scenes: readStored(content), seen };
}

/** The scenes that their own model could not take. An imported one may be so for good, since it can use input labels. */
function doubtsOf({ scenes }: ScenesFile): string[] {
  return scenes.flatMap(({ name, units, ...whole }) =>
    (units ?? [whole]).flatMap(({ model: modelName, set }) => {
      const model = MODELS.find((each) => each.name === modelName);
      return model ? sceneProblems(model, [{ name, set }]) : [];
    }),
  );
}

/** In a subflow, a node's id is its own with its instance's in front. */
const areRelated = (a: string, b: string): boolean => a.endsWith(`-${b}`) || b.endsWith(`-${a}`);

export class FileStore implements SceneStore {
  readonly isMemoryOnly = false;
  private readonly file: SafeFile<ScenesFile>;
  private seen: string[] = [];
  /** Undefined where it holds something that must not be overwritten. */
  private context: SceneStore | undefined;

  /** `contextOf` gives the context store's key of a node. */
  constructor(
    private readonly folder: Folder,
    private readonly id: string,
    private readonly owner: string,
    private readonly contextOf: (id: string) => SceneStore,
  ) {
    this.file = folder.file("scenes", id, parseFile, doubtsOf);
    this.context = contextOf(id);
  }

  /** Its own file, and whatever is new in its context key, or under the id that it had in or outside a subflow. */
  async load(): Promise<Stored> {
    const own = await this.readOwn();
    const inContext = await this.fromContext(this.id);
    const relatives = this.folder.ids("scenes").filter((other) => areRelated(other, this.id));
    const inherited = relatives.map((other) => this.folder.file("scenes", other, parseFile, doubtsOf).read());
    const formerId = this.id.slice(this.id.indexOf("-") + 1);
    const isFormerUnread = !own && formerId !== this.id && !relatives.includes(formerId);
    const found = [
      isFormerUnread ? await this.fromContext(formerId) : [],
      ...inherited.map((file) => (file?.owner === this.owner ? file.scenes : [])),
      inContext,
    ];
    this.seen = own?.seen ?? [];
    let scenes = own?.scenes ?? [];
    const known = [...this.seen, digestOf(scenes), digestOf([])];
    const news = found.filter((list) => !known.includes(digestOf(list)));
    for (const list of news) {
      const byKey = new Map([...scenes, ...list].map((scene) => [sceneKey(scene.name), scene]));
      scenes = [...byKey.values()];
      this.seen.push(digestOf(list));
    }
    const stored = { version: FORMAT_VERSION, scenes };
    if (news.length > 0 || (own && own.owner !== this.owner)) await this.save(stored);
    else if (digestOf(inContext) !== digestOf(scenes)) await this.toContext(stored);
    return stored;
  }

  async save(stored: Stored): Promise<string | undefined> {
    const { scenes } = stored;
    this.seen = [...new Set([digestOf(scenes), ...this.seen])].slice(0, REMEMBERED_LISTS);
    const reason = await this.file.write({ owner: this.owner, scenes, seen: this.seen });
    await this.toContext(stored);
    return reason;
  }

  /** Throws while the file is out of reach, since the next capture would take the place of all that it holds. */
  private async readOwn(): Promise<ScenesFile | undefined> {
    await this.file.settled();
    for (const ms of READ_PAUSES_MS) {
      if (ms > 0) await new Promise((resolve) => setTimeout(resolve, ms));
      const content = this.file.read();
      if (!this.file.isOutOfReach) return content;
    }
    throw invalid(
      "The file of captured scenes cannot be read, and is left untouched. Check its permissions, and deploy.",
    );
  }

  private async fromContext(id: string): Promise<CapturedScene[]> {
    try {
      return readStored(await this.contextOf(id).load());
    } catch (error) {
      if (id === this.id) this.context = undefined;
      this.folder.report(`The context store of node ${id}: ${messageOf(error)}`);
      return [];
    }
  }

  private async toContext(stored: Stored): Promise<void> {
    await this.context?.save(structuredClone(stored)).catch((error: unknown) => {
      this.folder.report(`The context store of node ${this.id} was not written: ${messageOf(error)}`);
    });
  }
}
