export interface Frame {
  /** The bytes as they crossed the wire. */
  wire: Buffer;
  /** The content, without delimiters, escapes or checksum. */
  body: Buffer;
}

/** Turns a byte stream, cut anywhere, into the frames whose checksum is right. */
export interface Decoder {
  push(chunk: Buffer): Frame[];
  /** Counts the bytes that it has dropped, where its frames have no delimiter to keep junk out of them. */
  readonly dropped?: number;
  /** Forgets a partial frame. */
  reset(): void;
}

export function xor(bytes: Iterable<number>): number {
  let sum = 0;
  for (const byte of bytes) sum ^= byte;
  return sum;
}
