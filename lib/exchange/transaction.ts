import type { Stage, Write } from "../devices/session";
import { closed, LedError, SilenceError } from "../errors";
import type { Grace } from "../link/line";
import type { Outcome, Request } from "../link/request";
import { silenceOf, SILENCES } from "../link/silence";
import { shown } from "../link/traffic";
import type { Frame } from "../protocol/frame";
import { obstacleOn } from "./clearance";
import type { ExchangeContext } from "./context";
import type { Coordination } from "./coordination";
import { Delay } from "./delay";

const BUSY_PAUSE_MS = 100;
/** How long a dead unit may hold a line that live ones share. */
const DEAD_UNIT_TIMEOUT_MS = 250;
const LEAST_WAIT_FOR_LINK_MS = 1000;

/** A poll that is likely to be answered is waited for by a command, but not for long by a group. */
const LIKELY_ANSWER: Grace = { group: 200 };
export const UNLIKELY_ANSWER: Grace = { command: 400, group: 200 };
const DEAD_UNIT: Grace = { command: 400, group: 35 };

/** Thrown to give the line back and start again later. Only while nothing has taken effect. */
export class Requeue extends Error {
  constructor(readonly ms: number) {
    super("later");
  }
}

/** Thrown in place of a write that would light a wall which has been blacked out meanwhile. */
export class Overtaken extends Requeue {
  constructor() {
    super(0);
  }
}

export interface TransactionOptions {
  deadline: number;
  isPoll?: boolean;
  isUrgent?: boolean;
  coordination?: Coordination;
}

export interface ReportedFrame {
  sent: string;
  received?: string;
}

/** Carries the requests of one message or poll to the line, and decides how long to wait and what to send again. */
export class Transaction {
  readonly frames: ReportedFrame[] = [];
  writesSent = 0;
  hadTrouble = false;

  /** A write has been accepted or left unanswered, so the message can no longer start again. */
  private committed = false;
  private exchanges = 0;
  private readonly delay = new Delay();
  private deadline: number;

  constructor(
    private readonly context: ExchangeContext,
    private readonly options: TransactionOptions,
  ) {
    this.deadline = options.deadline;
  }

  /** Starts a turn on the line. */
  begin(): void {
    this.exchanges = 0;
  }

  /** Gives it a whole expiry from now. */
  renewDeadline(): void {
    this.deadline = performance.now() + this.context.timing.expiry;
  }

  /** No further frame is sent. */
  stop(): void {
    this.delay.cancel();
  }

  /** A read, resent as often as is allowed. */
  async ask(request: Request): Promise<Frame> {
    let repeatedForAmbiguity = false;
    for (let timesSent = 1; ; timesSent++) {
      const outcome = await this.exchange(request, this.timeoutFor(request));
      if (outcome.reply) return outcome.reply;
      this.hadTrouble = true;
      if (outcome.miss === "yielded" || (outcome.miss === "broken" && this.mayStartAgain)) throw new Requeue(0);
      if (outcome.miss === "ambiguous" && !repeatedForAmbiguity) {
        repeatedForAmbiguity = true;
        timesSent--;
        continue;
      }
      const isPointless = this.options.isPoll || (this.mayGoUnanswered(request) && this.context.unit.readsAssumed);
      if (isPointless || !this.mayResend(timesSent) || !(await this.isLinkBack()) || this.isLate)
        throw this.timeout(request, outcome);
    }
  }

  get isLate(): boolean {
    return performance.now() >= this.deadline;
  }

  mayResend(timesSent: number): boolean {
    return timesSent <= this.context.timing.retries && !this.isLate && !this.holdsUpOthers;
  }

  /** Keeps the line. */
  wait(ms: number): Promise<void> {
    return this.delay.wait(ms);
  }

  async waitForUnit(ms = BUSY_PAUSE_MS): Promise<void> {
    this.hadTrouble = true;
    const isAlone = this.options.coordination?.stall() ?? true;
    if (!this.committed && isAlone) throw new Requeue(ms);
    if (this.isLate) throw new LedError("EXPIRED", "The unit stayed busy until the message expired.");
    await this.wait(ms);
  }

  timeoutFor(request: Request): number {
    const { timing, unit } = this.context;
    if (this.holdsUpOthers) return Math.min(timing.timeout, DEAD_UNIT_TIMEOUT_MS);
    if (this.mayGoUnanswered(request) || (this.options.isPoll && unit.health.status !== "online"))
      return timing.probeTimeout;
    return timing.timeout + (request.extraMs ?? 0);
  }

  /** One request, sent once. */
  exchange(request: Request, timeout: number): Promise<Outcome> {
    const { coordination } = this.options;
    return coordination
      ? coordination.inTurn(request, timeout, (limit) => this.send(request, limit))
      : this.send(request, timeout);
  }

  /** Waits for the rest of the group, if there is one. Says whether the group has sent the write. */
  async sendTogether(write: Write, stage: Stage): Promise<boolean> {
    this.checkMaySend(write);
    const bytes = await this.options.coordination?.together(write, stage);
    if (!bytes) return false;
    const request = { ...write, bytes };
    this.report(request);
    this.writesSent++;
    this.committed = true;
    this.context.traffic.exchanged(request, { heard: Buffer.alloc(0), ms: 0 }, false);
    return true;
  }

  private async send(request: Request, timeout: number): Promise<Outcome> {
    const { unit, line, connection, traffic, events } = this.context;
    const isPoll = this.options.isPoll === true;
    if (isPoll && this.exchanges > 0 && this.context.queue.hasCommandWaiting()) throw new Requeue(0);
    const isUrgent = this.options.isUrgent === true;
    // A unit may well obey during its fade. The frame goes again afterwards, for its answer.
    const early = isUrgent && line.isWaitingLong ? (request as Partial<Write>).withoutAnswer?.(false) : undefined;
    if (early) line.send(early);
    for (;;) {
      const obstacle = obstacleOn(this.context, this.delay, isUrgent);
      if (obstacle) await obstacle;
      else if (connection.isUp || this.delay.isCancelled) break;
      else await this.waitForLink();
    }
    this.checkMaySend(request);

    this.exchanges++;
    traffic.sending(request);
    if (request.kind === "write") unit.writes.wasSent();
    const grace = !isPoll
      ? undefined
      : unit.health.status === "offline"
        ? DEAD_UNIT
        : this.mayGoUnanswered(request)
          ? UNLIKELY_ANSWER
          : LIKELY_ANSWER;
    const pending = line.exchange(request, timeout, grace);
    const frame = this.report(request);

    if (grace?.command && this.context.queue.hasCommandWaiting()) line.preempt("command");
    const outcome = await pending;

    const { reply } = outcome;
    if (frame && reply) frame.received = shown(reply.wire, request.secret, request.headerLength);
    if (request.kind === "write") {
      this.writesSent++;
      this.committed ||= !reply || !request.isRefusal(reply);
    }
    traffic.exchanged(request, outcome, isPoll);
    if (reply) events.heard(request.kind);
    else if (outcome.miss === "silence" && !request.mayBeSilent) events.missed(request, outcome);
    return outcome;
  }

  async isLinkBack(): Promise<boolean> {
    const { connection, timing } = this.context;
    if (connection.isUp || this.mayStartAgain) return true;
    await connection.wait(
      Math.min(Math.max(timing.timeout, LEAST_WAIT_FOR_LINK_MS), this.deadline - performance.now()),
    );
    return connection.isUp;
  }

  timeout(request: Request, outcome: Outcome): LedError {
    const effect =
      request.kind === "write" ? " It may have taken effect." : this.writesSent === 0 ? " No setting was sent." : "";
    if (outcome.miss === "broken") {
      const cause = `the link broke. ${this.context.connection.fault?.message ?? ""}`;
      return new LedError("TIMEOUT", `${request.label}: ${cause.trim()}${effect}`);
    }
    const { summary, remedy } = SILENCES[silenceOf(request, outcome)];
    return new SilenceError(`${request.label}: ${summary} in ${Math.round(outcome.ms)} ms. ${remedy}${effect}`);
  }

  private checkMaySend({ kind, label, isOvertaken }: Request & Pick<Write, "isOvertaken">): void {
    if (this.delay.isCancelled) throw closed();
    if (isOvertaken?.()) throw new Overtaken();
    // Once a message has written something it is finished although late, unless trouble has delayed it.
    if (kind === "write" && this.isLate && (!this.committed || this.hadTrouble))
      throw new LedError(
        "EXPIRED",
        `${label} was not sent: the message expired after ${this.context.timing.expiry} ms.`,
      );
  }

  private report({ reported, bytes, secret, headerLength }: Request): ReportedFrame | undefined {
    if (!reported) return undefined;
    const frame = { sent: shown(bytes, secret, headerLength) };
    this.frames.push(frame);
    return frame;
  }

  /** It is dead, on a line where others are alive. */
  private get holdsUpOthers(): boolean {
    return this.context.unit.health.status === "offline" && this.context.hasLiveUnit();
  }

  private get mayStartAgain(): boolean {
    return !this.committed && !this.options.isPoll && !this.options.coordination && this.frames.length === 0;
  }

  /** Whether silence is to be expected, so that the request deserves neither the full timeout nor a resend. */
  private mayGoUnanswered({ kind, reported, optional }: Request): boolean {
    return kind !== "write" && !reported && (optional === true || this.context.unit.health.mayIgnoreReads);
  }

  private async waitForLink(): Promise<void> {
    if (this.mayStartAgain) throw new Requeue(0);
    this.hadTrouble = true;
    if (this.options.isPoll || !(await this.isLinkBack()))
      throw new LedError("TIMEOUT", `The link broke: ${this.context.connection.fault?.message ?? "it was closed."}`);
  }
}
