import { messageOf } from "../errors";
import { type Channel, LinkFault, type Transport } from "./transport";

const FIRST_RETRY_MS = 100;
/** The pause never grows past this, however long the outage. */
const LONGEST_RETRY_MS = 1000;
/** A connection that has lasted this long was a real one: neither a quick drop nor too young to replace. */
const SETTLED_MS = 1500;
/** A socket that is closed sooner than this was turned away, not found idle. */
const ACCEPTED_MS = 100;
const DROPS_TO_SUSPECT = 3;
const DROP_WINDOW_MS = 30_000;
/** How long the port is left to a technician's software. It doubles while that keeps taking it back. */
const GIVE_WAY_MS = { first: 30_000, longest: 120_000 };

export interface ConnectionEvents {
  up(): void;
  /** Without a fault, the channel was closed on purpose. */
  down(fault: LinkFault | undefined): void;
  /** The far end has closed the socket, and it is being reopened at once. `up` or `down` follows. */
  interrupted(): void;
  data(chunk: Buffer): void;
  /** Whether a request is waiting for its reply. */
  isInUse(): boolean;
}

/** Keeps one channel of a transport open, between `start` and `stop`. */
export class Connection {
  isUp = false;
  /** Between `interrupted` and what follows it. That is no outage yet. */
  isReopening = false;
  /** It was staying away for another controller, and is being opened for a command. */
  isTakingPortBack = false;
  /** Why the link is down; undefined while it is up, or before the first attempt has ended. */
  fault: LinkFault | undefined;

  private running = false;
  private channel: Channel | undefined;
  /** Counts attempts, so that what an old channel still reports is ignored. */
  private attempt = 0;
  private closing: Promise<unknown> = Promise.resolve();
  private retryTimer: NodeJS.Timeout | undefined;
  private retryMs = FIRST_RETRY_MS;
  private givenWayMs = 0;
  private isGivingWay = false;
  private upSince = 0;
  private drops: number[] = [];
  private readonly waiters = new Set<() => void>();

  constructor(
    private readonly transport: Transport,
    private readonly events: ConnectionEvents,
  ) {}

  get keepsDropping(): boolean {
    const [oldest = 0] = this.drops;
    return this.drops.length >= DROPS_TO_SUSPECT && performance.now() - oldest < DROP_WINDOW_MS;
  }

  start(): void {
    if (this.running) return;
    this.running = true;
    this.openAfterClosing();
  }

  async stop(): Promise<void> {
    this.running = false;
    this.fault = undefined;
    this.discard();
    this.wakeWaiters();
    await this.closing;
  }

  write(bytes: Buffer): void {
    this.channel?.write(bytes);
  }

  /** Swaps a socket that may be dead for a new one. */
  replace(): void {
    if (!this.isUp || !this.transport.diesSilently || performance.now() - this.upSince < SETTLED_MS) return;
    this.discard();
    this.openAfterClosing();
  }

  /** Only polls stay away for another controller. Whoever sends a command wants the wall now. */
  takePortBack(): void {
    if (!this.isGivingWay) return;
    this.closeChannel();
    this.fault = undefined;
    this.isTakingPortBack = true;
    this.openAfterClosing();
  }

  /** Resolves when the link is up or stopped, or after `ms`; with `orFailed`, also when an attempt has failed. */
  wait(ms: number, orFailed = false): Promise<void> {
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.waiters.delete(check);
        resolve();
      };
      const check = (): void => {
        if (this.isUp || !this.running || (orFailed && this.fault)) finish();
      };
      const timer = setTimeout(finish, Math.max(0, ms));
      this.waiters.add(check);
      check();
    });
  }

  private wakeWaiters(): void {
    for (const check of this.waiters) check();
  }

  private openAfterClosing(): void {
    const attempt = ++this.attempt;
    void this.closing.then(() => {
      if (attempt === this.attempt) this.open(attempt);
    });
  }

  private open(attempt: number): void {
    this.isGivingWay = false;
    const isCurrent = (): boolean => attempt === this.attempt;
    try {
      this.channel = this.transport.open({
        opened: () => isCurrent() && this.opened(),
        data: (chunk) => isCurrent() && this.events.data(chunk),
        failed: (fault) => isCurrent() && this.failed(fault),
      });
    } catch (error) {
      this.failed(new LinkFault("broken", "cannot open the link", messageOf(error)));
    }
  }

  private opened(): void {
    this.isUp = true;
    this.isReopening = this.isTakingPortBack = false;
    this.fault = undefined;
    this.upSince = performance.now();
    this.events.up();
    this.wakeWaiters();
  }

  private failed(fault: LinkFault): void {
    const now = performance.now();
    if (this.isUp && now - this.upSince >= SETTLED_MS) this.retryMs = FIRST_RETRY_MS;
    if (this.isUp && now - this.upSince >= DROP_WINDOW_MS) this.givenWayMs = 0;
    // A unit that cannot be reached afterwards was switched off, and not taken over.
    if (fault.kind !== "dropped" && this.transport.givesWay) [this.drops, this.givenWayMs] = [[], 0];
    if (fault.kind === "dropped") {
      const wasAccepted = this.isUp && now - this.upSince >= ACCEPTED_MS;
      // Many adapters close an idle socket. Only other drops hint at a second controller.
      if (!wasAccepted || this.events.isInUse() || this.transport.givesWay)
        this.drops = [...this.drops, now].slice(-DROPS_TO_SUSPECT);
      if (this.transport.givesWay && (this.keepsDropping || this.givenWayMs > 0)) return this.giveWay();
      if (wasAccepted && !this.keepsDropping) return this.reopen();
    }
    this.fault =
      fault.kind === "dropped" && this.keepsDropping
        ? new LinkFault(
            "dropped",
            "the unit keeps dropping us; is another controller connected?",
            "Close the maker's software, and use one config node for each unit.",
          )
        : fault;
    this.discard(this.fault);
    this.wakeWaiters();
    if (!this.running) return;
    this.retryTimer = setTimeout(() => this.openAfterClosing(), this.retryMs);
    this.retryMs = Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
  }

  private giveWay(): void {
    this.givenWayMs = Math.min(2 * this.givenWayMs || GIVE_WAY_MS.first, GIVE_WAY_MS.longest);
    this.fault = new LinkFault(
      "dropped",
      "another controller keeps taking the port",
      `It is left to that for ${this.givenWayMs / 1000} s, or until a command is sent. Close the maker's software and its background service.`,
    );
    this.discard(this.fault);
    this.wakeWaiters();
    this.isGivingWay = this.running;
    if (this.running) this.retryTimer = setTimeout(() => this.openAfterClosing(), this.givenWayMs);
  }

  private reopen(): void {
    this.closeChannel();
    this.isReopening = true;
    this.events.interrupted();
    this.openAfterClosing();
  }

  private discard(fault?: LinkFault): void {
    this.closeChannel();
    this.isReopening = false;
    this.events.down(fault);
  }

  private closeChannel(): void {
    const { channel } = this;
    this.attempt++;
    this.channel = undefined;
    this.isUp = this.isGivingWay = this.isTakingPortBack = false;
    clearTimeout(this.retryTimer);
    if (channel) this.closing = channel.close();
  }
}

/** A connection as those see it who only wait for it. */
export type LinkStatus = Pick<Connection, "isUp" | "isTakingPortBack" | "fault" | "wait" | "takePortBack">;
