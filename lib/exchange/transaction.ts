import { closed, LedError } from "../errors";
import type { Outcome, Request } from "../link/request";
import { silenceOf, SILENCES } from "../link/silence";
import { shown } from "../link/traffic";
import type { Frame } from "../protocol/frame";
import type { UnitState } from "../unit/unit-state";
import { unknown } from "../values/value";
import type { ExchangeContext } from "./context";
import { Delay } from "./delay";

const BUSY_PAUSE_MS = 100;
/** How long a dead unit may hold a line that live ones share. */
const DEAD_UNIT_TIMEOUT_MS = 250;
const LEAST_WAIT_FOR_LINK_MS = 1000;
/** Two frames' time at 9600 baud: a broadcast has no answer to pace it. */
const BROADCAST_PAUSE_MS = 30;

/** Thrown to give the line back and start again later. Only while nothing has taken effect. */
export class Requeue extends Error {
  constructor(readonly ms: number) {
    super("later");
  }
}

export interface TransactionOptions {
  deadline: number;
  isPoll?: boolean;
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

  constructor(
    protected readonly context: ExchangeContext,
    private readonly options: TransactionOptions,
  ) {}

  /** Starts a turn on the line. */
  begin(): void {
    this.exchanges = 0;
  }

  /** No further frame is sent. */
  stop(): void {
    this.delay.cancel();
  }

  async ask(request: Request): Promise<Frame | undefined> {
    let repeatedForAmbiguity = false;
    for (let timesSent = 1; ; timesSent++) {
      const outcome = await this.exchange(request, timesSent);
      if (!outcome.miss) return outcome.reply;
      this.hadTrouble = true;
      if (request.affects) this.invalidate(request.affects);
      if (outcome.miss === "yielded" || (outcome.miss === "broken" && this.mayStartAgain)) throw new Requeue(0);
      if (outcome.miss === "ambiguous" && request.resend && !repeatedForAmbiguity) {
        repeatedForAmbiguity = true;
        timesSent--;
        continue;
      }
      if (!this.willResend(request, timesSent)) throw this.timeout(request, outcome);
      await this.delay.wait((request.resendAfterMs ?? 0) - outcome.ms);
      if (!(await this.isLinkBack()) || this.isLate) throw this.timeout(request, outcome);
    }
  }

  mayResend(timesSent: number): boolean {
    return timesSent <= this.context.timing.retries && !this.isLate && !this.holdsUpOthers;
  }

  isBehind(barrier: Request): boolean {
    return this.context.line.isBehind(barrier);
  }

  async waitForUnit(): Promise<void> {
    this.hadTrouble = true;
    if (!this.committed) throw new Requeue(BUSY_PAUSE_MS);
    if (this.isLate) throw new LedError("EXPIRED", "The unit stayed busy until the message expired.");
    await this.delay.wait(BUSY_PAUSE_MS);
  }

  protected get unit(): UnitState {
    return this.context.unit;
  }

  protected outdate(keys: readonly string[]): void {
    const pages = this.unit.plan.pagesWith(keys);
    this.unit.plan.outdate(pages);
    if (pages.length > 0) this.context.events.outdated();
  }

  /** It is dead, on a line where others are alive. */
  private get holdsUpOthers(): boolean {
    return this.unit.health.status === "offline" && this.context.hasLiveUnit();
  }

  private get isLate(): boolean {
    return performance.now() >= this.options.deadline;
  }

  private get mayStartAgain(): boolean {
    return !this.committed && !this.options.isPoll && this.frames.length === 0;
  }

  private invalidate(keys: readonly string[]): void {
    this.unit.learn(unknown(keys));
    this.outdate(keys);
  }

  /** Whether silence is to be expected, so that the request deserves neither the full timeout nor a resend. */
  private mayGoUnanswered(request: Request): boolean {
    return (
      request.kind !== "write" && !request.reported && (request.optional === true || this.unit.health.mayIgnoreReads)
    );
  }

  private willResend(request: Request, timesSent: number): boolean {
    const isPointless = this.options.isPoll || (this.mayGoUnanswered(request) && this.unit.readsAssumed);
    return request.resend && !isPointless && this.mayResend(timesSent);
  }

  private timeoutFor(request: Request, timesSent: number): number {
    const { timeout, probeTimeout } = this.context.timing;
    if (!request.accepts) return BROADCAST_PAUSE_MS;
    if (this.holdsUpOthers) return Math.min(timeout, DEAD_UNIT_TIMEOUT_MS);
    if (this.mayGoUnanswered(request) || (this.options.isPoll && this.unit.health.status !== "online"))
      return probeTimeout;
    // The time before a resend is allowed is better spent listening.
    const beforeResend = this.willResend(request, timesSent) ? (request.resendAfterMs ?? 0) : 0;
    return Math.max(timeout + (request.extraMs ?? 0), beforeResend);
  }

  private async exchange(request: Request, timesSent: number): Promise<Outcome> {
    const { unit, line, connection, traffic, timing, events } = this.context;
    const isPoll = this.options.isPoll === true;
    if (isPoll && this.exchanges > 0 && this.context.hasUrgentWork()) throw new Requeue(0);
    if (timing.gap > 0) await this.delay.wait(line.idleSince + timing.gap - performance.now());
    if (!connection.isUp) await this.waitForLink();
    if (this.delay.isCancelled) throw closed();
    // A message that began in time is finished, unless faults have made the rest of it stale.
    if (request.kind === "write" && this.isLate && (!this.committed || this.hadTrouble)) {
      throw new LedError("EXPIRED", `${request.label} was not sent: the message expired after ${timing.expiry} ms.`);
    }

    this.exchanges++;
    traffic.sending(request);
    const mayYield = isPoll && (unit.health.status === "offline" || this.mayGoUnanswered(request));
    const pending = line.exchange(request, this.timeoutFor(request, timesSent), mayYield);
    const frame: ReportedFrame | undefined = request.reported
      ? { sent: shown(request.bytes, request.secret) }
      : undefined;
    if (frame) this.frames.push(frame);

    if (mayYield && this.context.hasUrgentWork()) line.preempt();
    const outcome = await pending;

    const { reply } = outcome;
    if (frame && reply) frame.received = shown(reply.wire, request.secret);
    if (request.kind === "write") {
      this.writesSent++;
      this.committed ||= !reply || !request.isRefusal(reply);
    }
    traffic.exchanged(request, outcome, isPoll);
    if (reply) events.heard(request.kind);
    else if (outcome.miss === "silence") events.missed(request, outcome);
    return outcome;
  }

  private async waitForLink(): Promise<void> {
    if (this.mayStartAgain) throw new Requeue(0);
    this.hadTrouble = true;
    if (this.options.isPoll || !(await this.isLinkBack())) {
      throw new LedError("TIMEOUT", `The link broke: ${this.context.connection.fault?.message ?? "it was closed."}`);
    }
  }

  private async isLinkBack(): Promise<boolean> {
    const { connection, timing } = this.context;
    if (connection.isUp || this.mayStartAgain) return true;
    await connection.wait(
      Math.min(Math.max(timing.timeout, LEAST_WAIT_FOR_LINK_MS), this.options.deadline - performance.now()),
    );
    return connection.isUp;
  }

  private timeout(request: Request, outcome: Outcome): LedError {
    const { summary, remedy } = SILENCES[silenceOf(request, outcome)];
    const fault = outcome.miss === "broken" ? this.context.connection.fault : undefined;
    const cause =
      outcome.miss === "broken"
        ? `the link broke. ${fault?.message ?? ""}`
        : `${summary} in ${Math.round(outcome.ms)} ms. ${remedy}`;
    const effect =
      request.kind === "write" ? " It may have taken effect." : this.writesSent === 0 ? " No setting was sent." : "";
    return new LedError("TIMEOUT", `${request.label}: ${cause.trim()}${effect}`);
  }
}
