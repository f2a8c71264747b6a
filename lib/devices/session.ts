// All that a driver sees of the core: the session that it is given, and the writes that it hands in.
import type { Reading } from "../link/other-clients";
import type { Request } from "../link/request";
import type { Frame } from "../protocol/frame";
import type { Value, Values } from "../values/value";

/** Where a visible write stands in its message. The units of a group go through these together. */
export enum Stage {
  Before,
  Switch,
  After,
  Last,
}

/** A request that changes the unit, with the means to find out what became of it if no answer comes. */
export interface Write extends Request {
  /** Its command byte or register. That a unit obeys in silence is learned for each. */
  operation: number;
  /** Absent where the audience does not see it. */
  stage?: Stage;
  /** The same frame asking for no answer: to this unit, or to all on the line. Only where units share one. */
  withoutAnswer?(toAll: boolean): Buffer;
  /** Reads the unit. Undefined where that cannot tell. */
  isInForce?(): Promise<boolean | undefined>;
  /** What an error adds when it provably had no effect. */
  withoutEffect?: string;
  /** Its acknowledgement does not say what was written, so on a shared line it may be another controller's. */
  hasAnonymousReply?: boolean;
  /** It must not go out any more: a blackout or an emergency has gone ahead of its message. */
  isOvertaken?: () => boolean;
  /** It only prepares the next write, whose fate shows its own. */
  isPrerequisite?: boolean;
  /** The unit may refuse it only because it is still working on the write before. */
  mayMeetBusyUnit?: boolean;
  /** After a refusal: whether the unit says that it was busy, once it no longer is. Undefined where it says nothing. */
  wasBusy?(): Promise<boolean | undefined>;
}

export interface Written {
  /** `sent`: the unit neither answered nor showed what became of it. */
  effect: "done" | "refused" | "sent";
  /** Absent where the unit was silent. */
  reply?: Frame;
}

/** What a turn on the line is for. */
export interface Purpose {
  readonly isScene: boolean;
  readonly isPoll: boolean;
  /** A later step of a ramp, whose prerequisites are in place. */
  readonly isContinuing: boolean;
  /** Other units wait for this one, so a surprise has to be found before the first write. */
  readonly isInGroup: boolean;
  /** A later blackout has gone ahead of it. */
  readonly isOvertaken: boolean;
  /** A blackout was asked for and has not been lifted, whether or not the unit can tell. */
  readonly isBlackWanted: boolean;
  /** Some of the look would be put back on a wall that has started again, so it is worth finding out. */
  readonly isLookGuarded: boolean;
}

/** For a driver whose replies may be another's, or whose unit may be busy. */
export interface LineAccess {
  /** Replies to another controller have been coming in. */
  readonly isShared: boolean;
  readonly lastReading: Reading;
  /** Counts the bytes that have come in and were part of no frame. */
  readonly junkBytes: number;
  /** A reply went missing, or the link or the unit had to be waited for. */
  readonly hadTrouble: boolean;
  isBehind(barrier: Request): boolean;
  /** Lets a moment pass because the unit is busy. The message may start again from the top. */
  waitForUnit(ms?: number): Promise<void>;
  /** Lets a moment pass, and keeps the line. */
  pause(ms: number): Promise<void>;
}

/** For a driver that saves itself reads. */
export interface Readings {
  /** Changes whenever the state does. It equals nothing while a reading is not believed. */
  readonly version: number;
  /** Reads the pages that hold these keys, unless they were read within the last second. */
  readFresh(keys: readonly string[]): Promise<void>;
}

/** What goes into the message's result, or into the log. */
export interface Report {
  /** Some write was neither answered nor shown, so the message is only `sent`. */
  readonly isUnconfirmed: boolean;
  addSet(values: Values): void;
  addData(data: Values): void;
  /** The unit has only said that a write arrived. The state keeps the value, and the message is `sent`. */
  noteOnlyReceived(): void;
  /** A part of the wall has started again, and lacks these keys. */
  partCameBack(keys: readonly string[]): void;
  warn(text: string): void;
}

/** A driver's view of one message, or one poll, while it has the line. */
export interface Session {
  readonly state: Readonly<Values>;
  /** No answer will come: it is a broadcast, or the unit never answers. */
  readonly isOneWay: boolean;
  /** Throws TIMEOUT where no answer comes. */
  ask(request: Request): Promise<Frame>;
  /** Reads back before it resends or gives up. Throws TIMEOUT where the unit is gone, or the write was lost. */
  write(write: Write): Promise<Written>;
  /** Reads the pages that hold these keys, unless this session has them already. */
  read(keys: readonly string[]): Promise<void>;
  /** Reads these keys although the session has read them before. */
  readAgain(keys: readonly string[]): Promise<void>;
  /** Whether this session has heard the key's value, or its absence, from the unit itself. */
  hasRead(key: string): boolean;
  /** Reads the unit anew, and says whether it has these values. Undefined where they cannot be read. */
  shows(values: Values): Promise<boolean | undefined>;
  /** False where a scene asks for what the unit is known to show already. */
  needs(name: string, value: Value): boolean;
  /** Marks the pages that hold these keys as out of date. */
  recheck(keys: readonly string[]): void;
  /** Updates the state; undefined means no longer known. */
  learn(values: Values): void;

  readonly purpose: Purpose;
  readonly line: LineAccess;
  readonly readings: Readings;
  readonly report: Report;
}
