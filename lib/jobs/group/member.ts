import type { Stage, Write } from "../../devices/session";
import { closed, type LedError, notSent } from "../../errors";
import type { Coordination } from "../../exchange/coordination";
import type { Outcome, Request } from "../../link/request";
import type { LineContext } from "../context";
import type { SharedTurn } from "./shared-turn";

/** The longest that the others wait for a unit which has fallen silent. */
const PATIENCE_MS = 240;
/** The same, for a unit whose last request went unanswered already. */
const SHORT_PATIENCE_MS = 90;
/** The longest that they wait for a line which is busy with other messages. */
const LONGEST_WAIT_FOR_LINE_MS = 2000;
/** About one exchange. */
const HURRIED_WAIT_MS = 40;
/** A probe timeout above this says that the link is slow. */
const USUAL_PROBE_TIMEOUT_MS = 1000;

/** Where members wait for each other: before agreeing on steps, after their checks, and at each visible write. */
export const AGREEING = -2;
export const CHECKED = -1;

export interface BarrierWait {
  stage: number;
  write?: Write;
  go(frame?: Buffer | Promise<Buffer | undefined>): void;
}

/** The members of a group on one line. */
export interface LineMembers {
  context: LineContext;
  members: Member[];
  /** Absent where there is only one. */
  turn?: SharedTurn;
}

/** What a member needs of the others. */
export interface Membership {
  advance(): void;
  /** The last stage that they have passed. */
  readonly passed: number;
  /** Why none of them is to take the message. */
  readonly objection: LedError | undefined;
  /** The message goes black, which waits for nobody. */
  readonly isHurried: boolean;
}

/** One unit's way through a group's message. */
export class Member implements Coordination {
  phase: "queued" | "working" | "done" = "queued";
  /** Nobody waits for it any more, and it goes on alone. */
  isLeftBehind = false;
  waiting: BarrierWait | undefined;

  private readonly queuedAt = performance.now();
  private expectedAt = Infinity;
  private isStalled = false;

  constructor(
    readonly lineMembers: LineMembers,
    private readonly group: Membership,
  ) {}

  get isAwaited(): boolean {
    return this.phase !== "done" && !this.isLeftBehind;
  }

  /** When the others stop waiting for it, unless it gives a sign before. */
  get overdueAt(): number {
    const { isHurried } = this.group;
    if (isHurried && (this.isStalled || this.phase === "queued")) return this.queuedAt + HURRIED_WAIT_MS;
    if (this.phase !== "queued") return this.expectedAt - (isHurried ? PATIENCE_MS - SHORT_PATIENCE_MS : 0);
    const { line, connection } = this.lineMembers.context;
    const stuckSince = connection.isUp ? (line.replyDueAt ?? Infinity) : this.queuedAt;
    return Math.min(stuckSince + PATIENCE_MS, this.queuedAt + LONGEST_WAIT_FOR_LINE_MS);
  }

  start(): void {
    if (this.phase === "queued") this.phase = "working";
    this.expectWithin(PATIENCE_MS);
  }

  end(): void {
    this.phase = "done";
    this.waiting?.go();
    this.waiting = undefined;
    this.changed();
  }

  stall(): boolean {
    this.isStalled = true;
    return this.isLeftBehind && this.group.passed >= CHECKED && !this.group.objection;
  }

  leaveBehind(): void {
    this.isLeftBehind = true;
    this.lineMembers.turn?.advance();
  }

  async inTurn(request: Request, timeout: number, exchange: (timeout: number) => Promise<Outcome>): Promise<Outcome> {
    const { turn, members, context } = this.lineMembers;
    const run = async (): Promise<Outcome> => {
      const isSuspect = context.line.isWaitingFor(request.address) && !this.isLeftBehind;
      const patience = (isSuspect ? SHORT_PATIENCE_MS : PATIENCE_MS) + (request.extraMs ?? 0);
      const isSlowLink = this.isLeftBehind && context.timing.probeTimeout > USUAL_PROBE_TIMEOUT_MS;
      this.expectWithin(patience + context.timing.gap);
      const outcome = await exchange(turn && !isSlowLink ? Math.min(timeout, patience) : timeout);
      this.expectWithin(PATIENCE_MS);
      if (turn && outcome.miss && !request.mayBeSilent) {
        this.leaveBehind();
        this.group.advance();
      }
      return outcome;
    };
    if (!turn) return run();
    this.expectedAt = Infinity;
    return turn.use(() => !this.isLeftBehind || !members.some((other) => other.isAwaited), run);
  }

  together(write: Write, stage: Stage): Promise<Buffer | undefined> {
    return this.isLeftBehind ? Promise.resolve(undefined) : this.waitAt(stage, write);
  }

  async waitAt(stage: number, write?: Write): Promise<Buffer | undefined> {
    // Its message has been ended, so this wait would never be released.
    if (this.phase === "done") throw closed();
    this.expectedAt = Infinity;
    const frame = await new Promise<Buffer | undefined>((go) => {
      this.waiting = { stage, write, go };
      this.group.advance();
    });
    if (this.group.objection) throw notSent(this.group.objection.code);
    this.expectWithin(PATIENCE_MS);
    return frame;
  }

  private expectWithin(ms: number): void {
    this.expectedAt = performance.now() + ms;
  }

  private changed(): void {
    this.lineMembers.turn?.advance();
    this.group.advance();
  }
}
