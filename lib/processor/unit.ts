import type { Model } from "../devices/device";
import type { Subscription } from "../jobs/poller";
import type { PendingWork } from "../jobs/pending-work";
import type { Result, Work } from "../jobs/work";
import type { Learnt } from "../unit/hints";
import type { Override } from "../unit/layers/override";
import type { SceneVersion } from "../unit/scene-claims";
import type { Alarm } from "../values/alarms";
import type { Value, Values } from "../values/value";
import type { Loan } from "./loan";

/** What made the state worth another look. */
export type Cause = "command" | "poll" | "link";

export interface ScheduleNews {
  state: Values;
  isClockWrong: boolean;
}

/** One device on a processor's line, as nodes and features see it. */
export interface Unit {
  readonly address: number;
  readonly model: Model;
  readonly isBroadcast: boolean;
  /** It is the broadcast address, or set never to answer, so nothing is known of what it shows. */
  readonly isOneWay: boolean;
  readonly isSimulated: boolean;
  readonly isOnline: boolean;
  /** False while it is being reached for the first time, when either answer would be a guess. */
  readonly isSettled: boolean;
  /** Its look will be recalled when it is back. */
  readonly willRestore: boolean;
  /** Something that is wanted of it has not reached it yet. */
  readonly isOwedAnything: boolean;
  readonly isWatched: boolean;
  /** Why the unit is offline, in a few words; undefined while it is online or being reached for the first time. */
  readonly problem: string | undefined;
  /** The live state, for a quick look. What is handed to a flow is a `snapshot`. */
  readonly values: Readonly<Values>;
  readonly activeScene: string | undefined;
  /** The scene last recalled is no longer active if `isCurrent` says that it has changed or gone. */
  reviewScene(isCurrent: (name: string, version: SceneVersion) => boolean): void;
  snapshot(): Values;
  /** The same, with what will come back in the place of what overrides show. */
  normalSnapshot(): Values;
  /** Those that stand. The one that is on top comes first. */
  readonly overrides: readonly Readonly<Override>[];
  /** Resolves when what is wanted of it is on the disk, or has failed to be. */
  saved(): Promise<void>;
  /** What has been learned of how this unit and its line behave, for the report. */
  traits(): Values;
  /** Restoring does not begin until this has settled, or for a few seconds at most. */
  restoreAfter(news: Promise<unknown>): void;
  /** Puts a schedule into the state, or takes it out. */
  showSchedule(schedule: object, news: ScheduleNews | undefined): void;
  /** A schedule on it does not believe the clock. */
  readonly isClockWrong: boolean;
  readonly alarms: readonly Alarm[];
  /** Puts the alarms that stand into the state. */
  showAlarms(alarms: readonly Alarm[]): void;
  /** A key's value as the unit itself has told it since that time. Undefined while we are still to change it. */
  readingOf(key: string, since: number): Value | undefined;
  /** It is learnt anew, as of a unit that has just been connected. */
  forgetLearnt(): void;
  /** Takes over what a check has learnt of it. */
  adoptLearnt(learnt: Learnt): void;
  /** Nothing is waiting for it, fading or being restored. */
  readonly isIdle: boolean;
  readonly isBlackWanted: boolean;
  /** Holds its messages and polls until the loan ends. It should be idle. */
  lend(): Loan;
  /** Tells its history that a check is changing the picture. */
  noteCheck(): void;
  submit(work: Work, pendingWork: PendingWork): Promise<Result>;
  /** A watched unit is probed while it is offline. Gives the function that stops watching. */
  watch(listener: (cause: Cause) => void): () => void;
  /** Polls it regularly, until the function that it gives is called. */
  poll(subscription: Subscription): () => void;
  /** Resolves when the settings have been read anew, however that went. */
  refresh(): Promise<void>;
  /** Reads the unit, unless it has been polled within `maxAgeMs`. */
  keepFresh(maxAgeMs: number): Promise<void>;
}
