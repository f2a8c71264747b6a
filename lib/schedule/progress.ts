// How far a schedule has got, so that each entry is applied once, across deploys and restarts.
import { invalid } from "../errors";
import type { Folder } from "../storage/folder";
import type { SafeFile } from "../storage/safe-file";
import { isRecord } from "../values/value";

interface Stored {
  paused: boolean;
  /** On the clock of `Date`. An earlier time is not believed. */
  savedAt: number;
  /** By unit and track: the occurrence that has reached the unit. */
  applied: Record<string, string>;
}

function parseFile({ paused, savedAt, applied }: Record<string, unknown>): Stored {
  const isWhole = isRecord(applied) && Object.values(applied).every((mark) => typeof mark === "string");
  if (!isWhole || typeof paused !== "boolean" || typeof savedAt !== "number") throw invalid("it is damaged");
  return { paused, savedAt, applied: applied as Stored["applied"] };
}

export class Progress {
  /** Like `applied`, but also what a unit is still owed. That outlives a deploy, and is sent again after a restart. */
  readonly sent: Map<string, string>;
  private readonly file: SafeFile<Stored> | undefined;
  private stored: Stored;

  constructor(folder: Folder | undefined, id: string) {
    this.file = folder?.file("schedule", id, parseFile);
    this.stored = this.file?.read() ?? { paused: false, savedAt: 0, applied: {} };
    this.sent = new Map(Object.entries(this.stored.applied));
  }

  get isPaused(): boolean {
    return this.stored.paused;
  }

  get savedAt(): number {
    return this.stored.savedAt;
  }

  /** These have reached their units. Nothing is written unless that is news. */
  async noteApplied(keys: readonly string[]): Promise<void> {
    const news = keys.flatMap((key) => {
      const mark = this.sent.get(key);
      return mark === undefined || mark === this.stored.applied[key] ? [] : [[key, mark] as const];
    });
    if (news.length > 0) await this.save({ applied: { ...this.stored.applied, ...Object.fromEntries(news) } });
  }

  pause(): Promise<void> {
    return this.save({ paused: true });
  }

  /** A person vouches for the clock. The entries with these keys are applied anew. */
  resume(keys: readonly string[]): Promise<void> {
    for (const key of keys) this.sent.delete(key);
    const applied = Object.fromEntries(Object.entries(this.stored.applied).filter(([key]) => !keys.includes(key)));
    return this.save({ paused: false, applied, savedAt: Date.now() });
  }

  private async save(change: Partial<Stored>): Promise<void> {
    this.stored = { ...this.stored, savedAt: Math.max(this.savedAt, Date.now()), ...change };
    await this.file?.write(this.stored);
  }
}
