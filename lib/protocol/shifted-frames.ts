// Junk that looks like a frame's start can pass the checksum together with the first bytes of the real frame behind it.

/** No Buffer, since the editor loads this file too. */
const NOTHING = new Uint8Array();
/** The type and the address. */
const START_LENGTH = 2;

export interface FrameShape {
  length: number;
  /** Whether these bytes, however few, could be the first of a frame. */
  mayStart(bytes: Buffer): boolean;
  isFrame(bytes: Buffer): boolean;
}

/** Learns what a line puts ahead of its frames, and so tells such a shifted frame from a real one. */
export class ShiftedFrames {
  private readonly longestJunk: number;
  /** What came just ahead of the last frame. */
  private junk: Uint8Array = NOTHING;
  private lastFrame: Buffer | undefined;
  /** The latest of the bytes that were dropped since the last frame. */
  private dropped: Uint8Array = NOTHING;

  constructor(private readonly shape: FrameShape) {
    this.longestJunk = shape.length - START_LENGTH;
  }

  reset(): void {
    [this.junk, this.dropped, this.lastFrame] = [NOTHING, NOTHING, undefined];
  }

  noteDropped(bytes: Buffer): void {
    if (bytes.length > 0) this.dropped = Buffer.from(Buffer.concat([this.dropped, bytes]).subarray(-this.longestJunk));
  }

  noteFrame(wire: Buffer): void {
    [this.junk, this.dropped, this.lastFrame] = [this.dropped, NOTHING, wire];
  }

  /** `bytes` begin with what passes for a frame, and end with all that has come so far. */
  isShifted(bytes: Buffer): boolean {
    const { junk, shape } = this;
    for (let length = junk.length; length > 0; length--)
      if (bytes.subarray(0, length).equals(junk.subarray(-length)) && shape.mayStart(bytes.subarray(length)))
        return true;
    return this.endsWithLaterFrame(bytes);
  }

  /** Whether these new bytes show that the last frame was a shifted one. The next is then known for what it is. */
  completesLastFrame(bytes: Buffer): boolean {
    const { lastFrame, dropped, shape } = this;
    if (!lastFrame || dropped.length + bytes.length > this.longestJunk) return false;
    const all = Buffer.concat([lastFrame, dropped, bytes]);
    if (!this.endsWithLaterFrame(all)) return false;
    [this.junk, this.dropped, this.lastFrame] = [all.subarray(0, -shape.length), NOTHING, undefined];
    return true;
  }

  private endsWithLaterFrame(bytes: Buffer): boolean {
    const { shape } = this;
    const extra = bytes.length - shape.length;
    if (extra < 1 || extra > this.longestJunk) return false;
    return shape.isFrame(bytes.subarray(extra)) && !shape.mayStart(bytes.subarray(shape.length));
  }
}
