/** What can go wrong with one exchange. */
export interface Fault {
  kind: "loseRequest" | "loseReply" | "late" | "junk" | "split" | "halves" | "double" | "corrupt" | "truncate";
  /** Picks the request; without it, the next one. */
  when?: (body: Buffer) => boolean;
  /** For `late`: how late. For `halves`: how far apart. */
  ms?: number;
  /** For `junk`: what goes ahead of the reply. */
  bytes?: number[];
}

/** Bytes to send, after a pause. */
export interface Piece {
  bytes: Buffer;
  afterMs: number;
}

export function piecesOf(reply: Buffer, afterMs: number, fault: Fault | undefined): Piece[] {
  const whole = (...parts: Uint8Array[]): Piece[] => [{ bytes: Buffer.concat(parts), afterMs }];
  switch (fault?.kind) {
    case "loseReply":
      return [];
    case "late":
      return [{ bytes: reply, afterMs: afterMs + (fault.ms ?? 0) }];
    case "junk":
      return whole(Buffer.from(fault.bytes ?? reply.subarray(0, 1)), reply);
    case "split":
      return Array.from(reply, (byte, index) => ({ bytes: Buffer.of(byte), afterMs: index === 0 ? afterMs : 1 }));
    case "halves":
      return [
        { bytes: reply.subarray(0, 6), afterMs },
        { bytes: reply.subarray(6), afterMs: fault.ms ?? 0 },
      ];
    case "double":
      return whole(reply, reply);
    case "corrupt":
      return whole(reply.map((byte, index) => (index === reply.length - 3 ? byte ^ 0x10 : byte)));
    case "truncate":
      return whole(reply.subarray(0, -1));
    default:
      return [{ bytes: reply, afterMs }];
  }
}
