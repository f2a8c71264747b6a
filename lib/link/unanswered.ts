import type { Frame } from "../protocol/frame";
import type { Request } from "./request";

const LONGEST_LIST = 32;
/** An outage leaves a long run of equal probes, and each one kept can cost an exchange later. */
const LONGEST_RUN = 4;

/** Whether an answer to one is as good as an answer to the other: a resend, or the same read again. */
export const interchangeable = (a: Request, b: Request): boolean =>
  a === b || (a.kind !== "write" && a.bytes.equals(b.bytes));

/** The requests that went unanswered and whose replies may still come, oldest first, by address. */
export class Unanswered {
  private readonly byAddress = new Map<number, Request[]>();

  add(request: Request): void {
    const pending = this.byAddress.get(request.address) ?? [];
    const run = pending.slice(-LONGEST_RUN);
    if (run.length === LONGEST_RUN && run.every((other) => interchangeable(other, request))) return;
    this.byAddress.set(request.address, [...pending, request].slice(-LONGEST_LIST));
  }

  has(address: number): boolean {
    return this.byAddress.has(address);
  }

  clear(address: number): void {
    this.byAddress.delete(address);
  }

  /** Whether a reply to anything other than this request may still come. */
  hasOtherThan(request: Request): boolean {
    return this.byAddress.get(request.address)?.some((other) => !interchangeable(other, request)) ?? false;
  }

  couldClaim(frame: Frame): boolean {
    for (const pending of this.byAddress.values()) if (pending.some((request) => request.accepts?.(frame))) return true;
    return false;
  }

  /** Gives a frame to the oldest request that it could answer. Requests before that one will get no reply now. */
  claim(frame: Frame): Request | undefined {
    for (const [address, pending] of this.byAddress) {
      const index = pending.findIndex((request) => request.accepts?.(frame));
      if (index < 0) continue;
      const claimant = pending.splice(0, index + 1).pop();
      if (pending.length === 0) this.byAddress.delete(address);
      return claimant;
    }
    return undefined;
  }
}
