import { readdirSync } from "node:fs";
import { join } from "node:path";
import { LazyWriter } from "./lazy-writer";
import { LineLog } from "./line-log";
import { type Format, SafeFile } from "./safe-file";

type Kind = "scenes" | "look" | "cues" | "schedule" | "sessions" | "alarms";

/** An id comes from a flow file, and must not lead out of the folder. */
const escaped = (id: string): string =>
  id.replace(/[^\w-]/g, (character) => `%${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
const unescaped = (name: string): string =>
  name.replace(/%([\da-f]{4})/g, (_match, code: string) => String.fromCharCode(parseInt(code, 16)));

/** The package's own files: one of a kind for each node. */
export class Folder {
  private readonly files = new Map<string, unknown>();
  private readonly reported = new Set<string>();
  private readonly failures = new Map<string, string>();
  private readonly listeners = new Set<() => void>();

  /** `ban` says why nothing may be written. */
  constructor(
    private readonly path: string,
    private readonly warn: (text: string) => void,
    readonly ban?: string,
  ) {}

  /** The same one each time, so that a node's writes keep their order across a deploy. */
  file<T extends object>(
    kind: Kind,
    id: string,
    parse: Format<T>["parse"],
    doubtsOf?: Format<T>["doubtsOf"],
  ): SafeFile<T> {
    const stem = join(this.path, `${kind}-${escaped(id)}`);
    if (!this.files.has(stem)) this.files.set(stem, new SafeFile(stem, { parse, doubtsOf }, this));
    return this.files.get(stem) as SafeFile<T>;
  }

  /** A node's history. It is the same one each time too. */
  lineLog(id: string): LineLog {
    const stem = join(this.path, `history-${escaped(id)}`);
    if (!this.files.has(stem)) this.files.set(stem, new LineLog({ stem, host: this }));
    return this.files.get(stem) as LineLog;
  }

  /** Why some file cannot be written just now. */
  get failure(): string | undefined {
    return this.failures.values().next().value;
  }

  /** The listener is told when `failure` changes. Gives the function that stops that. */
  watch(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  noteFailure(stem: string, reason: string | undefined): void {
    const before = this.failure;
    if (reason === undefined) this.failures.delete(stem);
    else this.failures.set(stem, reason);
    if (this.failure !== before) for (const listener of this.listeners) listener();
  }

  writer<T extends object>(file: SafeFile<T>, content: () => T | undefined): LazyWriter<T> {
    return new LazyWriter(file, content, (reason) => this.report(`Looks and cue positions are not saved: ${reason}.`));
  }

  /** The nodes that have a file of this kind. */
  ids(kind: Kind): string[] {
    try {
      const names = readdirSync(this.path).flatMap(
        (name) => new RegExp(`^${kind}-([^.]+)\\..*json$`).exec(name)?.[1] ?? [],
      );
      return [...new Set(names)].map(unescaped);
    } catch {
      return [];
    }
  }

  /** Each problem once, however often it is met. */
  report(text: string): void {
    if (!this.reported.has(text)) this.warn(text);
    this.reported.add(text);
  }
}
