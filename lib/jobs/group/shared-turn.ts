import type { Write } from "../../devices/device";
import { Delay } from "../../exchange/delay";
import { wireTimeMs } from "../../link/wire-time";
import type { LineContext } from "../context";

/** Lets the units act on a frame before they are read or written again. */
const SETTLE_MS = 30;

/** Lets the members on one line use it one at a time, and sends their visible frames back to back. */
export class SharedTurn {
  private isHeld = false;
  private readonly waiting: { mayGo(): boolean; go(): void }[] = [];
  private readonly delay = new Delay();

  constructor(private readonly context: LineContext) {}

  async use<T>(mayGo: () => boolean, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((go) => {
      this.waiting.push({ mayGo, go });
      this.advance();
    });
    try {
      return await work();
    } finally {
      this.isHeld = false;
      this.advance();
    }
  }

  /** Gives the line to the first that may have it. */
  advance(): void {
    const index = this.isHeld ? -1 : this.waiting.findIndex((waiter) => waiter.mayGo());
    if (index < 0) return;
    this.isHeld = true;
    this.waiting.splice(index, 1)[0]?.go();
  }

  /** Resolves to each write's frame, when the wire is free again and the units have done what they were told. */
  fire(writes: readonly Write[], mayBroadcast: boolean): Promise<Buffer[]> {
    const { line, timing, baudRate } = this.context;
    const framesOf = (toAll: boolean): Buffer[] => writes.map((write) => write.withoutAnswer?.(toAll) ?? write.bytes);
    const toAll = framesOf(true);
    const isOneFrame = mayBroadcast && toAll.every((frame) => toAll[0]?.equals(frame));
    const frames = isOneFrame ? toAll : framesOf(false);
    return this.use(
      () => true,
      async () => {
        let freeAt = line.idleSince;
        for (const frame of isOneFrame ? frames.slice(0, 1) : frames) {
          if (timing.gap > 0) await this.delay.wait(freeAt + timing.gap - performance.now());
          line.send(frame);
          freeAt = Math.max(freeAt, performance.now()) + wireTimeMs(frame.length, baudRate);
        }
        const workMs = Math.max(SETTLE_MS, timing.gap, ...writes.map((write) => write.extraMs ?? 0));
        await this.delay.wait(freeAt + workMs - performance.now());
        return frames;
      },
    );
  }

  stop(): void {
    this.delay.cancel();
  }
}
