import type { Question } from "../devices/device";
import { closed, LedError } from "../errors";
import type { Outcome } from "../link/request";
import type { Frame } from "../protocol/frame";
import { unknown } from "../values/value";
import { Pauses } from "./pauses";
import { SILENCES, silenceOf } from "./silence";
import { shown } from "./traffic";
import type { Unit } from "./unit";

const BUSY_PAUSE_MS = 100;
/** How long a dead unit may hold a line that live ones share. */
const DEAD_UNIT_TIMEOUT_MS = 250;
const LEAST_WAIT_FOR_LINK_MS = 1000;
/** Two frames' time at 9600 baud: a broadcast has no answer to pace it. */
const BROADCAST_PAUSE_MS = 30;

/** Thrown to give the line back and start again later. Only while nothing has taken effect. */
export class Later extends Error {
  constructor(readonly ms: number) {
    super("later");
  }
}

export interface CourierOptions {
  deadline: number;
  isPoll?: boolean;
}

export interface ReportedFrame {
  sent: string;
  received?: string;
}

/** Carries the questions of one message or poll to the line, and decides how long to wait and what to send again. */
export class Courier {
  readonly frames: ReportedFrame[] = [];
  writesSent = 0;
  hadTrouble = false;

  /** A write has been accepted or left unanswered, so the message can no longer start again. */
  private committed = false;
  private exchanges = 0;
  private readonly pauses = new Pauses();

  constructor(
    protected readonly unit: Unit,
    private readonly options: CourierOptions,
  ) {}

  /** Starts a turn on the line. */
  begin(): void {
    this.exchanges = 0;
  }

  /** No further frame is sent. */
  stop(): void {
    this.pauses.end();
  }

  async ask(question: Question): Promise<Frame | undefined> {
    let repeatedForDoubt = false;
    for (let timesSent = 1; ; timesSent++) {
      const outcome = await this.exchange(question, timesSent);
      if (!outcome.miss) return outcome.reply;
      this.hadTrouble = true;
      if (question.affects) this.doubt(question.affects);
      if (outcome.miss === "yielded" || (outcome.miss === "broken" && this.mayStartAgain)) throw new Later(0);
      if (outcome.miss === "doubt" && question.resend && !repeatedForDoubt) {
        repeatedForDoubt = true;
        timesSent--;
        continue;
      }
      if (!this.willResend(question, timesSent)) throw this.timeout(question, outcome);
      await this.pauses.wait((question.resendAfterMs ?? 0) - outcome.ms);
      if (!(await this.isLinkBack()) || this.isLate) throw this.timeout(question, outcome);
    }
  }

  mayResend(timesSent: number): boolean {
    return timesSent <= this.unit.processor.settings.retries && !this.isLate && !this.unit.holdsUpOthers;
  }

  isBehind(barrier: Question): boolean {
    return this.unit.processor.line.isBehind(barrier);
  }

  async waitForUnit(): Promise<void> {
    this.hadTrouble = true;
    if (!this.committed) throw new Later(BUSY_PAUSE_MS);
    if (this.isLate) throw new LedError("EXPIRED", "The unit stayed busy until the message expired.");
    await this.pauses.wait(BUSY_PAUSE_MS);
  }

  private get isLate(): boolean {
    return performance.now() >= this.options.deadline;
  }

  private get mayStartAgain(): boolean {
    return !this.committed && !this.options.isPoll && this.frames.length === 0;
  }

  private doubt(keys: readonly string[]): void {
    this.unit.learn(unknown(keys));
    this.unit.outdate(keys);
  }

  /** Whether silence is to be expected, so that the question deserves neither the full timeout nor a resend. */
  private isLongShot(question: Question): boolean {
    return (
      question.kind !== "write" && !question.reported && (question.optional === true || this.unit.health.mayIgnoreReads)
    );
  }

  private willResend(question: Question, timesSent: number): boolean {
    const isPointless = this.options.isPoll || (this.isLongShot(question) && this.unit.processor.device.readsAssumed);
    return question.resend && !isPointless && this.mayResend(timesSent);
  }

  private timeoutFor(question: Question, timesSent: number): number {
    const { timeout, probeTimeout } = this.unit.processor.settings;
    if (!question.accepts) return BROADCAST_PAUSE_MS;
    if (this.unit.holdsUpOthers) return Math.min(timeout, DEAD_UNIT_TIMEOUT_MS);
    if (this.isLongShot(question) || (this.options.isPoll && !this.unit.isOnline)) return probeTimeout;
    // The time before a resend is allowed is better spent listening.
    const beforeResend = this.willResend(question, timesSent) ? (question.resendAfterMs ?? 0) : 0;
    return Math.max(timeout + (question.extraMs ?? 0), beforeResend);
  }

  private async exchange(question: Question, timesSent: number): Promise<Outcome> {
    const { unit } = this;
    const { line, queue, traffic, settings } = unit.processor;
    const isPoll = this.options.isPoll === true;
    if (isPoll && this.exchanges > 0 && queue.hasUrgentWork()) throw new Later(0);
    if (settings.gap > 0) await this.pauses.wait(line.idleSince + settings.gap - performance.now());
    if (!unit.processor.connection.isUp) await this.waitForLink();
    if (this.pauses.areEnded) throw closed();
    // A message that began in time is finished, unless faults have made the rest of it stale.
    if (question.kind === "write" && this.isLate && (!this.committed || this.hadTrouble)) {
      throw new LedError("EXPIRED", `${question.label} was not sent: the message expired after ${settings.expiry} ms.`);
    }

    this.exchanges++;
    traffic.sending(question);
    const mayYield = isPoll && (unit.health.status === "offline" || this.isLongShot(question));
    const pending = line.exchange(question, this.timeoutFor(question, timesSent), mayYield);
    const frame: ReportedFrame | undefined = question.reported
      ? { sent: shown(question.bytes, question.secret) }
      : undefined;
    if (frame) this.frames.push(frame);

    if (mayYield && queue.hasUrgentWork()) line.hurry();
    const outcome = await pending;

    const { reply } = outcome;
    if (frame && reply) frame.received = shown(reply.wire, question.secret);
    if (question.kind === "write") {
      this.writesSent++;
      this.committed ||= !reply || !question.isRefusal(reply);
    }
    traffic.exchanged(question, outcome, isPoll);
    if (reply) unit.heard(question.kind);
    else if (outcome.miss === "silence") unit.missed(question, outcome);
    return outcome;
  }

  private async waitForLink(): Promise<void> {
    if (this.mayStartAgain) throw new Later(0);
    this.hadTrouble = true;
    if (this.options.isPoll || !(await this.isLinkBack())) {
      throw new LedError(
        "TIMEOUT",
        `The link broke: ${this.unit.processor.connection.fault?.message ?? "it was closed."}`,
      );
    }
  }

  private async isLinkBack(): Promise<boolean> {
    const { connection, settings } = this.unit.processor;
    if (connection.isUp || this.mayStartAgain) return true;
    await connection.wait(
      Math.min(Math.max(settings.timeout, LEAST_WAIT_FOR_LINK_MS), this.options.deadline - performance.now()),
    );
    return connection.isUp;
  }

  private timeout(question: Question, outcome: Outcome): LedError {
    const { summary, remedy } = SILENCES[silenceOf(question, outcome)];
    const fault = outcome.miss === "broken" ? this.unit.processor.connection.fault : undefined;
    const cause =
      outcome.miss === "broken"
        ? `the link broke. ${fault?.message ?? ""}`
        : `${summary} in ${Math.round(outcome.ms)} ms. ${remedy}`;
    const effect =
      question.kind === "write" ? " It may have taken effect." : this.writesSent === 0 ? " No setting was sent." : "";
    return new LedError("TIMEOUT", `${question.label}: ${cause.trim()}${effect}`);
  }
}
