import type { Device } from "../devices/device";
import { deviceOf } from "../devices/drivers";
import { invalid } from "../errors";
import { Connection } from "../link/connection";
import { Line } from "../link/line";
import { BROADCAST, Queue } from "../link/queue";
import type { LinkFault } from "../link/transport";
import type { Simulator } from "../simulator/simulator";
import type { Settings } from "./settings";
import { MessageJob } from "./task";
import { Traffic } from "./traffic";
import { type Port, portFor } from "./transports";
import { Unit } from "./unit";

export interface ProcessorHost {
  /** Names the config node to a second one that wants the same port. Absent for a short-lived test connection. */
  name?: string;
  warn(text: string): void;
}

/** One connection with its decoder and queue, and the units on it. It is open only while someone holds it. */
export class Processor {
  readonly device: Device;
  readonly connection: Connection;
  readonly line: Line;
  readonly queue: Queue;
  readonly traffic = new Traffic();
  readonly units = new Map<number, Unit>();
  /** The addresses from which a frame can be expected. */
  readonly addresses = new Set<number>();
  readonly simulator: Simulator | undefined;

  private holders = 0;
  private isClosed = false;
  private droppingIsLogged = false;

  constructor(
    readonly settings: Settings,
    private readonly host: ProcessorHost,
    port: Port = portFor(settings, host.name),
  ) {
    this.device = deviceOf(settings.model);
    this.simulator = port.simulator;
    this.connection = new Connection(port.transport, {
      up: () => this.linkUp(),
      down: (fault) => this.linkDown(fault),
      data: (chunk) => this.line.receive(chunk),
    });
    this.line = new Line(this.device.decoder(this.addresses), {
      write: (bytes) => this.connection.write(bytes),
      stray: (frame, answers) => {
        this.traffic.strayed(frame, answers !== undefined);
        if (answers) this.units.get(answers.address)?.heard(answers.kind);
      },
    });
    this.queue = new Queue({
      isUp: () => this.connection.isUp,
      isDead: (address) => address !== BROADCAST && this.units.get(address)?.health.status === "offline",
      preempt: () => this.line.preempt(),
    });
    this.unit(settings.address);
  }

  get isRunning(): boolean {
    return this.holders > 0 && !this.isClosed;
  }

  get hasLiveUnit(): boolean {
    for (const unit of this.units.values()) if (unit.health.status === "online") return true;
    return false;
  }

  /** Only a chain has more than one. */
  unit(address = this.settings.address): Unit {
    const key = this.settings.model.chains ? address : this.settings.address;
    let unit = this.units.get(key);
    if (!unit) {
      this.units.set(key, (unit = new Unit(this, key)));
      this.addresses.add(key);
      this.simulator?.addUnit(key);
    }
    return unit;
  }

  /** Opens the link if need be. The last release closes it. */
  hold(): () => Promise<void> {
    this.holders++;
    if (this.isRunning && this.holders === 1) {
      this.connection.start();
      for (const unit of this.units.values()) unit.poller.schedule();
    }
    return async () => {
      if (--this.holders === 0) await this.stop();
    };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.stop();
  }

  warn(text: string): void {
    if (this.isRunning) this.host.warn(text);
  }

  /** A socket can be dead without saying so. While any unit answers, it is not. */
  replaceLinkIfSilent(): void {
    if (!this.hasLiveUnit) this.connection.replace();
  }

  private async stop(): Promise<void> {
    const stopped = this.connection.stop();
    for (const job of [...this.queue.jobs]) if (job instanceof MessageJob) job.fail();
    for (const unit of this.units.values()) unit.poller.stop();
    await stopped;
  }

  private linkUp(): void {
    for (const unit of this.units.values()) unit.linkUp();
    this.queue.advance();
  }

  private linkDown(fault: LinkFault | undefined): void {
    this.line.broke();
    this.queue.dropBackground();
    if (fault) this.logOutage(fault);
    for (const unit of this.units.values()) unit.linkDown(fault !== undefined);
    if (fault?.kind !== "shared") return;
    for (const job of [...this.queue.jobs]) if (job instanceof MessageJob) job.fail(invalid(fault.message));
  }

  /** One line for an outage, and one for a whole run of dropped connections. */
  private logOutage(fault: LinkFault): void {
    const { keepsDropping } = this.connection;
    const isNews = [...this.units.values()].some((unit) => !unit.outageIsLogged);
    if (isNews && !(keepsDropping && this.droppingIsLogged)) this.warn(`Offline: ${fault.message}`);
    this.droppingIsLogged = keepsDropping;
  }
}
