import type { Purpose } from "../devices/session";
import type { Wanted } from "../unit/wanted";
import type { TransactionOptions } from "./transaction";

export interface SessionOptions extends TransactionOptions {
  /** The arrival number of its message. */
  arrival: number;
  isScene?: boolean;
  isContinuing?: boolean;
  /** A step of a ramp that a later one will overwrite. */
  isPassing?: boolean;
}

/** What a turn on the line is for. */
export class TurnPurpose implements Purpose {
  readonly isScene: boolean;
  readonly isPoll: boolean;
  readonly isContinuing: boolean;
  readonly isInGroup: boolean;
  /** It is a held blackout, or a step of its fade. */
  readonly isUrgent: boolean;
  readonly arrival: number;

  constructor(
    private readonly wanted: Wanted,
    options: SessionOptions,
  ) {
    this.isScene = options.isScene === true;
    this.isPoll = options.isPoll === true;
    this.isContinuing = options.isContinuing === true;
    this.isInGroup = options.coordination !== undefined;
    this.isUrgent = options.isUrgent === true;
    this.arrival = options.arrival;
  }

  get isOvertaken(): boolean {
    return !this.isUrgent && this.wanted.isOvertaken(this.arrival);
  }

  get isBlackWanted(): boolean {
    return this.wanted.isBlack;
  }

  get isLookGuarded(): boolean {
    return this.wanted.isGuarded;
  }
}
