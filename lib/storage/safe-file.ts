// A small JSON file that outlasts a power cut, a bad SD card and a later release's format.
import { dirname } from "node:path";
import { messageOf } from "../errors";
import { quote } from "../values/text";
import { isRecord } from "../values/value";
import { isMissing, makeFolder, mayPass, readText, readTextNow, reasonOf, remove, replace } from "./disk";

export const FILE_VERSION = 1;

/** The file, its copy, and the places that those move on to while an unreadable file holds theirs. */
const PLACES = ["", ".copy", ...Array.from({ length: 8 }, (_, index) => `.copy${index + 2}`)];
const COPIES = 2;
const RETRY_MS = { first: 500, longest: 60_000 };

export interface Format<T> {
  /** Throws for content that it cannot take whole. */
  parse(content: Record<string, unknown>): T;
  /** What looks wrong in content that can be taken. It is damage only if no other copy has it too. */
  doubtsOf?(content: T): string[];
}

export interface FileHost {
  report(problem: string): void;
  /** Why nothing may be written, if so. */
  readonly ban?: string;
  /** Why a file's newest content is not on the disk, or undefined once it is. */
  noteFailure?(stem: string, reason: string | undefined): void;
}

interface Copy<T> {
  path: string;
  text: string;
  /** Counts the writes, so that the newest copy is known without a clock. */
  serial: number;
  content: T;
}

export class SafeFile<T extends object> {
  /** The last `read` found nothing, but a copy may be there once the disk lets go of it. */
  isOutOfReach = false;
  /** Why the newest content is not on the disk, while that is so. */
  failure: string | undefined;

  private writing: Promise<unknown> = Promise.resolve();
  /** What was last read or written. */
  private last: Omit<Copy<T>, "path"> | undefined;
  /** The content that the disk is known to hold, as JSON. */
  private onDisk: string | undefined;
  private retry: { timer: NodeJS.Timeout; ms: number; content: T } | undefined;

  /** `stem` is the path without its ending. */
  constructor(
    private readonly stem: string,
    private readonly format: Format<T>,
    private readonly host: FileHost,
  ) {}

  /** Whether anything has been read from it or written to it. */
  get hasContent(): boolean {
    return (this.last ?? this.retry) !== undefined;
  }

  /** The newest good copy. Among equals it is the first, since that is the one which people edit. */
  read(): T | undefined {
    // What a failed write has left waiting is newer than anything on the disk.
    if (this.retry) return this.retry.content;
    const copies = this.withoutDamaged(this.readCopies());
    const [newest] = copies.toSorted((a, b) => b.serial - a.serial);
    if (!newest) return undefined;
    for (const { path } of copies.slice(0, copies.indexOf(newest)))
      this.host.report(`${path} is older than ${newest.path}, so that is used in its place.`);
    this.isOutOfReach = false;
    [this.last, this.onDisk] = [newest, JSON.stringify(newest.content)];
    return newest.content;
  }

  /**
   * Resolves once it is on the disk, or else to the reason why it is not. Then it is tried again until it is. What is
   * there already is not written.
   */
  write(content: T): Promise<string | undefined> {
    // Taken now, since the caller may go on changing the content.
    const json = JSON.stringify(content);
    return this.inTurn(() => this.attempt(json));
  }

  /** Resolves when the writes that have begun have ended. */
  async settled(): Promise<void> {
    await this.writing;
  }

  private get paths(): string[] {
    return PLACES.map((place) => `${this.stem}${place}.json`);
  }

  private inTurn<R>(work: () => Promise<R>): Promise<R> {
    const done = this.writing.then(work);
    this.writing = done;
    return done;
  }

  private async attempt(json: string): Promise<string | undefined> {
    if (json === this.onDisk || this.host.ban) return this.host.ban;
    const { retry } = this;
    const content = JSON.parse(json) as T;
    clearTimeout(retry?.timer);
    this.onDisk = this.retry = undefined;
    try {
      await this.writeCopies(content);
      [this.onDisk, this.failure] = [json, undefined];
    } catch (error) {
      this.failure = reasonOf(error, this.stem);
      const ms = retry ? Math.min(2 * retry.ms, RETRY_MS.longest) : RETRY_MS.first;
      const unlessReplaced = async (): Promise<unknown> => this.retry?.content === content && this.attempt(json);
      this.retry = { timer: setTimeout(() => void this.inTurn(unlessReplaced), ms).unref(), ms, content };
    }
    this.host.noteFailure?.(this.stem, this.failure);
    return this.failure;
  }

  private readCopies(): Copy<T>[] {
    this.isOutOfReach = false;
    return this.paths.flatMap((path) => {
      try {
        return this.decode(path, readTextNow(path));
      } catch (error) {
        this.isOutOfReach ||= mayPass(error);
        if (!isMissing(error)) this.complain(path, error);
        return [];
      }
    });
  }

  private withoutDamaged(copies: readonly Copy<T>[]): readonly Copy<T>[] {
    if (copies.every(({ text }) => text === copies[0]?.text)) return copies;
    const doubts = copies.map(({ content }) => new Set(this.format.doubtsOf?.(content)));
    const ownDoubts = doubts.map((own) =>
      [...own].find((doubt) => !doubts.some((other) => other !== own && other.has(doubt))),
    );
    // With no better copy, one bad entry must not cost all the others.
    if (ownDoubts.every(Boolean)) return copies;
    for (const [index, { path }] of copies.entries()) if (ownDoubts[index]) this.complain(path, ownDoubts[index]);
    return copies.filter((_, index) => !ownDoubts[index]);
  }

  private async writeCopies(content: T): Promise<void> {
    await makeFolder(dirname(this.stem));
    const found = await Promise.all(this.paths.map((path) => this.serialAt(path)));
    const serial = 1 + Math.max(this.last?.serial ?? 0, ...found.map((each) => (typeof each === "number" ? each : 0)));
    const text = `${JSON.stringify({ version: FILE_VERSION, serial, ...content }, null, 2)}\n`;
    const places = this.paths.filter((_, index) => found[index] !== "notOurs").slice(0, COPIES);
    if (places.length === 0) throw new Error("all of its files are damaged; delete them");
    for (const path of places) {
      await replace(path, text);
      this.last = { text, serial, content };
    }
    // A spare copy that stayed behind would outrank a backup that is put back later.
    for (const [index, path] of this.paths.entries())
      if (typeof found[index] === "number" && !places.includes(path)) await remove(path);
  }

  /** A file that we cannot read may hold all that someone has, so it is never overwritten. */
  private async serialAt(path: string): Promise<number | "free" | "notOurs"> {
    const known = this.last;
    try {
      const text = await readText(path);
      if (text === known?.text) return known.serial;
      const { serial, content } = this.decode(path, text);
      const accepted = new Set(known && this.format.doubtsOf?.(known.content));
      const doubt = this.format.doubtsOf?.(content).find((each) => !accepted.has(each));
      if (doubt) throw new Error(doubt);
      return serial;
    } catch (error) {
      if (isMissing(error)) return "free";
      this.complain(path, error);
      return "notOurs";
    }
  }

  private decode(path: string, text: string): Copy<T> {
    let content: unknown;
    try {
      content = JSON.parse(text.replace(/^\uFEFF/, ""));
    } catch {
      throw new Error(text.length === 0 ? "it is empty" : "it is damaged");
    }
    if (!isRecord(content)) throw new Error("it is damaged");
    if (content.version !== FILE_VERSION)
      throw new Error(`it has format version ${quote(content.version)}, and this release reads ${FILE_VERSION}`);
    const serial = Number.isSafeInteger(content.serial) ? Number(content.serial) : 0;
    return { path, text, serial, content: this.format.parse(content) };
  }

  private complain(path: string, error: unknown): void {
    const cause = messageOf(error).replace(/\.$/, "");
    this.host.report(
      mayPass(error)
        ? `${path} cannot be read just now: ${cause}.`
        : `${path} cannot be used: ${cause}. It is left as it is, and the last good copy is used.`,
    );
  }
}
