import { blackoutIn, hasOwnBlackout } from "../commands/blackout";
import { absoluteLook } from "../commands/look";
import { LIMIT } from "../devices/limit";
import { asLedError, closed, hasCode, LedError, NotSentError, stillStarting } from "../errors";
import type { Coordination } from "../exchange/coordination";
import type { UnitSession } from "../exchange/session";
import { Requeue } from "../exchange/transaction";
import type { OnItsWay } from "../unit/under-way";
import { type AskedValues, needsPresent } from "../values/relative";
import { fieldsOf, only, type Values } from "../values/value";
import { captureLook } from "./capture";
import type { Fade, UnitContext } from "./context";
import { runBroadcast } from "./execution/broadcast";
import { runCommand } from "./execution/command";
import { type Executed, wasOvertaken } from "./execution/execution";
import { runWithLimit } from "./execution/limit";
import { MoveWriter } from "./execution/move-writer";
import { runScene } from "./execution/scene";
import { PartlyShownError, runOverride } from "./override";
import { Ramp, type RampRun } from "./ramp";
import type { PendingWork } from "./pending-work";
import type { OverrideWork, Result, Work } from "./work";

const AWAY_PAUSE_MS = 250;

/** What a part has to do with the other units of its message, if there are any. */
export interface GroupHooks {
  coordination: Coordination;
  /** The message with its steps and toggles worked out for the whole group. */
  agree(session: UnitSession): Promise<AskedValues>;
  /** Resolves when every unit has found that it can take the message, and throws if one cannot. */
  checked(values: Values): Promise<void>;
}

/** What a part needs of its message. */
export interface ParentMessage {
  pendingWork: PendingWork;
  deadline: number;
  arrival: number;
  isUrgent: boolean;
  /** The part has had its turn. It has ended, or has only its ramps left to run. */
  turnOver(part: Part, error?: LedError): void;
  /**
   * Queues more work for the part's unit, in the passing lane. With `isAgain`, it is the part's own work, at the front.
   */
  carryOn(part: Part, work: Work, isAgain?: boolean): Promise<Result>;
}

/** One unit's part of a message, from the queue to its one result or error. */
export class Part implements RampRun {
  readonly result: Promise<Result>;
  ramps: Ramp[] = [];

  private readonly session: UnitSession;
  private executed: Executed | undefined;
  private extras: Partial<Result> = {};
  private behindBlack: OnItsWay | undefined;
  private fade: Fade | undefined;
  private silence: LedError | undefined;
  private resolve!: (result: Result) => void;
  private reject!: (error: LedError) => void;

  constructor(
    readonly context: UnitContext,
    readonly work: Work,
    private readonly parent: ParentMessage,
    private readonly group?: GroupHooks,
  ) {
    this.session = context.openSession({
      deadline: parent.deadline,
      arrival: parent.arrival,
      isUrgent: parent.isUrgent,
      isScene: ["scene", "restore", "override"].includes(work.kind),
      isContinuing: work.kind === "rampStep" && !work.isFirst,
      isPassing: work.kind === "rampStep" && !work.isLast,
      coordination: group?.coordination,
    });
    this.result = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    parent.pendingWork.add(this);
  }

  get isOpen(): boolean {
    return this.parent.pendingWork.has(this);
  }

  /** Resolves to a number where it wants another turn after so many ms. */
  async run(): Promise<number | void> {
    const { context, work, session } = this;
    session.begin();
    try {
      if (
        context.unit.wanted.needsRestore &&
        work.kind !== "restore" &&
        work.kind !== "override" &&
        !session.purpose.isUrgent
      )
        await this.findUnitBack();
      if (work.kind === "read") await session.read(work.keys);
      else if (work.kind === "capture") this.extras = await captureLook(context, session);
      else if (work.kind === "override") await this.writeOverride(work).finally(() => session.end());
      else if (work.kind === "restore") await work.perform(session).finally(() => session.end());
      else await this.write().finally(() => session.end());
      if (this.ramps.length > 0) this.parent.turnOver(this);
      else this.finish(work.kind === "capture" ? "confirmed" : undefined);
    } catch (error) {
      // Only a unit that is still starting refuses black.
      const isEarly = session.purpose.isUrgent && hasCode(error, "REFUSED") && !(error instanceof PartlyShownError);
      if (isEarly && !this.group && this.isOpen) return AWAY_PAUSE_MS;
      if (isEarly && context.unit.wanted.needsRestore) return this.fail(stillStarting());
      if (error instanceof Requeue && this.group) return void this.goOnAlone();
      if (error instanceof Requeue) return this.isOpen ? error.ms : undefined;
      this.fail(asLedError(error));
    } finally {
      context.turnEnded(session.writesSent > 0);
    }
  }

  expire(): void {
    const { link, unit, isStarting } = this.context;
    const { isUp, fault } = link.connection;
    const isBusy = isStarting ?? unit.model.isBusy?.(unit.known.values);
    const cause = isBusy ? "the unit is busy." : "earlier commands were still waiting for the unit.";
    const text = `Not sent within ${link.timing.expiry} ms: ${isUp ? cause : (fault?.message ?? "the link is still being opened.")}`;
    this.fail((isUp && this.silence) || new LedError(isUp ? "EXPIRED" : "OFFLINE", text));
  }

  finish(given?: Result["status"]): void {
    if (!this.parent.pendingWork.delete(this)) return;
    const { report, frames } = this.session;
    const { set, data } = report;
    const status = given ?? report.status;
    this.parent.turnOver(this);
    const result = { status, set, ...(data && { data }), ...this.extras, frames };
    // The next message's frame goes out first, so that the flow's work on this result does not keep the line idle.
    process.nextTick(this.resolve, result);
  }

  /** Ends the message now. An exchange that is on the wire runs out, but no further one starts. */
  fail(error: LedError = closed()): void {
    if (!this.parent.pendingWork.delete(this)) return;
    this.session.stop();
    this.leaveUnfinished(error);
    for (const ramp of this.ramps) ramp.cancel();
    this.parent.turnOver(this, error);
    const { report, frames } = this.session;
    const { set } = report;
    const partly = Object.keys(set).length > 0 ? ` This took effect: ${JSON.stringify(set)}.` : "";
    const isOpen = error.code === "CLOSED" && frames.length > 0 && !frames.at(-1)?.received;
    const doubt = isOpen ? " Its last frame was on the wire, and may have taken effect." : "";
    const Kind = error instanceof NotSentError ? NotSentError : LedError;
    const cause = { ...fieldsOf(error.cause as Values), set, frames };
    process.nextTick(this.reject, new Kind(error.code, error.message + doubt + partly, cause));
  }

  /** Takes the result of a later step into the message's own. */
  async include(step: Promise<Result>): Promise<void> {
    const { session, extras } = this;
    const { status, set, frames, changed } = await step;
    session.report.include(set, status === "sent");
    session.frames.push(...frames);
    if (changed) extras.changed?.push(...changed);
  }

  async endRamps(failure?: unknown): Promise<void> {
    const { context, ramps, session, behindBlack } = this;
    const isComplete = ramps.every(({ outcome }) => outcome === "ended");
    const { model } = context.unit;
    let error = failure;
    if (isComplete && !hasOwnBlackout(model))
      session.report.addSet(only(this.executed?.values ?? {}, [blackoutIn(model).name]));
    if (behindBlack && !error && this.isOpen) error = await this.writeBehindBlack();
    if (error) this.fail(asLedError(error));
    else this.finish(isComplete ? undefined : "superseded");
    if (behindBlack) context.unit.wanted.underWay.remove(behindBlack);
    if (context.fade === this.fade) context.fade = undefined;
    context.turnEnded(false);
  }

  /** A fade that is cut short ends at its target. Call it while its ramps still count as under way. */
  private leaveUnfinished(error: LedError): void {
    const { context, ramps, behindBlack } = this;
    const isRefused = error.code === "REFUSED" || error.code === "INVALID";
    const unfinished = [
      ...ramps.filter(({ outcome }) => !outcome),
      ...(behindBlack && !isRefused ? [behindBlack] : []),
    ];
    if (unfinished.length === 0) return;
    context.unit.wanted.leftUnwritten(unfinished.flatMap(({ target }) => Object.keys(target)));
    context.turnEnded(false);
  }

  private async writeOverride(work: OverrideWork): Promise<void> {
    // Nothing is checked first: each unit shows as much as it can.
    await this.group?.checked({});
    this.extras = await runOverride(this.context, this.session, work, this.parent.arrival);
  }

  private async writeRampStep(): Promise<void> {
    const { context, work, session, group } = this;
    if (group) await group.checked({});
    // What has overtaken it, be that a blackout, an emergency or restoring, sees to its level.
    await new MoveWriter(context, session).write(work.values as Values).catch((error: unknown) => {
      if (!wasOvertaken(session, error)) throw error;
    });
  }

  private async write(): Promise<void> {
    const { context, work, session, group } = this;
    if (work.kind === "rampStep") return this.writeRampStep();
    const asked = group ? await group.agree(session) : work.values;
    const run = context.unit.isBroadcast ? runBroadcast : work.kind === "scene" ? runScene : runCommand;
    const runOn = (values: AskedValues): Promise<Executed> =>
      run(context, session, values, group && ((plain) => group.checked(plain)));
    const executed = (this.executed = await (LIMIT in asked
      ? runWithLimit(context, session, asked, runOn)
      : runOn(asked)));
    if (!this.isOpen) return;
    this.noteExtras(executed);
    if (executed.ramps.length > 0) this.startRamps(executed);
    if (work.kind === "scene" && work.name !== undefined && !session.report.isUnconfirmed)
      context.unit.wanted.sceneRecalled(work.name, executed.values, work.version);
    if (executed.ramps.length > 0 && !executed.behindBlack) context.missed?.fadeStarted(work);
    // The write that a held blackout has overtaken may be moving the level that its fade starts from.
    if (executed.ramps.length > 0 && session.purpose.isUrgent) await context.link.line.whenFree();
  }

  private noteExtras({ values, ramps, changed, held, heldBy }: Executed): void {
    if (changed) this.extras.changed = [...changed, ...ramps.flatMap(({ ending }) => Object.keys(ending))];
    if (changed && ramps.length > 0 && "blackout" in values) this.extras.changed?.push("blackout");
    if (held && Object.keys(held).length > 0) this.extras.held = held;
    if (heldBy !== undefined) this.extras.heldBy = heldBy;
  }

  private startRamps({ values, ramps, behindBlack }: Executed): void {
    const { context, session } = this;
    const { model, wanted } = context.unit;
    this.ramps = ramps.map((plan) => new Ramp(plan, context.unit));
    if (behindBlack) wanted.underWay.add((this.behindBlack = { target: absoluteLook(model, behindBlack) as Values }));
    const isHeldFade =
      wanted.isHolding && values.blackout === true && (session.purpose.isUrgent || !hasOwnBlackout(model));
    if (!behindBlack && !isHeldFade) return;
    context.fade = this.fade = {
      endsAt: performance.now() + 1000 * Number(values.transition),
      isBare: !behindBlack,
      hurry: () => this.ramps.forEach((ramp) => ramp.hurry()),
    };
  }

  /** A busy unit that its group has left behind must not keep the line from its neighbours. */
  private async goOnAlone(): Promise<void> {
    try {
      const { status, set, frames, ...extras } = await this.parent.carryOn(this, this.work, true);
      this.session.report.include(set, status === "sent");
      this.session.frames.push(...frames);
      this.extras = extras;
      this.finish(status);
    } catch (error) {
      this.fail(asLedError(error));
    }
  }

  /** Gives the error, if any. A refusal leaves the wall as the message found it. */
  private async writeBehindBlack(): Promise<unknown> {
    const { behindBlack: values = {}, relight } = this.executed ?? {};
    const kind = this.work.kind === "scene" ? "scene" : "command";
    try {
      return await this.include(this.parent.carryOn(this, { kind, values }));
    } catch (error) {
      const { name, levels } = blackoutIn(this.context.unit.model);
      if (!relight || this.session.purpose.isOvertaken || !hasCode(error, "REFUSED")) return error;
      const isLit = await this.parent.carryOn(this, { kind: "command", values: relight }).catch(() => undefined);
      if (isLit) this.session.report.withdraw([name, ...levels]);
      return error;
    }
  }

  /** Probes a unit that is owed its look. If it is back, the message gives way until the look has been restored. */
  private async findUnitBack(): Promise<void> {
    const { context, session, work } = this;
    if (this.group && context.isOnline()) throw stillStarting();
    const { health, pages } = context.unit;
    if (!pages.signOfLife || health.ignoresReads || work.kind === "rampStep") return;
    try {
      await session.readings.readPage(pages.signOfLife);
    } catch (error) {
      // Only a write can show whether such a unit is there.
      if (health.mayIgnoreReads && hasCode(error, "TIMEOUT")) return;
      // A step is never played later, so it waits for the unit as long as it may.
      if (!hasCode(error, "TIMEOUT") || !needsPresent(work.values)) throw error;
      this.silence = error;
      throw new Requeue(AWAY_PAUSE_MS);
    }
    throw this.group ? stillStarting() : new Requeue(0);
  }
}
