// A small JSON file that outlasts a power cut, a bad SD card and a later release's format.
import { readFileSync } from "node:fs";
import { mkdir, open, readFile, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { messageOf } from "../errors";
import { quote } from "../values/text";
import { isRecord } from "../values/value";

export const FILE_VERSION = 1;

/** The file, its copy, and the places that those move on to while an unreadable file holds theirs. */
const PLACES = ["", ".copy", ...Array.from({ length: 8 }, (_, index) => `.copy${index + 2}`)];
const COPIES = 2;

const REASONS: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk is full",
  EROFS: "the disk is read-only",
  EACCES: "there is no permission to write",
  EPERM: "there is no permission to write",
};

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";
const isMissing = (error: unknown): boolean => ["ENOENT", "ENOTDIR"].includes(codeOf(error));

/** Written beside its place and then renamed, so that a cut leaves the old file or the new. */
async function replace(path: string, text: string): Promise<void> {
  const draft = `${path}.tmp`;
  try {
    const file = await open(draft, "w", 0o600);
    await file
      .writeFile(text)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}

/** Makes a rename last. Windows cannot open a folder, and does not need to. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r").catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

export class SafeFile<T extends object> {
  private writing: Promise<unknown> = Promise.resolve();
  /** What the disk is known to hold. */
  private text: string | undefined;

  /** `parse` throws for content that it cannot take whole. `stem` is the path without its ending. */
  constructor(
    private readonly stem: string,
    private readonly parse: (content: Record<string, unknown>) => T,
    private readonly report: (problem: string) => void,
    /** Why nothing may be written, if so. */
    private readonly ban?: string,
  ) {}

  /** The first copy that can be read. */
  read(): T | undefined {
    for (const [index, path] of this.paths.entries()) {
      try {
        const content = this.decode(readFileSync(path, "utf8"));
        this.text = this.encode(content);
        return content;
      } catch (error) {
        if (!isMissing(error)) this.complain(path, error);
        else if (index >= COPIES) break;
      }
    }
    return undefined;
  }

  /** Resolves once it is on the disk, or else to the reason why it is not. What is there already is not written. */
  write(content: T): Promise<string | undefined> {
    const text = this.encode(content);
    const written = this.writing.then(async () => {
      if (text === this.text || this.ban) return this.ban;
      try {
        await this.writeCopies(text);
        this.text = text;
      } catch (error) {
        return `${REASONS[codeOf(error)] ?? messageOf(error)} (${dirname(this.stem)})`;
      }
    });
    this.writing = written;
    return written;
  }

  /** Resolves when the writes that have begun have ended. */
  async settled(): Promise<void> {
    await this.writing;
  }

  private get paths(): string[] {
    return PLACES.map((place) => `${this.stem}${place}.json`);
  }

  private async writeCopies(text: string): Promise<void> {
    const folder = dirname(this.stem);
    this.text = undefined;
    if (await mkdir(folder, { recursive: true })) await syncFolder(dirname(folder));
    let copies = 0;
    for (const path of this.paths) {
      if (!(await this.isOurs(path))) continue;
      await replace(path, text);
      await syncFolder(folder);
      if (++copies === COPIES) return;
    }
    if (copies === 0) throw new Error("all of its files are damaged; delete them");
  }

  /** A file that we cannot read may hold all that someone has, so it is never overwritten. */
  private async isOurs(path: string): Promise<boolean> {
    try {
      return Boolean(this.decode(await readFile(path, "utf8")));
    } catch (error) {
      if (!isMissing(error)) this.complain(path, error);
      return isMissing(error);
    }
  }

  private encode(content: T): string {
    return `${JSON.stringify({ version: FILE_VERSION, ...content }, null, 2)}\n`;
  }

  private decode(text: string): T {
    let content: unknown;
    try {
      content = JSON.parse(text.replace(/^\uFEFF/, ""));
    } catch {
      throw new Error(text.length === 0 ? "it is empty" : "it is damaged");
    }
    if (!isRecord(content)) throw new Error("it is damaged");
    if (content.version !== FILE_VERSION)
      throw new Error(`it has format version ${quote(content.version)}, and this release reads ${FILE_VERSION}`);
    return this.parse(content);
  }

  private complain(path: string, error: unknown): void {
    this.report(`${path} cannot be used: ${messageOf(error)}. It is left as it is, and the last good copy is used.`);
  }
}
