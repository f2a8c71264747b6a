import { blackKeys } from "../commands/blackout";
import type { Device, Model } from "../devices/device";
import type { ExchangeContext } from "../exchange/context";
import { UnitSession } from "../exchange/session";
import { admit } from "../jobs/admission/admit";
import type { LineContext, UnitContext } from "../jobs/context";
import { Entrance } from "../jobs/entrance";
import { Missed } from "../jobs/missed";
import { Poller, type Subscription } from "../jobs/poller";
import { Restorer } from "../jobs/restore/restorer";
import type { PendingWork } from "../jobs/pending-work";
import type { Result, Work } from "../jobs/work";
import type { Connection } from "../link/connection";
import type { Traffic } from "../link/traffic";
import { hexByte } from "../protocol/hex";
import type { Learnt } from "../unit/hints";
import type { Override } from "../unit/layers/override";
import { Depth } from "../unit/read-plan";
import type { SceneVersion } from "../unit/scene-claims";
import { UnitMemory, UnitState } from "../unit/unit-state";
import type { Alarm } from "../values/alarms";
import { copy, only, type Value, type Values } from "../values/value";
import { Gaps } from "./gaps";
import { Loan } from "./loan";
import type { UnitObserver } from "./observer";
import { OwnPolls } from "./own-polls";
import { Reachability, type ReachableLine } from "./reachability";
import type { Settings } from "./settings";
import type { Cause, ScheduleNews, Unit } from "./unit";

/** What a unit shares with the others on its line. */
export interface SharedLine extends LineContext, ReachableLine {
  device: Device;
  connection: Connection;
  timing: Settings;
  traffic: Traffic;
  isSimulated: boolean;
  broadcastSent(broadcast: UnitState): void;
  save(): Promise<void>;
  /** Until it resolves, the nodes may still have a say in what is restored. */
  nodesStarted?: Promise<unknown>;
  warn(text: string): void;
}

/** Joins one unit's state, driver and jobs, and tells those who watch it. */
export class UnitController implements Unit {
  alarms: readonly Alarm[] = [];
  observer: UnitObserver | undefined;

  readonly state: UnitState;
  /** Absent for the broadcast address. */
  readonly gaps: Gaps | undefined;
  readonly context: UnitContext;
  readonly reachability: Reachability;

  private readonly poller: Poller;
  private readonly ownPolls: OwnPolls;
  private readonly listeners = new Set<(cause: Cause) => void>();
  private readonly restorer: Restorer | undefined;
  private readonly schedules = new Map<object, ScheduleNews>();
  private polledNews: string | undefined;

  /** Sends each unit its work. With `group`, what the audience sees changes on all of them at once. */
  static submit(
    works: readonly { unit: Unit; work: Work }[],
    pendingWork: PendingWork,
    group?: { broadcast: boolean },
  ): Promise<Result>[] {
    const own = works.map(({ unit, work }) => ({ context: (unit as UnitController).context, work }));
    const results = admit(own, pendingWork, group);
    for (const [index, { unit, work }] of works.entries()) {
      (unit as UnitController).ownPolls.start();
      (unit as UnitController).observer?.messageSent(work, pendingWork.by, results[index] as Promise<Result>);
    }
    return results;
  }

  /** Calls `send` once `ready` has resolved. Later messages for these units wait behind what it sends. */
  static async sendWhen<T>(units: readonly Unit[], ready: Promise<unknown>, send: () => Promise<T>): Promise<T> {
    const entrances = units.map((unit) => (unit as UnitController).context.entrance);
    return Entrance.wait(entrances, ready, send);
  }

  constructor(
    private readonly shared: SharedLine,
    readonly address: number,
    private readonly memory = new UnitMemory(),
  ) {
    const { device, timing: settings } = shared;
    const driver = device.driver(settings.model, address, settings, memory.traits);
    const restores = settings.restore !== false && address !== settings.model.broadcastAddress;
    const options = { readsAssumed: device.readsAssumed, neverAnswers: settings.replies === "none", restores };
    const unit = (this.state = new UnitState(address, settings.model, driver.pages, options, memory));
    const exchange: ExchangeContext = {
      ...shared,
      unit,
      driver,
      events: {
        heard: (kind) => this.reachability.heard(kind),
        missed: (request, outcome) => this.reachability.unanswered(request, outcome),
        outdated: () => this.poller.followUp(),
        partCameBack: (keys) => {
          unit.wanted.partCameBack(keys);
          this.restorer?.check();
        },
        warn: (text) => this.warn(text),
      },
    };
    const context: UnitContext = (this.context = {
      unit,
      driver,
      link: shared,
      isOnline: () => this.isOnline,
      entrance: new Entrance(),
      openSession: (session) => new UnitSession(exchange, session),
      turnEnded: (wrote) => this.turnEnded(wrote),
    });
    this.poller = new Poller(context, { isWatched: () => this.isWatched, roundEnded: () => this.roundEnded() });
    this.ownPolls = new OwnPolls(unit, this.poller);
    if (!unit.isBroadcast) {
      this.restorer = new Restorer(context, {
        warn: (text) => this.warn(text),
        ended: (outcome) => this.observer?.restoreEnded(outcome),
      });
      if (shared.nodesStarted) this.restorer.waitFor(shared.nodesStarted);
      this.gaps = new Gaps(unit, this.poller, this.restorer);
      const onSettled = (): void => {
        this.publish("link");
        shared.queue.advance();
      };
      context.missed = new Missed(unit, onSettled);
    }
    this.reachability = new Reachability(shared, {
      context,
      poller: this.poller,
      restorer: this.restorer,
      gaps: this.gaps,
      isWatched: () => this.isWatched,
      changed: () => this.publish("link"),
      warn: (text) => this.warn(text),
    });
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

  get isOnline(): boolean {
    return this.reachability.isOnline;
  }

  get isSettled(): boolean {
    return this.isOnline || this.problem !== undefined;
  }

  get willRestore(): boolean {
    return this.state.wanted.needsRestore && this.state.wanted.restoresLook;
  }

  get isOwedAnything(): boolean {
    return this.state.wanted.needsRestore;
  }

  get isWatched(): boolean {
    return this.listeners.size > 0;
  }

  get problem(): string | undefined {
    return this.reachability.problem;
  }

  get values(): Values {
    return this.state.values;
  }

  get activeScene(): string | undefined {
    return this.isOnline ? this.state.activeScene : undefined;
  }

  reviewScene(isCurrent: (name: string, version: SceneVersion) => boolean): void {
    const { wanted } = this.state;
    if (!wanted.scene?.version || isCurrent(wanted.scene.name, wanted.scene.version)) return;
    wanted.sceneChanged();
    this.publish("command");
  }

  snapshot(): Values {
    return this.withNews(this.state.snapshot(this.isOnline));
  }

  normalSnapshot(): Values {
    return this.withNews(this.state.snapshot(this.isOnline, this.state.normalValues));
  }

  get overrides(): readonly Readonly<Override>[] {
    return this.state.wanted.layers.overrides;
  }

  saved(): Promise<void> {
    return this.shared.save();
  }

  traits(): Values {
    const { writes, pages, health } = this.state;
    const { line } = this.shared;
    return {
      silentCommands: writes.silentOperations,
      unansweredPages: pages.pages.filter((page) => pages.seemsMissing(page)).map(({ id }) => hexByte(id)),
      ignoresReads: health.ignoresReads,
      lineEchoes: line.hasEchoes,
      lineIsShared: line.otherClients.arePresent,
      ...this.context.driver.traits?.(),
      ...only(this.memory.traits, ["lastCheck"]),
    };
  }

  restoreAfter(news: Promise<unknown>): void {
    this.restorer?.waitFor(news);
  }

  showSchedule(schedule: object, news: ScheduleNews | undefined): void {
    if (news) this.schedules.set(schedule, news);
    else this.schedules.delete(schedule);
    // One that closes for a deploy is back in a moment.
    if (news) this.publish("command");
    else this.observer?.stateChanged();
  }

  get isClockWrong(): boolean {
    return [...this.schedules.values()].some(({ isClockWrong }) => isClockWrong);
  }

  showAlarms(alarms: readonly Alarm[]): void {
    this.alarms = alarms;
    for (const listener of this.listeners) listener("command");
  }

  readingOf(key: string, since: number): Value | undefined {
    return this.isOnline ? this.state.readingOf(key, since) : undefined;
  }

  forgetLearnt(): void {
    const { health, writes, known, proven } = this.state;
    for (const key of Object.keys(this.memory.traits)) delete this.memory.traits[key];
    health.forgetLearnt();
    writes.forgetLearnt();
    proven.clear();
    this.context.driver.forgetLearnt?.();
    known.forget(false);
    this.poller.checkNow();
    this.publish("link");
  }

  adoptLearnt({ traits, hints }: Learnt): void {
    Object.assign(this.memory.traits, copy(traits));
    this.memory.hints.reads = hints.reads ?? this.memory.hints.reads;
    this.state.writes.adopt(hints);
    this.shared.changed();
  }

  get isIdle(): boolean {
    const { wanted } = this.state;
    const isQueued = this.shared.queue.commandsFor(this.address).length > 0 || this.context.entrance.length > 0;
    return !isQueued && wanted.underWay.isEmpty && !(wanted.needsRestore && this.isOnline);
  }

  get isBlackWanted(): boolean {
    return this.state.wanted.isBlack;
  }

  lend(): Loan {
    const followLoan = (): void => {
      if (this.context.isLent) return this.stop();
      this.poller.checkNow();
      this.poller.schedule();
      this.restorer?.check();
    };
    return new Loan({ context: this.context, followLoan, changed: () => this.shared.changed() });
  }

  noteCheck(): void {
    this.observer?.checkStarted();
  }

  submit(work: Work, pendingWork: PendingWork): Promise<Result> {
    return UnitController.submit([{ unit: this, work }], pendingWork)[0] as Promise<Result>;
  }

  watch(listener: (cause: Cause) => void): () => void {
    this.listeners.add(listener);
    this.polledNews = undefined;
    this.observer?.stateChanged();
    this.ownPolls.start();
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

  /** Whether this unit took a broadcast is known only by reading it. */
  afterBroadcast(broadcast: UnitState): void {
    const { known, pages, writes } = this.state;
    known.doubt(Object.keys(broadcast.known.values));
    pages.reset();
    writes.lastTakenAt = performance.now();
    this.observer?.broadcastSent();
    this.restorer?.check();
    this.shared.changed();
    if (!this.state.wanted.layers.isEmpty) this.ownPolls.start();
    if (this.poller.isPolling) this.poller.followUp();
    else if (this.isOnline) this.poller.checkNow();
  }

  /** Adds what the unit is told from above. */
  private withNews(state: Values): Values {
    const [first] = this.schedules.values();
    if (first) Object.assign(state, copy({ schedule: first.state }));
    if (this.alarms.length > 0) state.alarms = this.alarms.map(({ name }) => name);
    return state;
  }

  private publish(cause: Cause): void {
    this.ownPolls.followWanted();
    this.restorer?.check();
    // Most polls find nothing new.
    const news = `${this.state.known.version} ${this.isOnline} ${this.problem}`;
    const isSame = cause === "poll" && news === this.polledNews;
    if (!isSame || this.observer?.awaitsReading) this.observer?.stateChanged();
    if (isSame) return;
    this.polledNews = cause === "poll" ? news : undefined;
    this.shared.changed();
    for (const listener of this.listeners) listener(cause);
  }

  private warn(text: string): void {
    this.shared.warn(this.model.chains ? `Address ${this.address}: ${text}` : text);
  }

  private roundEnded(): void {
    const { wanted } = this.state;
    wanted.adoptFrontPanelChanges();
    if (wanted.isHolding && this.isOnline && !wanted.needsRestore && !this.state.tellsBlackout)
      wanted.blackoutTakenOnTrust();
    if (wanted.blackout.isUnfinished && this.shared.queue.jobs.every(({ lane }) => lane !== "blackout"))
      wanted.leftUnwritten(blackKeys(this.model));
    this.publish("poll");
  }

  private turnEnded(wrote: boolean): void {
    const { wanted } = this.state;
    // Where it can, this waits until the next frame is out and the result has reached its flow.
    if (wanted.followsUnitClosely) wanted.adoptFrontPanelChanges();
    else setImmediate(setImmediate, () => this.shared.isRunning() && wanted.adoptFrontPanelChanges());
    // On the next tick, so that the next frame goes out before the watchers' work.
    process.nextTick(() => this.publish("command"));
    if (this.isBroadcast && wrote) this.shared.broadcastSent(this.state);
  }
}
