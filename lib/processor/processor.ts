import type { WireSettings } from "../devices/device";
import { deviceOf } from "../devices/drivers";
import { closed, invalid, type LedError } from "../errors";
import { probeOnce } from "../jobs/probe";
import { PendingWork } from "../jobs/pending-work";
import type { Result, Work } from "../jobs/work";
import type { LinkStatus } from "../link/connection";
import { Link } from "../link/link";
import type { Outcome, Request } from "../link/request";
import type { TrafficListener, TrafficRow } from "../link/traffic";
import type { LinkFault } from "../link/transport";
import type { Simulator } from "../simulator/simulator";
import { UnitMemory } from "../unit/unit-state";
import { only, type Values } from "../values/value";
import { LineSilence } from "./line-silence";
import type { UnitObserver } from "./observer";
import { baudRateOf, type Settings } from "./settings";
import { type Learnt, SpareUnit } from "./spare-unit";
import { type Wiring, wiringFor } from "./transports";
import type { Unit } from "./unit";
import { type SharedLine, UnitController } from "./unit-controller";

/** Sends several units their work as one message. */
export const submitTogether = (
  works: readonly { unit: Unit; work: Work }[],
  pendingWork: PendingWork,
  broadcast: boolean,
): Promise<Result>[] => UnitController.submit(works, pendingWork, { broadcast });

/** Calls `send` once `ready` has resolved, and keeps later messages for these units behind what it sends. */
export const sendWhen = <T>(units: readonly Unit[], ready: Promise<unknown>, send: () => Promise<T>): Promise<T> =>
  UnitController.sendWhen(units, ready, send);

export type Memories = Map<number, UnitMemory>;

export interface ProcessorHost {
  /** Names the config node to a second one that wants the same port. Absent for a short-lived test connection. */
  name?: string;
  /** By address. The host keeps it for the processor that replaces this one at a deploy. */
  memories?: Memories;
  /** The simulated line of the processor that this one replaces. */
  simulator?: Simulator;
  /** What is wanted of a unit may have changed. */
  changed?(): void;
  /** Resolves when all such changes are on the disk, or have failed to be. */
  save?(): Promise<void>;
  /** Until it resolves, the nodes may still have a say in what is restored. */
  nodesStarted?: Promise<unknown>;
  /** Gives whoever keeps a unit's history. */
  observe?(unit: Unit, processor: Processor): UnitObserver;
  warn(text: string): void;
}

/** Whether the unit is owed something, or would be after a power cut. */
function needsWatching({ restore, model }: Settings, { wanted }: UnitMemory): boolean {
  const isHolding = model.holdsBlackout === true && wanted.blackout.phase.name !== "lit";
  const hasLayers = wanted.layers.overrides.length > 0 || wanted.layers.limit !== undefined;
  return (
    wanted.owed !== undefined || hasLayers || isHolding || (restore !== false && Object.keys(wanted.look).length > 0)
  );
}

/** One link and the units on it, built from a config node's settings. It is open only while someone holds it. */
export class Processor {
  readonly simulator: Simulator | undefined;

  private readonly link: Link;
  private readonly shared: SharedLine;
  private readonly controllers = new Map<number, UnitController>();
  /** The addresses from which a frame can be expected. */
  private readonly addresses = new Set<number>();
  private readonly ownWatches: (() => void)[] = [];
  private holders = 0;
  private isClosed = false;
  private droppingIsLogged = false;

  constructor(
    readonly settings: Settings,
    private readonly host: ProcessorHost,
    wiring: Wiring = wiringFor(settings, host.name, host.simulator),
  ) {
    const device = deviceOf(settings.model);
    this.simulator = wiring.simulator;
    this.link = new Link(wiring.transport, device.decoder(this.addresses), device.echoTest, {
      broadcastAddress: settings.model.broadcastAddress,
      up: () => this.controllers.forEach((unit) => unit.reachability.linkUp()),
      down: (fault) => this.linkDown(fault),
      lateReply: ({ address, kind }) => this.controllers.get(address)?.reachability.heard(kind),
      isDead: (address) => this.controllers.get(address)?.state.health.status === "offline",
    });
    const { queue, line, connection, traffic } = this.link;
    this.shared = {
      queue,
      line,
      connection,
      traffic,
      device,
      timing: settings,
      baudRate: baudRateOf(settings),
      isSimulated: this.simulator !== undefined,
      isRunning: () => this.isRunning,
      hasLiveUnit: () => this.shared.units().some(({ health }) => health.status === "online"),
      units: () => [...this.controllers.values()].map(({ state }) => state),
      contexts: () => [...this.controllers.values()].map(({ context }) => context),
      loans: new Set(),
      broadcastSent: (sent) => this.controllers.forEach((unit) => unit.isBroadcast || unit.afterBroadcast(sent)),
      silence: new LineSilence(() => [...this.controllers.values()].flatMap(({ gaps }) => gaps ?? [])),
      changed: () => host.changed?.(),
      save: async () => host.save?.(),
      nodesStarted: host.nodesStarted,
      warn: (text) => this.warn(text),
    };
    this.unit(settings.address);
    // A unit that only messages address has no node to watch it after a deploy.
    for (const [address, memory] of host.memories ?? [])
      if (address !== settings.model.broadcastAddress && needsWatching(settings, memory))
        this.ownWatches.push(this.unit(address).watch(() => undefined));
  }

  get isRunning(): boolean {
    return this.holders > 0 && !this.isClosed;
  }

  get connection(): LinkStatus {
    return this.link.connection;
  }

  /** The units that have been asked for. */
  get units(): Unit[] {
    return [...this.controllers.values()];
  }

  /** Only a chain has more than one. */
  unit(address = this.settings.address): Unit {
    const key = this.settings.model.chains ? address : this.settings.address;
    let unit = this.controllers.get(key);
    if (!unit) {
      const memory = this.host.memories?.get(key) ?? this.newMemory();
      this.host.memories?.set(key, memory);
      this.controllers.set(key, (unit = new UnitController(this.shared, key, memory)));
      this.addresses.add(key);
      this.simulator?.addUnit(key);
      unit.observer = this.host.observe?.(unit, this);
    }
    return unit;
  }

  traffic(): TrafficRow[] {
    return this.link.traffic.rows();
  }

  /** Calls the listener for every exchange and stray frame, until the function that it gives is called. */
  followTraffic(listener: TrafficListener): () => void {
    return this.link.traffic.follow(listener);
  }

  /** One exchange that touches no unit's state, for commissioning. */
  probe(request: Request, timeout: number): Promise<Outcome | undefined> {
    this.addresses.add(request.address);
    return probeOnce(this.link, this.settings, request, timeout);
  }

  /** Whether a probe was answered after all, once its time had run out. */
  wasAnsweredLate(request: Request): boolean {
    return this.link.line.takeLateReply(request) !== undefined;
  }

  /** Reads some keys, for commissioning. Wire settings that are only being tried leave the running unit alone. */
  async readOnce(address: number, { extras }: WireSettings, keys: readonly string[]): Promise<Values> {
    const running = this.controllers.get(address);
    // A form's draft has no password, and reading needs none.
    const isAsDeployed = Object.keys(extras).every(
      (name) => name === "password" || extras[name] === this.settings.extras[name],
    );
    // The running unit has learnt what a fresh one could only guess, such as its table of input codes.
    if (running?.isOnline && !running.isOneWay && isAsDeployed) {
      await running.submit({ kind: "read", values: {}, keys }, new PendingWork()).catch(() => undefined);
      return only(running.snapshot(), keys);
    }
    const spare = this.spareUnit(address, { ...this.settings, extras, replies: "expected" });
    return spare.read(keys).finally(() => spare.stop());
  }

  /** For commissioning. Whoever asks for one stops it. */
  spareUnit(address: number, settings: Settings, learnt?: Learnt): SpareUnit {
    this.addresses.add(address);
    return new SpareUnit(this.shared, address, settings, learnt);
  }

  /** Opens the link if need be. The last release closes it. */
  hold(): () => Promise<void> {
    this.holders++;
    if (this.isRunning && this.holders === 1) {
      this.link.connection.start();
      for (const unit of this.controllers.values()) unit.start();
    }
    return async () => {
      if (--this.holders === 0) await this.stop();
    };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const stop of this.ownWatches.splice(0)) stop();
    await this.stop();
  }

  /** A unit that is addressed for the first time has had every broadcast so far. */
  private newMemory(): UnitMemory {
    const memory = new UnitMemory();
    const broadcast = this.host.memories?.get(this.settings.model.broadcastAddress ?? NaN)?.wanted.blackout;
    if (broadcast && broadcast.phase.name !== "lit")
      memory.wanted.blackout = { ...broadcast, isUnverifiedSinceRestart: true };
    return memory;
  }

  private warn(text: string): void {
    if (this.isRunning) this.host.warn(text);
  }

  private async stop(): Promise<void> {
    const stopped = this.link.connection.stop();
    this.failMessages(closed());
    for (const unit of this.controllers.values()) unit.stop();
    await stopped;
  }

  private failMessages(error: LedError): void {
    for (const job of [...this.link.queue.jobs]) job.fail?.(error);
  }

  private linkDown(fault: LinkFault | undefined): void {
    if (fault) this.logOutage(fault);
    for (const unit of this.controllers.values()) unit.reachability.linkDown(fault !== undefined);
    if (fault?.kind === "shared") this.failMessages(invalid(fault.message));
  }

  /** One line for an outage, and one for a whole run of dropped connections. */
  private logOutage(fault: LinkFault): void {
    const { keepsDropping } = this.link.connection;
    const isNews = [...this.controllers.values()].some((unit) => !unit.reachability.outageIsLogged);
    if (isNews && !(keepsDropping && this.droppingIsLogged)) this.warn(`Offline: ${fault.message}`);
    this.droppingIsLogged = keepsDropping;
  }
}
