import type { Purpose } from "../devices/session";
import { nextArrival } from "../unit/arrival";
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
  /** It is a step of a ramp that a later one will overwrite. */
  readonly isPassing: boolean;
  private ownArrival: number;
  /** The version of the layers that its writes were planned under. */
  private plannedUnder: number;

  constructor(
    private readonly wanted: Wanted,
    options: SessionOptions,
  ) {
    this.isScene = options.isScene === true;
    this.isPoll = options.isPoll === true;
    this.isContinuing = options.isContinuing === true;
    this.isInGroup = options.coordination !== undefined;
    this.isUrgent = options.isUrgent === true;
    this.isPassing = options.isPassing === true;
    this.ownArrival = options.arrival;
    this.plannedUnder = wanted.layers.version;
  }

  get arrival(): number {
    return this.ownArrival;
  }

  /** An override has started or ended since its writes were planned. */
  get isOutdated(): boolean {
    return this.plannedUnder !== this.wanted.layers.version;
  }

  notePlanned(): void {
    this.plannedUnder = this.wanted.layers.version;
  }

  /** For a turn that writes what is wanted now, which has every blackout so far in it. */
  catchUp(): void {
    this.ownArrival = nextArrival();
    this.notePlanned();
  }

  get isOvertaken(): boolean {
    return !this.isUrgent && this.wanted.isOvertaken(this.arrival);
  }

  /** A ramp's step that has waited through an outage is old, and would show before the look is restored. */
  get isLeftToRestoring(): boolean {
    return this.isPassing && this.wanted.hasBeenAway;
  }

  get isBlackWanted(): boolean {
    return this.wanted.isBlackToShow;
  }

  get isLookGuarded(): boolean {
    return this.wanted.isGuarded;
  }
}
