import type { Write, Written } from "../devices/session";
import { hasCode, NoEffectError } from "../errors";
import type { Outcome } from "../link/request";
import type { Frame } from "../protocol/frame";
import type { ExchangeContext } from "./context";
import type { Transaction } from "./transaction";

/** Two frames' time at 9600 baud: a broadcast has no answer to pace it. */
const BROADCAST_PAUSE_MS = 30;
/** Room for an answer after all, and for the unit to act before it is read or written again. */
const SILENT_WAIT_MS = 50;
/** How long after a write a unit that cannot say so may still be busy. */
const BUSY_WINDOW_MS = 250;
const FIRST_BUSY_PAUSE_MS = 30;
/** More than a write and a read take at 9600 baud. */
const LATE_STATUS_MS = 75;

/** What a writer needs of its session. */
export interface ReadBack {
  /** These keys are no longer known. */
  invalidate(keys: readonly string[]): void;
  /** Throws if the unit should answer a read, and does not. */
  readSignOfLife(): Promise<void>;
}

/** Sends one write and finds out what became of it. Silence is not failure, and a refusal may only mean "not yet". */
export class Writer {
  private timesSent = 0;
  private refusals = 0;
  private repeatedForAmbiguity = false;
  private sentAt = 0;

  constructor(
    private readonly context: ExchangeContext,
    private readonly transaction: Transaction,
    private readonly readBack: ReadBack,
    private readonly write: Write,
  ) {}

  async run(): Promise<Written> {
    const { write, transaction } = this;
    const { unit } = this.context;
    if (!write.accepts) {
      const pause = unit.isBroadcast ? BROADCAST_PAUSE_MS : SILENT_WAIT_MS + (write.extraMs ?? 0);
      const outcome = await transaction.exchange(write, pause);
      if (outcome.miss) throw transaction.timeout(write, outcome);
      return { effect: "sent" };
    }
    for (;;) {
      const outcome = await this.send();
      const { reply } = outcome;
      const isDoubtful = write.hasAnonymousReply && this.context.line.otherClients.arePresent;
      const isOwn = reply && (!isDoubtful || write.isRefusal(reply) || (await this.isInForce(outcome)) !== false);
      const written = isOwn ? this.answered(reply) : await this.unanswered(outcome);
      if (!written || (written.reply && written.effect === "refused" && (await this.wasTooEarly()))) continue;
      if (written.effect !== "refused") unit.writes.lastTakenAt = performance.now();
      return written;
    }
  }

  /** The write has gone out with a group's, asking for no answer. Reads the unit, and repairs it if it missed it. */
  async checkSent(isPassing: boolean): Promise<Written> {
    const { write, transaction } = this;
    const { writes } = this.context.unit;
    if (!write.accepts) return { effect: "sent" };
    writes.lastTakenAt = performance.now();
    if (isPassing) return { effect: "done" };
    const outcome: Outcome = { miss: "silence", heard: Buffer.alloc(0), ms: transaction.timeoutFor(write) };
    this.sentAt = performance.now();
    this.readBack.invalidate(write.affects ?? []);
    let isInForce = await this.isInForce(outcome);
    if (!isInForce && !write.resend) {
      // A write such as TAKE must not happen twice, so the unit gets its full timeout before we look again.
      await transaction.wait(this.sentAt + transaction.timeoutFor(write) - performance.now());
      isInForce = await this.isInForce(outcome);
    }
    if (isInForce) return { effect: "done" };
    if (isInForce === undefined && !write.resend) throw transaction.timeout(write, outcome);
    return this.run();
  }

  private send(): Promise<Outcome> {
    const { write, transaction } = this;
    write.mayBeSilent = this.context.unit.writes.isSilent(write.operation);
    this.sentAt = performance.now();
    this.timesSent++;
    return transaction.exchange(
      write,
      write.mayBeSilent ? SILENT_WAIT_MS + (write.extraMs ?? 0) : transaction.timeoutFor(write),
    );
  }

  private answered(reply: Frame): Written {
    this.context.unit.writes.wasAnswered(this.write.operation);
    return { effect: this.write.isRefusal(reply) ? "refused" : "done", reply };
  }

  /** Undefined where it is to be sent again. */
  private async unanswered(outcome: Outcome): Promise<Written | undefined> {
    const { write, transaction } = this;
    const { line, unit } = this.context;
    this.readBack.invalidate(write.affects ?? []);
    if (outcome.miss === "ambiguous" && write.resend && !this.repeatedForAmbiguity) {
      transaction.hadTrouble = this.repeatedForAmbiguity = true;
      this.timesSent--;
      return undefined;
    }

    let isInForce = await this.isInForce(outcome);
    let late = line.takeLateReply(write);
    if (isInForce === false && write.mayBeSilent && !late) {
      // The short wait is no proof that the unit has finished.
      await transaction.wait(this.sentAt + transaction.timeoutFor(write) - performance.now());
      isInForce = await this.isInForce(outcome);
      late = line.takeLateReply(write);
    }
    if (late) return this.answered(late);

    const wasIgnored = outcome.miss === "silence" && unit.health.lastHeard > this.sentAt;
    if (wasIgnored && isInForce !== false) unit.writes.wasSilent(write.operation, isInForce === true);
    const isTrait = (wasIgnored || write.mayBeSilent === true) && unit.writes.isSilent(write.operation);
    transaction.hadTrouble ||= !isTrait || isInForce === false;
    if (isInForce) return { effect: "done" };
    if (isInForce === undefined && write.mayBeSilent) return { effect: "sent" };
    if ((write.resend || isInForce === false) && transaction.mayResend(this.timesSent)) {
      await transaction.wait(this.sentAt + (write.resendAfterMs ?? 0) - performance.now());
      if (!transaction.isLate) return undefined;
    }
    return this.giveUp(outcome, isInForce, isTrait);
  }

  private giveUp(outcome: Outcome, isInForce: false | undefined, isTrait: boolean): Written {
    const { write } = this;
    if (isInForce === undefined) {
      if (isTrait) return { effect: "sent" };
      if (!write.isPrerequisite || outcome.miss !== "silence") throw this.transaction.timeout(write, outcome);
      this.context.unit.writes.wasSilent(write.operation, true);
      return { effect: "sent" };
    }
    // A unit that never answers this write has no other way to say no.
    if (isTrait || (write.isPrerequisite && !this.context.unit.writes.hasBeenAnswered(write.operation)))
      return { effect: "refused" };
    const detail = write.withoutEffect ?? "Check the cable.";
    throw new NoEffectError(`${write.label} was not answered, and did not happen. ${detail}`);
  }

  /** Whether the write is in force. Throws if the unit cannot be read, since it may still be working on the write. */
  private async isInForce(outcome: Outcome): Promise<boolean | undefined> {
    const { write, transaction } = this;
    if (!(await transaction.isLinkBack())) throw transaction.timeout(write, outcome);
    try {
      const isInForce = await write.isInForce?.();
      if (isInForce === undefined && this.context.unit.health.lastHeard <= this.sentAt)
        await this.readBack.readSignOfLife();
      return isInForce;
    } catch (error) {
      throw hasCode(error, "CLOSED") ? error : transaction.timeout(write, outcome);
    }
  }

  /** Whether a refusal may be due to a busy unit. If so, it has been waited for. */
  private async wasTooEarly(): Promise<boolean> {
    const { write, transaction } = this;
    const idleAt = this.context.unit.writes.lastTakenAt + BUSY_WINDOW_MS;
    this.timesSent--;
    const wasBusy = await write.wasBusy?.();
    // On a shared line the status may be read too late to show that the unit was busy.
    const isReadLate = performance.now() - this.sentAt > LATE_STATUS_MS && this.sentAt < idleAt;
    if (wasBusy !== undefined) return wasBusy || (isReadLate && ++this.refusals === 1);
    if (!write.mayMeetBusyUnit || this.sentAt >= idleAt || transaction.isLate) return false;
    await transaction.wait(++this.refusals === 1 ? FIRST_BUSY_PAUSE_MS : idleAt - performance.now());
    return true;
  }
}
