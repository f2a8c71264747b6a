// NovaStar's frame: 18 bytes of header, data, and a 16-bit sum. All numbers are little-endian.
import type { Decoder, Frame } from "./frame";

export const REQUEST_START = Buffer.of(0x55, 0xaa);
export const REPLY_START = Buffer.of(0xaa, 0x55);
export const AT = {
  status: 2,
  sequence: 3,
  source: 4,
  destination: 5,
  type: 6,
  port: 7,
  index: 8,
  isWrite: 10,
  register: 12,
  length: 16,
  data: 18,
};
/** The longest block that is documented. A header that claims more is junk. */
const MOST_DATA = 256;

const checksumOf = (body: Buffer): number => body.subarray(2).reduce((sum, byte) => sum + byte, 0x5555) & 0xffff;

export function withChecksum(body: Buffer): Buffer {
  const sum = checksumOf(body);
  return Buffer.concat([body, Buffer.of(sum & 0xff, sum >> 8)]);
}

/** A frame's body is all but its checksum. After a bad frame it searches on from the next byte. */
export class NovaStarDecoder implements Decoder {
  private pending: Buffer = Buffer.alloc(0);

  constructor(private readonly start: Buffer) {}

  push(chunk: Buffer): Frame[] {
    const bytes = Buffer.concat([this.pending, chunk]);
    const frames: Frame[] = [];
    // A frame that is still incomplete may be junk, and must not hide a whole one behind it.
    let incomplete: number | undefined;
    let end = 0;
    for (let at = bytes.indexOf(this.start); at >= 0; at = bytes.indexOf(this.start, Math.max(at + 1, end))) {
      const length = this.lengthAt(bytes, at);
      if (length === undefined) continue;
      if (at + length > bytes.length) incomplete ??= at;
      else if (checksumOf(bytes.subarray(at, at + length - 2)) === bytes.readUInt16LE(at + length - 2)) {
        const wire = Buffer.from(bytes.subarray(at, (end = at + length)));
        frames.push({ wire, body: wire.subarray(0, -2) });
        incomplete = undefined;
      }
    }
    this.pending = Buffer.from(bytes.subarray(incomplete ?? Math.max(end, bytes.length - 1)));
    return frames;
  }

  reset(): void {
    this.pending = Buffer.alloc(0);
  }

  /** The least that the frame can have, or undefined where it is none. */
  private lengthAt(bytes: Buffer, at: number): number | undefined {
    if (at + AT.data > bytes.length) return AT.data + 2;
    const isReadRequest = this.start === REQUEST_START && bytes[at + AT.isWrite] === 0;
    const data = isReadRequest ? 0 : bytes.readUInt16LE(at + AT.length);
    return data <= MOST_DATA ? AT.data + data + 2 : undefined;
  }
}
