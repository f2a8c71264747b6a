import type { Write } from "../../devices/session";
import { obstacleOn } from "../../exchange/clearance";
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

  constructor(
    private readonly context: LineContext,
    private readonly isUrgent: boolean,
  ) {}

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
  fire(writes: readonly Write[], mayBroadcast: boolean): Promise<(Buffer | undefined)[]> {
    const { context, delay, isUrgent } = this;
    const { line, timing, baudRate } = context;
    // These frames ask for no answer, so an urgent one need not wait for a fade to end.
    const obstacle = (): Promise<void> | undefined =>
      isUrgent && line.isWaitingLong && timing.gap === 0 ? undefined : obstacleOn(context, delay, isUrgent);
    const frameOf = (write: Write, toAll: boolean): Buffer => write.withoutAnswer?.(toAll) ?? write.bytes;
    const send = async (): Promise<(Buffer | undefined)[]> => {
      const frames: (Buffer | undefined)[] = [];
      for (const write of writes) {
        if (frames.length === 0 || timing.gap > 0) for (let wait = obstacle(); wait; wait = obstacle()) await wait;
        const isForAll =
          mayBroadcast &&
          frames.length === 0 &&
          writes.every((other) => !other.isOvertaken?.() && frameOf(other, true).equals(frameOf(write, true)));
        const frame = write.isOvertaken?.() || delay.isCancelled ? undefined : frameOf(write, isForAll);
        frames.push(...(isForAll ? writes.map(() => frame) : [frame]));
        if (!frame) continue;
        line.send(frame);
        line.sendingUntil = Math.max(line.sendingUntil, performance.now()) + wireTimeMs(frame.length, baudRate);
        if (isForAll) break;
      }
      const workMs = Math.max(SETTLE_MS, timing.gap, ...writes.map((write) => write.extraMs ?? 0));
      await delay.wait(line.sendingUntil + workMs - performance.now());
      return frames;
    };
    return this.use(() => true, send);
  }

  stop(): void {
    this.delay.cancel();
  }
}
