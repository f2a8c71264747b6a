import type { Frame } from "../protocol/frame";
import type { Request } from "./request";

const LONGEST_LIST = 32;
/** An outage leaves a long run of equal probes, and each one kept can cost an exchange later. */
const LONGEST_RUN = 4;

/** Whether an answer to one is as good as an answer to the other: a resend, or the same read again. */
export const interchangeable = (a: Request, b: Request): boolean =>
  a === b || (a.kind !== "write" && a.bytes.equals(b.bytes));

/** The requests that went unanswered and whose replies may still come, oldest first, by lane. */
export class Arrears {
  private readonly lanes = new Map<number, Request[]>();

  add(request: Request): void {
    const owed = this.lanes.get(request.lane) ?? [];
    const run = owed.slice(-LONGEST_RUN);
    if (run.length === LONGEST_RUN && run.every((other) => interchangeable(other, request))) return;
    this.lanes.set(request.lane, [...owed, request].slice(-LONGEST_LIST));
  }

  clear(lane: number): void {
    this.lanes.delete(lane);
  }

  /** Whether a reply to anything other than this request may still come. */
  hasOtherThan(request: Request): boolean {
    return this.lanes.get(request.lane)?.some((other) => !interchangeable(other, request)) ?? false;
  }

  /** Gives a frame to the oldest request that it could answer. Requests before that one will get no reply now. */
  claim(frame: Frame): Request | undefined {
    for (const [lane, owed] of this.lanes) {
      const index = owed.findIndex((request) => request.accepts?.(frame));
      if (index < 0) continue;
      const claimant = owed.splice(0, index + 1).pop();
      if (owed.length === 0) this.lanes.delete(lane);
      return claimant;
    }
    return undefined;
  }
}
