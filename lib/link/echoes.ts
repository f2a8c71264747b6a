import type { Frame } from "../protocol/frame";

/** A group's frames to a whole chain may all be on their way back. */
const MOST_AWAITED = 256;

/** Knows whether the line returns what we send, as some adapters do. An echo looks just like an acknowledgement. */
export class Echoes {
  /** Undefined until the line has shown it. */
  arePresent: boolean | undefined;

  private awaited: Buffer[] = [];
  /** What has come in since the test frame went out. */
  private sinceTest: Buffer | undefined;

  /** `testFrame` is one that a unit ignores, for a family whose every reply could be an echo. */
  constructor(readonly testFrame: Buffer | undefined) {}

  get needTest(): boolean {
    return this.testFrame !== undefined && this.arePresent === undefined;
  }

  sent(bytes: Buffer): void {
    if (this.awaited.push(bytes) > MOST_AWAITED) this.awaited.shift();
  }

  couldBe({ wire }: Frame): boolean {
    return this.awaited.some((bytes) => bytes.equals(wire));
  }

  /** Echoes keep their order, so those before this one are lost. */
  take({ wire }: Frame): void {
    this.awaited.splice(0, this.awaited.findIndex((bytes) => bytes.equals(wire)) + 1);
  }

  /** A reply has come, so no echo is still on its way. */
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
    if (isBack) this.arePresent = true;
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
}
