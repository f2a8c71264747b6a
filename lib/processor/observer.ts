// What a unit tells whoever keeps its history. Each call comes while the line is waiting, so it should only take a note.
import type { RestoreOutcome } from "../jobs/restore/restorer";
import type { Result, Work } from "../jobs/work";

export type { RestoreOutcome };

export interface UnitObserver {
  messageSent(work: Work, by: string, result: Promise<Result>): void;
  /** A broadcast has gone out on its line, and may have changed anything. */
  broadcastSent(): void;
  /** A check is changing its picture, and will put it back. */
  checkStarted(): void;
  restoreEnded(outcome: RestoreOutcome): void;
  stateChanged(): void;
  /** While this is true, a poll that finds nothing new counts as a change too. */
  readonly awaitsReading: boolean;
}
