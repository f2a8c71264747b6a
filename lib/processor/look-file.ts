// Keeps a config node's file in step with what is wanted of its units.
import type { Folder } from "../storage/folder";
import type { LazyWriter } from "../storage/lazy-writer";
import type { SafeFile } from "../storage/safe-file";
import { quote } from "../values/text";
import type { Memories } from "./processor";
import { describeEndpoint, type Settings } from "./settings";
import { areOfSameUnit, looksOf, memoriesOf, parseLooks, type StoredLooks } from "./stored-looks";

/** What is worth a line in the log when it is dropped. */
function worthOf({ units }: StoredLooks): string | undefined {
  const parts = Object.values(units).flatMap(({ look, isBlack, scene, layers }) => [
    Object.keys(look).length > 0 && `the look (${Object.keys(look).join(", ")})`,
    isBlack && "the blackout",
    scene && "the last scene",
    layers?.limit !== undefined && "the brightness limit",
    ...(layers?.overrides ?? []).map(({ name }) => `the override ${quote(name)}`),
  ]);
  return [...new Set(parts.filter(Boolean))].join(", ") || undefined;
}

export class LookFile {
  private readonly file: SafeFile<StoredLooks>;
  private writer: LazyWriter<StoredLooks> | undefined;
  private memories: Memories = new Map();
  private lastUrgent = "";

  constructor(
    private readonly folder: Folder,
    id: string,
    private readonly settings: Settings,
  ) {
    this.file = folder.file("look", id, parseLooks);
  }

  /** What the file has for this model and place. `warn` is told of what it has for another. */
  read(warn: (text: string) => void): Memories {
    const { settings } = this;
    const stored = this.file.read();
    const dropped = stored && !areOfSameUnit(settings, stored) && worthOf(stored);
    if (dropped) {
      const now = `${settings.model.name} on ${describeEndpoint(settings.endpoint)}`;
      warn(
        `This is now the ${now}, so what was stored for the ${stored.model} on ${stored.place} is dropped: ${dropped}.`,
      );
      void this.file.write(looksOf(settings, new Map()));
    }
    return memoriesOf(settings, stored);
  }

  /** From now on, the file follows these. */
  keep(memories: Memories): void {
    this.memories = memories;
    this.lastUrgent = this.urgent;
    this.writer = this.folder.writer(this.file, () => {
      const looks = looksOf(this.settings, memories);
      return Object.keys(looks.units).length > 0 || this.file.hasContent ? looks : undefined;
    });
  }

  changed(): void {
    const { urgent } = this;
    this.writer?.touch();
    if (urgent !== this.lastUrgent) void this.writer?.flush();
    this.lastUrgent = urgent;
  }

  /** Resolves when all changes so far are on the disk, or have failed to be. */
  async flush(): Promise<void> {
    this.writer?.touch();
    await this.writer?.flush();
  }

  /** What a power cut a moment later must not undo. */
  private get urgent(): string {
    const parts = [...this.memories].flatMap(([address, { wanted }]) => {
      const { overrides, limit } = wanted.layers;
      const lasting = [
        wanted.blackout.phase.name !== "lit" && "black",
        limit,
        ...overrides.map(({ id, time }) => `${id} ${time?.until}`),
      ];
      return lasting.filter((each) => each !== false && each !== undefined).map((each) => `${address} ${each}`);
    });
    return parts.join();
  }
}
