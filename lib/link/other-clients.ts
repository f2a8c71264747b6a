import type { Frame } from "../protocol/frame";
import type { Request } from "./request";

/** A stray frame may be a one-off, so it is not held against the line for ever. */
const REMEMBERED_MS = 60_000;

/** The latest answer to a read. It is contested once a second, different frame has come that fits as well. */
export interface Reading {
  isContested: boolean;
}

/** Notices the replies to other controllers, which some adapters give to all their clients. */
export class OtherClients {
  private lastSeen = -Infinity;
  private lastReply: Frame | undefined;
  private readonly readings = new Map<number, Reading & { request: Request; reply: Frame }>();

  get arePresent(): boolean {
    return performance.now() - this.lastSeen < REMEMBERED_MS;
  }

  lastReading(address: number): Reading {
    return this.readings.get(address) ?? { isContested: true };
  }

  replied(request: Request, reply: Frame): void {
    this.lastReply = reply;
    if (request.kind === "read") this.readings.set(request.address, { request, reply, isContested: false });
  }

  /** A frame that answers nothing that we have asked. */
  strayed(frame: Frame): void {
    if (this.lastReply?.wire.equals(frame.wire)) return;
    this.lastSeen = performance.now();
    for (const reading of this.readings.values())
      reading.isContested ||= !reading.reply.wire.equals(frame.wire) && reading.request.accepts?.(frame) === true;
  }
}
