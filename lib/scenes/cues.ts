import { invalid } from "../errors";
import type { Folder } from "../storage/folder";
import type { LazyWriter } from "../storage/lazy-writer";
import { listed, quote } from "../values/text";
import { isRecord } from "../values/value";
import type { CuePositions } from "./cue-place";
import { sceneKey } from "./scene-key";

interface CuesFile {
  positions: Record<string, string>;
  list?: readonly string[];
}

function parseFile({ positions, list }: Record<string, unknown>): CuesFile {
  if (!isRecord(positions) || Object.values(positions).some((key) => typeof key !== "string"))
    throw invalid("it is damaged");
  return { positions: positions as CuesFile["positions"], list: Array.isArray(list) ? list.map(String) : undefined };
}

export interface CueList {
  names: readonly string[];
  /** The key of the one that was last recalled. */
  position: string | undefined;
}

/** Undefined past either end. */
export function neighbourIn({ names, position }: CueList, direction: "next" | "previous"): string | undefined {
  return names[names.findIndex((name) => sceneKey(name) === position) + (direction === "next" ? 1 : -1)];
}

/** The name of the scene after, or before, the one last recalled. */
export function stepThrough(cues: CueList, direction: "next" | "previous"): string {
  const name = neighbourIn(cues, direction);
  if (name !== undefined) return name;
  const last = cues.names.find((each) => sceneKey(each) === cues.position);
  const place =
    last === undefined
      ? "no scene has been recalled yet"
      : `${quote(last)} is the ${direction === "next" ? "last" : "first"} scene`;
  throw invalid(`${direction}: ${place}. Recall one by name. Known: ${listed(cues.names)}.`);
}

/** Where a node's cue list stands, so that neither a deploy nor a restart sends a show back to its first cue. */
export class Cues extends Map<number, string> implements CuePositions {
  listThen: readonly string[] | undefined;
  private readonly writer: LazyWriter<CuesFile> | undefined;

  constructor(folder: Folder | undefined, id: string) {
    super();
    const file = folder?.file("cues", id, parseFile);
    const stored = file?.read();
    this.listThen = stored?.list;
    for (const [address, key] of Object.entries(stored?.positions ?? {})) super.set(Number(address), key);
    this.writer = file && folder?.writer(file, () => ({ positions: Object.fromEntries(this), list: this.listThen }));
  }

  override set(address: number, key: string): this {
    this.writer?.touch();
    return super.set(address, key);
  }

  override delete(address: number): boolean {
    this.writer?.touch();
    return super.delete(address);
  }

  async flush(): Promise<void> {
    await this.writer?.flush();
  }
}
