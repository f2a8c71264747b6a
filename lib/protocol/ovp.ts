import { type Decoder, type Frame, xor } from "./frame";

const START = 0xa5;
const END = 0x5a;
const PREAMBLE = [START, START, START];
const LONGEST_FRAME = 4096;
const LONGEST_PREAMBLE = 16;

const isEscape = (byte: number): boolean => byte === START + 1 || byte === END + 1;

export function encodeOvp(body: readonly number[]): Buffer {
  const wire = [...PREAMBLE];
  for (const byte of [...body, xor(body)]) {
    if (byte === START || byte === END) wire.push(byte + 1, 0x02);
    else if (isEscape(byte)) wire.push(byte, 0x01);
    else wire.push(byte);
  }
  return Buffer.from([...wire, END]);
}

function unescape(escaped: readonly number[]): number[] | undefined {
  const bytes: number[] = [];
  let escape: number | undefined;
  for (const byte of escaped) {
    if (escape !== undefined) {
      if (byte !== 0x01 && byte !== 0x02) return undefined;
      bytes.push(byte === 0x02 ? escape - 1 : escape);
      escape = undefined;
    } else if (isEscape(byte)) escape = byte;
    else bytes.push(byte);
  }
  return escape === undefined ? bytes : undefined;
}

export class OvpDecoder implements Decoder {
  private starts = 0;
  private escaped: number[] = [];

  push(chunk: Buffer): Frame[] {
    const frames: Frame[] = [];
    for (const byte of chunk) {
      if (byte === START) {
        if (this.escaped.length > 0) this.reset();
        this.starts = Math.min(this.starts + 1, LONGEST_PREAMBLE);
      } else if (byte === END) {
        const frame = this.finish();
        if (frame) frames.push(frame);
        this.reset();
      } else if (this.starts > 0 && this.escaped.push(byte) > LONGEST_FRAME) {
        this.reset();
      }
    }
    return frames;
  }

  reset(): void {
    this.starts = 0;
    this.escaped = [];
  }

  private finish(): Frame | undefined {
    const bytes = unescape(this.escaped);
    if (!bytes || bytes.length < 2 || xor(bytes) !== 0) return undefined;
    const wire = Buffer.from([...Array<number>(this.starts).fill(START), ...this.escaped, END]);
    return { wire, body: Buffer.from(bytes.slice(0, -1)) };
  }
}
