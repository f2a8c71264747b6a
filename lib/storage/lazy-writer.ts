import type { SafeFile } from "./safe-file";

/** Short enough to be within five seconds of the wall, and long enough to spare an SD card a slider's values. */
const DELAY_MS = 3000;

/** One at a time, so that a venue's worth of them leaves Node's few file threads to the captures. */
let queue: Promise<unknown> = Promise.resolve();

/** Writes a file a little after its content may have changed. */
export class LazyWriter<T extends object> {
  private timer: NodeJS.Timeout | undefined;
  private written: Promise<unknown> = Promise.resolve();

  /** `content` gives undefined while there is nothing to keep. */
  constructor(
    private readonly file: SafeFile<T>,
    private readonly content: () => T | undefined,
    private readonly report: (reason: string) => void,
  ) {}

  touch(): void {
    this.timer ??= setTimeout(() => void this.flush(), DELAY_MS).unref();
  }

  /** Resolves when all that was touched has been written, or has failed to be. */
  async flush(): Promise<void> {
    if (this.timer) this.written = queue = queue.then(() => this.write());
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.written;
  }

  private async write(): Promise<void> {
    const content = this.content();
    const reason = content && (await this.file.write(content));
    if (reason) this.report(reason);
  }
}
