import { asLedError, closed, LedError, NotSentError } from "../errors";
import type { UnitSession } from "../exchange/session";
import { Requeue } from "../exchange/transaction";
import type { Job } from "../link/queue";
import { fieldsOf, type Values } from "../values/value";
import { captureLook } from "./capture";
import { execute } from "./command";
import type { GroupPart, MessageContext } from "./context";
import { Ramp, type RampPlan, type RampRun, runRamps } from "./ramp";
import type { Sender } from "./sender";
import { rampWork, type Result, type Work } from "./work";

/** One message, from the queue to its one result or error. */
export class MessageJob implements Job, RampRun {
  readonly background = false;
  readonly result: Promise<Result>;
  ramps: Ramp[] = [];

  private readonly session: UnitSession;
  private values: Values = {};
  private changed: string[] | undefined;
  private resolve!: (result: Result) => void;
  private reject!: (error: LedError) => void;

  constructor(
    private readonly context: MessageContext,
    readonly work: Work,
    private readonly sender: Sender,
    readonly deadline = performance.now() + context.expiry,
    private readonly group?: GroupPart,
  ) {
    const isContinuing = work.kind === "rampStep" && !work.isFirst;
    this.session = context.openSession({
      deadline,
      isScene: work.kind === "scene" || work.kind === "restore",
      isContinuing,
      isPassing: work.kind === "rampStep" && !work.isLast,
      coordination: group?.coordination,
    });
    this.result = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    sender.add(this);
  }

  get address(): number {
    return this.context.unit.address;
  }

  async run(): Promise<number | void> {
    const { context, work, session } = this;
    session.begin();
    try {
      if (work.kind === "rampStep" && Object.keys(work.values).length === 0) return this.finish("superseded");
      if (work.kind === "read") {
        await session.read(work.keys);
        return this.finish("confirmed");
      }
      if (work.kind === "capture") {
        session.reportData(await captureLook(context, session));
        return this.finish("confirmed");
      }
      const { values, ramps, changed } = await execute(context, session, work, this.group).finally(() => session.end());
      this.changed = changed;
      this.values = values;
      if (ramps.length === 0) this.finish(session.isOneWay || session.isUnconfirmed ? "sent" : "confirmed");
      else if (this.sender.has(this)) this.startRamps(ramps);
    } catch (error) {
      if (error instanceof Requeue) return this.sender.has(this) ? error.ms : undefined;
      this.fail(asLedError(error));
    } finally {
      context.turnEnded(session.writesSent > 0);
    }
  }

  expire(): void {
    const { connection, expiry, unit } = this.context;
    const waited = `Not sent within ${expiry} ms`;
    if (!connection.isUp) {
      this.fail(
        new LedError("OFFLINE", `${waited}: ${connection.fault?.message ?? "the link is still being opened."}`),
      );
    } else {
      const cause = unit.model.isBusy?.(unit.values)
        ? "the unit is busy"
        : "earlier commands were still waiting for the unit";
      this.fail(new LedError("EXPIRED", `${waited}: ${cause}.`));
    }
  }

  finish(status: Result["status"]): void {
    if (!this.sender.delete(this)) return;
    const { work } = this;
    if (status === "confirmed" && work.kind === "scene" && work.name !== undefined)
      this.context.unit.recalled(work.name, this.values);
    this.group?.ended();
    const { set, data, frames } = this.session;
    this.resolve({ status, set, ...(data && { data }), ...(this.changed && { changed: this.changed }), frames });
  }

  /** Ends the message now. An exchange that is on the wire runs out, but no further one starts. */
  fail(error: LedError = closed()): void {
    if (!this.sender.delete(this)) return;
    this.session.stop();
    for (const ramp of this.ramps) ramp.cancel();
    this.context.queue.remove((job) => job === this);
    this.group?.ended(error);
    const { set, frames } = this.session;
    const partly = Object.keys(set).length > 0 ? ` This took effect: ${JSON.stringify(set)}.` : "";
    const isOpen = error.code === "CLOSED" && frames.length > 0 && !frames.at(-1)?.received;
    const doubt = isOpen ? " Its last frame was on the wire, and may have taken effect." : "";
    const Kind = error instanceof NotSentError ? NotSentError : LedError;
    this.reject(
      new Kind(error.code, error.message + doubt + partly, { ...fieldsOf(error.cause as Values), set, frames }),
    );
  }

  /** Takes a ramp step's result into the message's own. */
  async stepped(step: Promise<Result>): Promise<void> {
    const { session } = this;
    const { status, set, frames } = await step;
    session.reportSet(set);
    session.frames.push(...frames);
    session.isUnconfirmed ||= status === "sent";
  }

  endRamps(error?: unknown): void {
    const { context, ramps } = this;
    for (const ramp of ramps) context.ramps.delete(ramp);
    context.unit.isRamping = context.ramps.size > 0;
    if (error) this.fail(asLedError(error));
    else if (ramps.some((ramp) => !ramp.hasEnded)) this.finish("superseded");
    else this.finish(this.session.isUnconfirmed ? "sent" : "confirmed");
    context.turnEnded(false);
  }

  private startRamps(plans: readonly RampPlan[]): void {
    const { context } = this;
    this.ramps = plans.map((plan) => new Ramp(plan));
    for (const ramp of this.ramps) context.ramps.add(ramp);
    context.unit.isRamping = true;
    if (this.group?.joinRamps()) return;
    void runRamps([this], ([[, steps = []] = []]) => {
      const result = this.stepped(context.submit(rampWork(steps), this.sender));
      return { results: [result], released: result.catch(() => undefined) };
    });
  }
}
