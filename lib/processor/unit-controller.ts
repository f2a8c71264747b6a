import type { Device, Driver, Model } from "../devices/device";
import { asLedError, LedError } from "../errors";
import type { ExchangeContext } from "../exchange/context";
import { UnitSession } from "../exchange/session";
import { admit, checkOpen, checkRoom } from "../jobs/admission";
import type { MessageContext, QueueContext } from "../jobs/context";
import type { Entry } from "../jobs/group/batch";
import type { GroupLine } from "../jobs/group/shared-turn";
import { Poller, type Subscription } from "../jobs/poller";
import { Restorer } from "../jobs/restore";
import type { Sender } from "../jobs/sender";
import type { Result, Work } from "../jobs/work";
import type { Link } from "../link/link";
import type { Outcome, Request } from "../link/request";
import { silenceOf, SILENCES } from "../link/silence";
import { hexByte } from "../protocol/hex";
import type { Health } from "../unit/health";
import { UnitMemory } from "../unit/memory";
import { Depth } from "../unit/read-plan";
import { UnitState } from "../unit/unit-state";
import { unknown, type Values } from "../values/value";
import type { Settings } from "./settings";
import type { Cause, Unit } from "./unit";

/** For `restore` to know the look, and to notice a short power cut. */
const RESTORE_POLL_MS = 1000;

/** What a unit shares with the others on its line. */
export interface SharedLine {
  device: Device;
  settings: Settings;
  link: Link;
  groupLine: GroupLine;
  isSimulated: boolean;
  isRunning(): boolean;
  hasLiveUnit(): boolean;
  /** All the units, for what a broadcast does to them. */
  units(): Iterable<UnitController>;
  warn(text: string): void;
}

/** Joins one unit's state, driver and jobs, and tells those who watch it. */
export class UnitController implements Unit {
  /** This outage has had its line in the log. */
  outageIsLogged = false;

  private readonly state: UnitState;
  private readonly driver: Driver;
  private readonly jobs: MessageContext;
  private readonly poller: Poller;
  private readonly listeners = new Set<(cause: Cause) => void>();
  private readonly restorer: Restorer | undefined;
  private isPolledForRestore = false;
  private silence: string | undefined;
  private saidItIgnoresReads = false;

  constructor(
    private readonly shared: SharedLine,
    readonly address: number,
    memory = new UnitMemory(),
  ) {
    const { device, settings, link } = shared;
    const { line, connection, queue, traffic } = link;
    const driver = (this.driver = device.driver(settings.model, address, settings));
    const unit = (this.state = new UnitState(
      address,
      settings.model,
      driver.pages,
      device.readsAssumed,
      settings.replies === "none",
      memory,
    ));
    const exchange: ExchangeContext = {
      unit,
      driver,
      timing: settings,
      line,
      connection,
      traffic,
      events: {
        heard: (kind) => this.heard(kind),
        missed: (request, outcome) => this.missed(request, outcome),
        outdated: () => this.poller.followUp(),
        warn: (text) => this.warn(text),
      },
      hasUrgentWork: () => queue.hasUrgentWork(),
      hasLiveUnit: () => shared.hasLiveUnit(),
    };
    const queued: QueueContext = {
      unit,
      queue,
      connection,
      expiry: settings.expiry,
      isRunning: () => shared.isRunning(),
      openSession: (options) => new UnitSession(exchange, options),
    };
    this.jobs = {
      ...queued,
      driver,
      ramps: new Set(),
      cancelRamps: (names) => this.cancelRamps(names),
      submit: (work, sender) => this.submit(work, sender),
      turnEnded: (wrote) => this.turnEnded(wrote),
    };
    this.poller = new Poller({
      ...queued,
      isOnline: () => this.isOnline,
      isWatched: () => this.isWatched,
      roundEnded: () => this.publish("poll"),
    });
    if (!settings.restore || unit.isBroadcast) memory.isLookDue = false;
    else {
      this.restorer = new Restorer({
        unit,
        isOnline: () => this.isOnline,
        isRunning: () => queued.isRunning(),
        submit: (work, sender) => this.submit(work, sender),
        warn: (text) => this.warn(text),
        restored: () => this.publish("command"),
      });
    }
  }

  get model(): Model {
    return this.state.model;
  }

  get isBroadcast(): boolean {
    return this.state.isBroadcast;
  }

  get isOneWay(): boolean {
    return this.state.isOneWay;
  }

  get isSimulated(): boolean {
    return this.shared.isSimulated;
  }

  get health(): Health["status"] {
    return this.state.health.status;
  }

  get isOnline(): boolean {
    const { connection } = this.shared.link;
    return this.isBroadcast ? connection.isUp || connection.isReopening : this.health === "online";
  }

  get isSettled(): boolean {
    return this.isOnline || this.problem !== undefined;
  }

  get willRestore(): boolean {
    return this.state.memory.isLookDue;
  }

  get isWatched(): boolean {
    return this.listeners.size > 0;
  }

  get problem(): string | undefined {
    return this.isOnline ? undefined : (this.shared.link.connection.fault?.summary ?? this.silence);
  }

  get values(): Values {
    return this.state.isOneWay ? {} : this.state.values;
  }

  get activeScene(): string | undefined {
    return this.isOnline ? this.state.activeScene : undefined;
  }

  snapshot(): Values {
    return this.state.snapshot(this.isOnline);
  }

  traits(): Values {
    const { writes, plan, health } = this.state;
    const { line } = this.shared.link;
    return {
      silentCommands: writes.silentOperations,
      unansweredPages: plan.pages.filter((page) => plan.seemsMissing(page)).map(({ id }) => hexByte(id)),
      ignoresReads: health.ignoresReads,
      lineEchoes: line.hasEchoes,
      lineIsShared: line.otherClients.arePresent,
      ...this.driver.traits?.(),
    };
  }

  submit(work: Work, sender: Sender): Promise<Result> {
    let result: Promise<Result>;
    try {
      result = admit(this.jobs, work, sender).result;
    } catch (error) {
      result = Promise.reject(asLedError(error));
    }
    return this.follow(work, result);
  }

  /** Its part in a message to a group. Throws where it is known to be out of reach, so that nobody waits for it. */
  entryFor(work: Work, sender: Sender): Entry {
    const { jobs, problem } = this;
    checkOpen(jobs, sender);
    checkRoom(jobs);
    const { fault } = jobs.connection;
    if (fault ?? (problem && !this.state.health.mayIgnoreReads))
      throw new LedError("OFFLINE", `Not sent: ${fault?.message ?? `the unit is offline (${problem}).`}`);
    return { context: jobs, line: this.shared.groupLine, work, isUnlikely: problem !== undefined };
  }

  get line(): GroupLine {
    return this.shared.groupLine;
  }

  /** The units that have been heard on its line, itself included. */
  get neighbours(): UnitController[] {
    return [...this.shared.units()].filter((unit) => unit.state.health.lastHeard > -Infinity);
  }

  /** Lets `restore` know how a message ends. */
  follow(work: Work, result: Promise<Result>): Promise<Result> {
    if (!this.restorer || (work.kind !== "command" && work.kind !== "scene")) return result;
    this.pollForRestore();
    return this.restorer.follow(work, result);
  }

  watch(listener: (cause: Cause) => void): () => void {
    this.listeners.add(listener);
    this.pollForRestore();
    this.poller.schedule();
    return () => this.listeners.delete(listener);
  }

  poll(subscription: Subscription): () => void {
    return this.poller.subscribe(subscription);
  }

  refresh(): Promise<void> {
    return this.poller.request(Depth.Settings);
  }

  keepFresh(maxAgeMs: number): Promise<void> {
    return this.poller.keepFresh(maxAgeMs);
  }

  start(): void {
    this.poller.schedule();
  }

  stop(): void {
    this.poller.stop();
    this.restorer?.stop();
  }

  heard(kind: Request["kind"]): void {
    const wasOnline = this.isOnline;
    this.state.health.heard(kind);
    this.restorer?.heard();
    if (wasOnline) return;
    this.silence = undefined;
    this.outageIsLogged = false;
    this.poller.checkNow();
  }

  linkUp(): void {
    this.state.health.linkUp();
    if (this.isOnline) {
      this.outageIsLogged = false;
      this.restorer?.heard();
    } else if (this.isWatched) this.poller.checkNow();
    this.poller.schedule();
    this.publish("link");
  }

  /** Without a fault, the link was closed on purpose. The processor logs a fault once for all its units. */
  linkDown(isFault: boolean): void {
    this.state.health.linkDown(!isFault);
    this.outageIsLogged ||= isFault;
    this.lost();
  }

  private missed(request: Request, outcome: Outcome): void {
    const verdict = this.state.health.missed(request);
    if (verdict === "unsure") return this.poller.checkNow();
    if (verdict === "ignoresReads") {
      if (!this.saidItIgnoresReads)
        this.warn(
          "The unit takes commands but ignores reads. It is no longer probed, and its state is what it has acknowledged.",
        );
      this.saidItIgnoresReads = true;
      return;
    }
    const { summary, remedy } = SILENCES[silenceOf(request, outcome)];
    this.silence = summary;
    if (!this.outageIsLogged) this.warn(`Offline: ${summary}. ${remedy}`);
    this.outageIsLogged = true;
    this.lost();
    this.poller.schedule();
    // A socket can be dead without saying so. While any unit answers, it is not.
    if (!this.shared.hasLiveUnit()) this.shared.link.connection.replace();
  }

  private lost(): void {
    if (this.health === "offline") {
      this.state.wentOffline(this.restorer !== undefined);
      this.restorer?.wentOffline();
    }
    this.state.forget();
    this.driver.reset?.();
    this.publish("link");
  }

  /** Only a unit that is in use, since a chain's default address may have none. */
  private pollForRestore(): void {
    if (!this.restorer || this.isPolledForRestore) return;
    this.isPolledForRestore = true;
    this.poller.subscribe({ intervalMs: RESTORE_POLL_MS });
  }

  private publish(cause: Cause): void {
    this.restorer?.stateChanged();
    for (const listener of this.listeners) listener(cause);
  }

  private warn(text: string): void {
    this.shared.warn(this.model.chains ? `Address ${this.address}: ${text}` : text);
  }

  /** A broadcast reaches the levels of every unit. */
  private cancelRamps(names: readonly string[]): void {
    for (const unit of this.isBroadcast ? this.shared.units() : [this]) {
      for (const ramp of unit.jobs.ramps) if (names.includes(ramp.plan.name)) ramp.cancel();
    }
  }

  private turnEnded(wrote: boolean): void {
    this.publish("command");
    if (!this.isBroadcast || !wrote) return;
    for (const unit of this.shared.units()) if (unit !== this) unit.afterBroadcast(Object.keys(this.state.values));
  }

  /** Whether this unit took a broadcast is known only by reading it. */
  private afterBroadcast(keys: readonly string[]): void {
    this.state.plan.reset();
    this.state.writes.lastTakenAt = performance.now();
    if (this.poller.isPolling) return this.poller.followUp();
    this.state.learn(unknown(keys));
    if (this.isOnline) this.poller.checkNow();
  }
}
