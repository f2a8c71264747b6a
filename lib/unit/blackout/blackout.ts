import { darknessOf } from "../../commands/blackout";
import type { Model } from "../../devices/device";
import type { Values } from "../../values/value";
import type { Known } from "../known";
import type { UnderWay } from "../under-way";
import { BlackoutOrder } from "./order";
import { type BlackoutEvent, nextPhase, type Phase } from "./phase";

/** A unit's blackout, as plain data. */
export interface BlackoutData {
  phase: Phase;
  /** For a blackout that is made of levels: those that lifting it brings back. */
  levels: Values;
  /** It is from before a restart of Node-RED, and neither the unit nor a message has borne it out since. */
  isUnverifiedSinceRestart?: boolean;
}

/** A message's values as the unit needs them, and what they make of the blackout once they are in force. */
export interface Change {
  values: Values;
  isBlack: boolean;
  /** What it changes of the levels that lifting a blackout brings back. */
  levels: Values;
  /** What is kept for when a blackout is lifted, an override ends or the limit rises. */
  held?: Values;
  /** The override that holds some of it. */
  heldBy?: string;
  /** What it sets of the normal look, where layers make that differ from `values`. */
  normal?: Values;
  /** What an overtaken message said of the blackout. It is void, but tells how later overtaken ones were meant. */
  overruled?: { arrival: number; isBlack: boolean };
  /** The levels that an overtaken message would have put on the wall. */
  overtakenLevels?: Values;
}

/** Where a message stands when its turn comes. */
export interface Situation {
  /** The state as it will be when all that was asked before it has been done. */
  view: Values;
  needsRestore: boolean;
  /** A later blackout has gone ahead of it, and has the last word. */
  isOvertaken: boolean;
  /** Had it not been overtaken, it would have found the wall blacked out, and left it so. */
  wouldBeHeld: boolean;
}

/** What the two ways of going black have in common: the phase, and the events that move it. */
export abstract class Blackout {
  readonly order = new BlackoutOrder();

  constructor(
    protected readonly model: Model,
    protected readonly known: Known,
    protected readonly underWay: UnderWay,
    protected readonly data: BlackoutData,
  ) {}

  /** A blackout was asked for and has not been lifted. A level of 0 is not one. */
  get isWanted(): boolean {
    return this.data.phase.name !== "lit";
  }

  /** With `holdBlackout`, and until it is lifted. */
  get isHolding(): boolean {
    return this.isWanted && this.model.holdsBlackout === true;
  }

  /** It is held, and known to be meant: it is put back after an outage even without `restore`. */
  get outlastsOutage(): boolean {
    return this.isHolding && !this.data.isUnverifiedSinceRestart;
  }

  /** It is held, and its fade was cut short. */
  get isUnfinished(): boolean {
    return this.isHolding && this.underWay.isEmpty && this.data.phase.name === "stopped";
  }

  /** The levels that lifting it brings back. */
  abstract get heldLevels(): Values;

  /** It can go black without reading the unit first, since it knows what to come back to. */
  abstract get isReady(): boolean;

  /** `asked` has plain values. If it is overtaken, its own say on the blackout has been taken out. */
  abstract changeFor(asked: Values, situation: Situation): Change;

  /** Before a look is restored. `plain` turns shares into levels. */
  abstract prepareRestore(plain: (levels: Values) => Values): void;

  /** `shown` is what the unit is known to show, with the ends of its ramps. */
  unitRead(shown: Values): void {
    this.verifyBy(shown);
    this.adopt(shown);
  }

  applied({ values, isBlack, levels, overruled, overtakenLevels }: Change): void {
    if (overtakenLevels) this.order.levelsWouldBe(overtakenLevels);
    if (overruled) this.order.add(overruled.arrival, overruled.isBlack);
    this.move(isBlack ? { type: "blackApplied", fades: Boolean(values.transition) } : { type: "liftApplied" });
    this.data.levels = { ...this.data.levels, ...levels };
    this.verifyBy(values);
  }

  /** The unit has answered, and cannot tell. */
  takenOnTrust(): void {
    this.data.isUnverifiedSinceRestart = undefined;
  }

  restored(): void {
    this.move({ type: "restored" });
  }

  protected abstract adopt(shown: Values): void;

  protected move(event: BlackoutEvent): void {
    const { isWanted } = this;
    this.data.phase = nextPhase(this.data.phase, event);
    if (isWanted && !this.isWanted) this.order.lifted();
  }

  private verifyBy(values: Values): void {
    if (darknessOf(this.model, values) !== undefined) this.data.isUnverifiedSinceRestart = undefined;
  }
}
