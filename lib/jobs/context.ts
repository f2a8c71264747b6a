import type { Driver } from "../devices/device";
import type { Timing } from "../exchange/context";
import type { SessionOptions } from "../exchange/purpose";
import type { UnitSession } from "../exchange/session";
import type { LinkStatus } from "../link/connection";
import type { Line } from "../link/line";
import type { Queue } from "../link/queue";
import type { UnitState } from "../unit/unit-state";
import type { Entrance } from "./entrance";
import type { Missed } from "./missed";
import type { Work } from "./work";

/** What work needs of the line that its unit is on. */
export interface LineContext {
  queue: Queue;
  line: Line;
  connection: LinkStatus;
  timing: Timing;
  baudRate: number;
  isRunning(): boolean;
  units(): UnitState[];
  contexts(): UnitContext[];
  loans: Set<UnitLoan>;
}

/** A unit that is being checked. It hears of every message on its line, since some of them end the check. */
export interface UnitLoan {
  messageCame(unitWork: UnitWork): void;
}

/** A fade to black that is held, or has something waiting behind it. Later messages wait for it too. */
export interface Fade {
  endsAt: number;
  /** Nothing waits behind it, so a message that lifts the blackout may fade back up at once. */
  isBare: boolean;
  /** Goes black now. */
  hurry(): void;
}

/** What work needs of its unit. */
export interface UnitContext {
  unit: UnitState;
  driver: Driver;
  link: LineContext;
  entrance: Entrance;
  /** Absent for the broadcast address. */
  missed?: Missed;
  fade?: Fade;
  /** It is back from an outage, but has refused an attempt to restore its look. */
  isStarting?: boolean;
  /** It is being checked, and so is neither polled nor restored. */
  isLent?: boolean;
  isOnline(): boolean;
  openSession(options: SessionOptions): UnitSession;
  turnEnded(wrote: boolean): void;
}

/** What a message asks of one of its units. */
export interface UnitWork {
  context: UnitContext;
  work: Work;
}

/** The units that a message reaches: all on the line, for the broadcast address. */
export function unitsReachedBy(context: UnitContext): UnitContext[] {
  return context.unit.isBroadcast ? context.link.contexts().filter((each) => each !== context) : [context];
}

/** It is owed its look, and is back or has not been asked yet. */
export function isBeingRestored({ unit: { wanted, health } }: UnitContext): boolean {
  return wanted.needsRestore && health.status !== "offline";
}

/** It is being restored, and that may take long. */
export function isSlowToRestore(context: UnitContext): boolean {
  const { model, known } = context.unit;
  return isBeingRestored(context) && (context.isStarting ?? model.isBusy?.(known.values) === true);
}
