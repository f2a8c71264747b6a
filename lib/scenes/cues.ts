import { invalid } from "../errors";
import type { Folder } from "../storage/folder";
import type { LazyWriter } from "../storage/lazy-writer";
import { isRecord } from "../values/value";

interface CuesFile {
  positions: Record<string, string>;
}

function parseFile({ positions }: Record<string, unknown>): CuesFile {
  if (!isRecord(positions) || Object.values(positions).some((key) => typeof key !== "string"))
    throw invalid("it is damaged");
  return { positions: positions as CuesFile["positions"] };
}

/** Where a node's cue list stands, so that neither a deploy nor a restart sends a show back to its first cue. */
export class Cues extends Map<number, string> {
  private readonly writer: LazyWriter<CuesFile> | undefined;

  constructor(folder: Folder | undefined, id: string) {
    super();
    const file = folder?.file("cues", id, parseFile);
    for (const [address, key] of Object.entries(file?.read()?.positions ?? {})) super.set(Number(address), key);
    this.writer = file && folder?.writer(file, () => ({ positions: Object.fromEntries(this) }));
  }

  override set(address: number, key: string): this {
    if (this.get(address) !== key) this.writer?.touch();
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
