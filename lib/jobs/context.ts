import type { Driver } from "../devices/device";
import type { LedError } from "../errors";
import type { Coordination } from "../exchange/coordination";
import type { SessionOptions, UnitSession } from "../exchange/session";
import type { LinkStatus } from "../link/connection";
import type { Queue } from "../link/queue";
import type { UnitState } from "../unit/unit-state";
import type { AskedValues } from "../values/relative";
import type { Ramp } from "./ramp";
import type { Sender } from "./sender";
import type { Result, Work } from "./work";

/** What carrying out a message needs of its unit. */
export interface Target {
  unit: UnitState;
  driver: Driver;
  /** Ends the running ramps of these levels. */
  cancelRamps(names: readonly string[]): void;
}

/** What work needs to wait for its turn and to take it. */
export interface QueueContext {
  unit: UnitState;
  queue: Queue;
  connection: LinkStatus;
  expiry: number;
  isRunning(): boolean;
  openSession(options: SessionOptions): UnitSession;
}

export interface MessageContext extends Target, QueueContext {
  ramps: Set<Ramp>;
  submit(work: Work, sender: Sender): Promise<Result>;
  turnEnded(wrote: boolean): void;
}

export interface PollContext extends QueueContext {
  isOnline(): boolean;
  isWatched(): boolean;
  roundEnded(): void;
}

/** What a message to one unit has to do with the others of its group. */
export interface GroupPart {
  coordination: Coordination;
  /** The message with its steps and toggles worked out for the whole group. */
  agree(session: UnitSession, asked: AskedValues): Promise<AskedValues>;
  /** Resolves when every unit has found that it can take the message, and throws if one cannot. */
  checked(): Promise<void>;
  /** Whether the group's clock will drive this message's ramps. */
  joinRamps(): boolean;
  ended(error?: LedError): void;
}
