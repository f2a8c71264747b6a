import { type Decoder, type Frame, xor } from "./frame";
import { ShiftedFrames } from "./shifted-frames";

/** The 13-byte family: type, address, command, nine parameters, checksum. */
export const FRAME_LENGTH = 13;
export const PARAMETER_COUNT = 9;
/** Set in the command byte to ask for an acknowledgement. */
export const ANSWER_BIT = 0x80;

const BODY_LENGTH = FRAME_LENGTH - 1;
/** After this, a partial frame gives way to a whole one. */
const QUIET_GAP_MS = 250;

export type Checksum = "xor" | "fixed";

export function encodeThirteen(
  type: number,
  address: number,
  content: readonly number[],
  checksum: Checksum = "xor",
): Buffer {
  const wire = Buffer.from([type, address, ...content, ...Array<number>(BODY_LENGTH - 1 - content.length).fill(0)]);
  wire[BODY_LENGTH] = checksum === "xor" ? xor(wire) : type;
  return wire;
}

export class ThirteenDecoder implements Decoder {
  dropped = 0;
  private rest: Buffer | undefined;
  private restSince = 0;
  private readonly shifts = new ShiftedFrames({
    length: FRAME_LENGTH,
    mayStart: (bytes) => bytes[0] === this.type && (bytes[1] === undefined || this.expects(bytes[1])),
    isFrame: (bytes) => this.isFrame(bytes),
  });

  /** With no delimiter, junk can pass for a frame; `expects` narrows that to the addresses in use. */
  constructor(
    private readonly type: number,
    private readonly expects: (address: number) => boolean = () => true,
  ) {}

  push(chunk: Buffer): Frame[] {
    const now = performance.now();
    const startsAfresh = (): boolean =>
      now - this.restSince > QUIET_GAP_MS && this.isFrame(chunk.subarray(0, FRAME_LENGTH));
    const bytes = this.rest && !startsAfresh() ? Buffer.concat([this.rest, chunk]) : chunk;
    const frames: Frame[] = [];
    let end = this.shifts.completesLastFrame(bytes) ? bytes.length : 0;
    let start = bytes.indexOf(this.type, end);
    while (start >= 0 && start + FRAME_LENGTH <= bytes.length) {
      // Most chunks are one whole frame, and a view of a buffer costs more than checking it.
      const onwards = start === 0 ? bytes : bytes.subarray(start);
      const candidate = onwards.length === FRAME_LENGTH ? onwards : onwards.subarray(0, FRAME_LENGTH);
      const valid = this.isFrame(candidate) && !this.shifts.isShifted(onwards);
      if (valid) {
        // A copy, so that a kept frame does not keep the transport's whole read buffer.
        const wire = Buffer.from(candidate);
        frames.push({ wire, body: wire.subarray(0, BODY_LENGTH) });
        if (start > end) this.shifts.noteDropped(bytes.subarray(end, start));
        this.shifts.noteFrame(wire);
        end = start + FRAME_LENGTH;
      }
      start = bytes.indexOf(this.type, start + (valid ? FRAME_LENGTH : 1));
    }
    if (end < bytes.length) this.shifts.noteDropped(bytes.subarray(end, start < 0 ? undefined : start));
    const rest = start < 0 ? undefined : Buffer.from(bytes.subarray(start));
    this.dropped += (this.rest?.length ?? 0) + chunk.length - frames.length * FRAME_LENGTH - (rest?.length ?? 0);
    this.rest = rest;
    this.restSince = now;
    return frames;
  }

  reset(): void {
    this.rest = undefined;
    this.shifts.reset();
  }

  private isFrame(bytes: Buffer): boolean {
    if (bytes.length < FRAME_LENGTH || bytes[0] !== this.type) return false;
    return (xor(bytes) === 0 || bytes[BODY_LENGTH] === this.type) && this.expects(bytes.readUInt8(1));
  }
}
