// Lines that are only ever appended, in numbered files of which the oldest go.
import { open, readdir, stat } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { makeFolder, readText, reasonOf, remove, syncFolder } from "./disk";
import type { FileHost } from "./safe-file";

/** Small enough to be read without holding up a command. */
export const FILE_BYTES = 256 * 1024;
export const MOST_FILES = 128;
/** What is kept while nothing can be written. */
const MOST_WAITING = 2000;
const WRITE_DELAY_MS = 500;
const RETRY_MS = 10_000;
const NEWLINE = 0x0a;

/** Adds text to a file, and gives its new size. A line that a power cut has torn is ended first, so it costs no other. */
async function append(path: string, text: string): Promise<number> {
  const file = await open(path, "a+", 0o600);
  try {
    const { size } = await file.stat();
    const isTorn = size > 0 && (await file.read(Buffer.alloc(1), 0, 1, size - 1)).buffer[0] !== NEWLINE;
    const bytes = Buffer.from(isTorn ? `\n${text}` : text);
    try {
      await file.appendFile(bytes);
      await file.sync();
    } catch (error) {
      // All of it is written again later, and must not stand twice.
      await file.truncate(size).catch(() => undefined);
      throw error;
    }
    if (size === 0) await syncFolder(dirname(path));
    return size + bytes.length;
  } finally {
    await file.close();
  }
}

export class LineLog {
  /** The lines that are not on the disk yet, oldest first. */
  private waiting: string[] = [];
  /** The files' numbers, oldest first. Undefined until the folder has been looked at. */
  private numbers: number[] | undefined;
  private lastSize = 0;
  private timer: NodeJS.Timeout | undefined;
  private hasFailed = false;
  private turn: Promise<unknown> = Promise.resolve();

  /** `stem` is the path without its number and ending. Without a `place`, the newest lines are kept in memory. */
  constructor(private readonly place?: { stem: string; host: FileHost }) {}

  add(line: string): void {
    this.waiting.push(line);
    if (this.waiting.length > 2 * MOST_WAITING) this.waiting = this.waiting.slice(-MOST_WAITING);
    this.writeIn(WRITE_DELAY_MS);
  }

  /** Resolves when all lines so far are on the disk, or have failed to be. */
  async flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.inTurn(() => this.write());
  }

  /** All lines, a file's worth at a time. The newest batch comes first, and is in the order in which it was added. */
  async *batches(): AsyncGenerator<string[]> {
    // In turn with the writes, so that no line is both waiting and in the newest file.
    const { newest, older } = await this.inTurn(async () => {
      const [last, ...rest] = (await this.findFiles().catch(() => [])).toReversed();
      return { newest: [...(last === undefined ? [] : await this.linesOf(last)), ...this.waiting], older: rest };
    });
    yield newest;
    for (const number of older) yield await this.linesOf(number);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.turn.then(work);
    this.turn = done;
    return done;
  }

  private writeIn(ms: number): void {
    if (this.place && !this.place.host.ban) this.timer ??= setTimeout(() => void this.flush(), ms).unref();
  }

  private pathOf(number: number): string {
    return `${this.place?.stem}.${number}.jsonl`;
  }

  private async linesOf(number: number): Promise<string[]> {
    return (await readText(this.pathOf(number)).catch(() => "")).split("\n").filter(Boolean);
  }

  private async findFiles(): Promise<number[]> {
    if (this.numbers || !this.place) return this.numbers ?? [];
    const { stem } = this.place;
    const numbers = (await readdir(dirname(stem)))
      .flatMap((name) => (name.startsWith(`${basename(stem)}.`) && /\.(\d+)\.jsonl$/.exec(name)?.[1]) || [])
      .map(Number)
      .sort((a, b) => a - b);
    const last = numbers.at(-1);
    this.lastSize = last === undefined ? 0 : (await stat(this.pathOf(last))).size;
    return (this.numbers = numbers);
  }

  private async write(): Promise<void> {
    if (!this.place || this.place.host.ban || this.waiting.length === 0) return;
    const { stem, host } = this.place;
    const lines = this.waiting.splice(0);
    try {
      await makeFolder(dirname(stem));
      const numbers = await this.findFiles();
      if (numbers.length === 0 || this.lastSize >= FILE_BYTES) {
        numbers.push((numbers.at(-1) ?? 0) + 1);
        this.lastSize = 0;
      }
      for (const number of numbers.splice(0, numbers.length - MOST_FILES)) await remove(this.pathOf(number));
      this.lastSize = await append(this.pathOf(numbers.at(-1) ?? 1), `${lines.join("\n")}\n`);
      if (this.hasFailed) host.noteFailure?.(stem, undefined);
      this.hasFailed = false;
    } catch (error) {
      this.waiting = [...lines, ...this.waiting].slice(-MOST_WAITING);
      this.hasFailed = true;
      host.noteFailure?.(stem, reasonOf(error, stem));
      this.writeIn(RETRY_MS);
    }
  }
}
