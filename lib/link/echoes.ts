import type { Frame } from "../protocol/frame";

/** A group's frames to a whole chain may all be on their way back. */
const MOST_AWAITED = 256;

/** One reply ahead of its echo may be another controller's. */
const REPLIES_TO_DOUBT = 2;
const MOST_READS_AWAITED = 4;

interface Sent {
  bytes: Buffer;
  isWrite: boolean;
}

/** Knows whether the line returns what we send, as some adapters do. An echo looks just like an acknowledgement. */
export class Echoes {
  /** Undefined until the line has shown it. */
  arePresent: boolean | undefined;

  private awaited: Sent[] = [];
  private repliesWithoutEcho = 0;
  /** What has come in since the test frame went out. */
  private sinceTest: Buffer | undefined;

  /** `testFrame` is one that a unit ignores, for a family whose every reply could be an echo. */
  constructor(readonly testFrame: Buffer | undefined) {}

  get needTest(): boolean {
    return this.testFrame !== undefined && this.arePresent === undefined;
  }

  sent(bytes: Buffer, isWrite: boolean): void {
    if (this.awaited.push({ bytes, isWrite }) > MOST_AWAITED) this.awaited.shift();
  }

  couldBe({ wire }: Frame): boolean {
    // Comparing one byte here saves a call into Node for most frames.
    const last = wire.length - 1;
    return this.awaited.some(({ bytes }) => bytes[last] === wire[last] && bytes.equals(wire));
  }

  isRead({ wire }: Frame): boolean {
    return this.awaited.some(({ bytes, isWrite }) => !isWrite && bytes.equals(wire));
  }

  /** Echoes keep their order, so those before this one are lost. A read that comes back and answers nothing is proof. */
  take({ wire }: Frame, answersNothing: boolean): void {
    const taken = this.awaited.splice(0, this.awaited.findIndex(({ bytes }) => bytes.equals(wire)) + 1);
    if (answersNothing && taken.at(-1)?.isWrite === false) this.seen();
  }

  /** `wasAlone` where no byte came before the reply: a garbled echo is no proof that there are none. */
  replied(sawEcho: boolean, wasAlone: boolean): void {
    if (sawEcho) this.seen();
    else if (wasAlone && (!this.arePresent || ++this.repliesWithoutEcho >= REPLIES_TO_DOUBT)) this.arePresent = false;
    // If the reply was another controller's, the echo of a read may still come, and put that right.
    if (sawEcho) this.clear();
    if (sawEcho || this.arePresent) return;
    if (this.awaited.some(({ isWrite }) => isWrite)) this.awaited = this.awaited.filter(({ isWrite }) => !isWrite);
    while (this.awaited.length > MOST_READS_AWAITED) this.awaited.shift();
  }

  clear(): void {
    this.awaited = [];
  }

  startTest(): void {
    this.sinceTest = Buffer.alloc(0);
  }

  /** Whether this chunk completes the echo of the test frame. */
  endsTest(chunk: Buffer): boolean {
    if (!this.sinceTest || !this.testFrame) return false;
    const bytes = Buffer.concat([this.sinceTest, chunk]);
    const isBack = bytes.includes(this.testFrame);
    this.sinceTest = isBack ? undefined : bytes.subarray(-this.testFrame.length);
    if (isBack) this.seen();
    return isBack;
  }

  /** Someone may have changed the cabling, so where that can be tested it is tested again. */
  retest(): void {
    if (this.testFrame) this.arePresent = undefined;
  }

  reset(): void {
    this.arePresent = this.sinceTest = undefined;
    this.clear();
  }

  private seen(): void {
    this.arePresent = true;
    this.repliesWithoutEcho = 0;
  }
}
