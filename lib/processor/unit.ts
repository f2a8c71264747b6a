import type { Driver, Model } from "../devices/device";
import { asLedError } from "../errors";
import { BROADCAST } from "../link/queue";
import type { Outcome, Request } from "../link/request";
import { copy, unknown, type Values } from "../values/value";
import { admit } from "./admission";
import { Health } from "./health";
import { Poller } from "./poller";
import type { Processor } from "./processor";
import type { Ramp } from "./ramps";
import { ReadPlan } from "./read-plan";
import { silenceOf, SILENCES } from "./silence";
import type { Result, Sender, Work } from "./task";

/** What made the state worth another look. */
export type Cause = "command" | "poll" | "link";

/** One device on a processor's line: its state, and who wants to hear of it. */
export class Unit {
  readonly driver: Driver;
  readonly health: Health;
  readonly plan: ReadPlan;
  readonly poller = new Poller(this);
  readonly ramps = new Set<Ramp>();
  values: Values = {};
  lastScene: string | undefined;
  outageIsLogged = false;

  private readonly listeners = new Set<(cause: Cause) => void>();
  private silence: string | undefined;
  private saidItIgnoresReads = false;

  constructor(
    readonly processor: Processor,
    readonly address: number,
  ) {
    const { device, settings } = processor;
    this.driver = device.driver(settings.model, address, settings);
    this.health = new Health(device.readsAssumed);
    this.plan = new ReadPlan(address === BROADCAST ? [] : this.driver.pages);
  }

  get model(): Model {
    return this.processor.settings.model;
  }

  get isOnline(): boolean {
    return this.address === BROADCAST ? this.processor.connection.isUp : this.health.status === "online";
  }

  /** False while it is being reached for the first time, when either answer would be a guess. */
  get isSettled(): boolean {
    return this.isOnline || this.problem !== undefined;
  }

  get isWatched(): boolean {
    return this.listeners.size > 0;
  }

  /** It is dead, on a line where others are alive. */
  get holdsUpOthers(): boolean {
    return this.health.status === "offline" && this.processor.hasLiveUnit;
  }

  /** Why the unit is offline, in a few words; undefined while it is online or being reached for the first time. */
  get problem(): string | undefined {
    return this.isOnline ? undefined : (this.processor.connection.fault?.summary ?? this.silence);
  }

  /** The public state. What an offline unit shows is not known. */
  snapshot(): Values {
    const { isOnline } = this;
    const readBack = this.address !== BROADCAST && (!this.processor.device.readsAssumed || this.plan.readsState);
    return {
      model: this.model.name,
      online: isOnline,
      readBack,
      ...(isOnline && this.address !== BROADCAST && copy(this.values)),
    };
  }

  /** A watched unit is probed while it is offline. */
  watch(listener: (cause: Cause) => void): () => void {
    this.listeners.add(listener);
    this.poller.schedule();
    return () => this.listeners.delete(listener);
  }

  submit(order: Work, sender: Sender): Promise<Result> {
    try {
      return admit(this, order, sender).result;
    } catch (error) {
      return Promise.reject(asLedError(error));
    }
  }

  learn(values: Values): void {
    for (const key in values) {
      if (values[key] !== undefined) this.values[key] = values[key];
      else if (key in this.values) delete this.values[key];
    }
  }

  outdate(keys: readonly string[]): void {
    const pages = this.plan.pagesWith(keys);
    this.plan.outdate(pages);
    if (pages.length > 0) this.poller.followUp();
  }

  /** A broadcast reaches the levels of every unit. */
  cancelRamps(names: readonly string[]): void {
    for (const unit of this.address === BROADCAST ? this.processor.units.values() : [this]) {
      for (const ramp of unit.ramps) if (names.includes(ramp.plan.name)) ramp.cancel();
    }
  }

  beginTurn(): void {
    // Each unit on the line is in a mode of its own, so a broadcast may assume nothing.
    if (this.address === BROADCAST) this.values = {};
  }

  endTurn(wrote: boolean): void {
    this.publish("command");
    if (this.address !== BROADCAST || !wrote) return;
    for (const unit of this.processor.units.values()) if (unit !== this) unit.afterBroadcast(Object.keys(this.values));
  }

  publish(cause: Cause): void {
    for (const listener of this.listeners) listener(cause);
  }

  warn(text: string): void {
    this.processor.warn(this.model.chains ? `Address ${this.address}: ${text}` : text);
  }

  heard(kind: Request["kind"]): void {
    const wasOnline = this.isOnline;
    this.health.heard(kind);
    if (wasOnline) return;
    this.silence = undefined;
    this.outageIsLogged = false;
    this.poller.checkNow();
  }

  missed(request: Request, outcome: Outcome): void {
    const verdict = this.health.missed(request);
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
    this.forget();
    this.publish("link");
    this.poller.schedule();
    this.processor.replaceLinkIfSilent();
  }

  linkUp(): void {
    this.health.linkUp();
    if (this.isOnline) this.outageIsLogged = false;
    else if (this.isWatched) this.poller.checkNow();
    this.publish("link");
  }

  /** Without a fault, the link was closed on purpose. The processor logs a fault once for all its units. */
  linkDown(isFault: boolean): void {
    this.health.linkDown(!isFault);
    this.outageIsLogged ||= isFault;
    this.forget();
    this.publish("link");
  }

  private forget(): void {
    this.learn(unknown(this.plan.readableKeys));
    this.plan.reset();
    this.driver.reset?.();
    this.lastScene = undefined;
  }

  /** Whether this unit took a broadcast is known only by reading it. */
  private afterBroadcast(keys: readonly string[]): void {
    this.plan.reset();
    if (this.poller.isPolling) return this.poller.followUp();
    this.learn(unknown(keys));
    if (this.isOnline) this.poller.checkNow();
  }
}
