import { asLedError, closed, LedError } from "../errors";
import type { Job } from "../link/queue";
import type { WantedValues } from "../values/relative";
import { fieldsOf, type Values } from "../values/value";
import { execute } from "./execute";
import { Ramp } from "./ramps";
import { captureLook } from "./recall";
import { UnitSession } from "./session";
import { type ReportedFrame, Requeue } from "./transaction";
import type { Unit } from "./unit";

export type Work =
  | { kind: "command" | "scene" | "capture"; values: WantedValues }
  | { kind: "rampStep"; values: WantedValues; ramp: Ramp; isFirst: boolean };

export interface Result {
  status: "confirmed" | "sent" | "superseded";
  set: Values;
  data?: Values;
  /** Scenes only. */
  changed?: string[];
  frames: ReportedFrame[];
}

/** The unfinished work of one node, so that it can be ended when the node closes. */
export class Sender extends Set<{ fail(): void }> {
  isClosed = false;

  close(): void {
    this.isClosed = true;
    // Newest first, or ending one task would give its turn to the next.
    for (const work of [...this].reverse()) work.fail();
  }
}

/** One message, from the queue to its one result or error. */
export class MessageJob implements Job {
  readonly background = false;
  readonly result: Promise<Result>;

  private readonly session: UnitSession;
  private ramps: Ramp[] = [];
  private changed: string[] | undefined;
  private resolve!: (result: Result) => void;
  private reject!: (error: LedError) => void;

  constructor(
    private readonly unit: Unit,
    readonly order: Work,
    private readonly sender: Sender,
    readonly deadline = performance.now() + unit.processor.settings.expiry,
  ) {
    const isContinuing = order.kind === "rampStep" && !order.isFirst;
    this.session = new UnitSession(unit, { deadline, isScene: order.kind === "scene", isContinuing });
    this.result = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    sender.add(this);
  }

  get address(): number {
    return this.unit.address;
  }

  async run(): Promise<number | void> {
    const { unit, order, session } = this;
    session.begin();
    unit.beginTurn();
    try {
      if (order.kind === "rampStep" && order.ramp.isCancelled) return this.finish("superseded");
      if (order.kind === "capture") {
        session.reportData(await captureLook(unit, session));
        return this.finish("confirmed");
      }
      const { ramps, changed } = await execute(unit, session, order.values, order.kind === "rampStep");
      this.changed = changed;
      if (ramps.length === 0) this.finish(session.isBroadcast ? "sent" : "confirmed");
      else if (this.sender.has(this)) void this.ramp(ramps.map((plan) => new Ramp(plan)));
    } catch (error) {
      if (error instanceof Requeue) return this.sender.has(this) ? error.ms : undefined;
      this.fail(asLedError(error));
    } finally {
      unit.endTurn(session.writesSent > 0);
    }
  }

  expire(): void {
    const { connection, settings } = this.unit.processor;
    const waited = `Not sent within ${settings.expiry} ms`;
    if (!connection.isUp) {
      this.fail(
        new LedError("OFFLINE", `${waited}: ${connection.fault?.message ?? "the link is still being opened."}`),
      );
    } else {
      const cause = this.unit.model.isBusy?.(this.unit.values)
        ? "the unit is busy"
        : "earlier commands were still waiting for the unit";
      this.fail(new LedError("EXPIRED", `${waited}: ${cause}.`));
    }
  }

  finish(status: Result["status"]): void {
    if (!this.sender.delete(this)) return;
    const { set, data, frames } = this.session;
    this.resolve({ status, set, ...(data && { data }), ...(this.changed && { changed: this.changed }), frames });
  }

  /** Ends the message now. An exchange that is on the wire runs out, but no further one starts. */
  fail(error: LedError = closed()): void {
    if (!this.sender.delete(this)) return;
    this.session.stop();
    for (const ramp of this.ramps) ramp.cancel();
    this.unit.processor.queue.remove((job) => job === this);
    const { set, frames } = this.session;
    const partly = Object.keys(set).length > 0 ? ` This took effect: ${JSON.stringify(set)}.` : "";
    const isOpen = error.code === "CLOSED" && frames.length > 0 && !frames.at(-1)?.received;
    const doubt = isOpen ? " Its last frame was on the wire, and may have taken effect." : "";
    this.reject(
      new LedError(error.code, error.message + doubt + partly, { ...fieldsOf(error.cause as Values), set, frames }),
    );
  }

  private async ramp(ramps: Ramp[]): Promise<void> {
    const { unit, session } = this;
    this.ramps = ramps;
    const follow = async (ramp: Ramp): Promise<boolean> => {
      unit.ramps.add(ramp);
      try {
        return await ramp.run(async (values, isFirst) => {
          const step = await unit.submit({ kind: "rampStep", values, ramp, isFirst }, this.sender);
          session.reportSet(step.set);
          session.frames.push(...step.frames);
          return step.status !== "superseded";
        });
      } finally {
        unit.ramps.delete(ramp);
      }
    };
    try {
      this.finish((await Promise.all(ramps.map(follow))).every(Boolean) ? "confirmed" : "superseded");
    } catch (error) {
      this.fail(asLedError(error));
    }
  }
}
