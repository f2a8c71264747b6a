import type { Stage, Write } from "../devices/session";
import type { Outcome, Request } from "../link/request";

/** A session's part in a message to several units. */
export interface Coordination {
  /** Its unit is busy. Says whether the others have gone on without it, so that it may give the line back. */
  stall(): boolean;
  /** Runs one exchange when the units that share the line let it, with a timeout that does not hold them up. */
  inTurn(request: Request, timeout: number, exchange: (timeout: number) => Promise<Outcome>): Promise<Outcome>;
  /**
   * Resolves when all the units have come as far. Gives the frame if that has been sent, back to back with the others'
   * and asking for no answer; otherwise the session sends it, at once.
   */
  together(write: Write, stage: Stage): Promise<Buffer | undefined>;
}
