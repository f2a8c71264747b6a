import type { Page } from "../devices/device";
import type { UnitSession } from "../exchange/session";
import { Requeue } from "../exchange/transaction";
import { nextArrival } from "../unit/arrival";
import { FRESH_MS } from "../unit/known";
import { Depth } from "../unit/read-plan";
import type { UnitContext } from "./context";

/** A unit that nobody polls is still asked this often whether it is there. */
const HEARTBEAT_MS = 5000;
const OFFLINE_PAUSE_MS = 500;
/** A unit that ignores reads is still asked this often, in case that was learnt of another one. */
const READ_RETRY_MS = 300_000;
/** Lets a burst of commands end before the pages that it outdated are read. */
const FOLLOW_UP_MS = 100;

/** Rounds start on a common grid, so that many units wake the process together rather than one by one. */
const SLOT_MS = 100;

export interface Subscription {
  intervalMs: number;
  /** Read in every round, whatever their usual rate. */
  keys?: readonly string[];
  /** A round has ended, and this subscription's own interval has passed. */
  onInterval?: () => void;
}

/** Reads one unit in rounds. There is one round at a time, whoever asks, and one page of it in the queue. */
export class Poller {
  private readonly dueAt = new Map<Subscription, number>();
  private requested: { depth: Depth; at: number; waiters: (() => void)[] } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private session: UnitSession | undefined;
  private isRunning = false;
  private lastPolled = -Infinity;
  private lastEnded = -Infinity;
  private lastAsked = performance.now();

  constructor(
    private readonly context: UnitContext,
    private readonly host: { isWatched(): boolean; roundEnded(): void },
  ) {}

  get isPolling(): boolean {
    return this.dueAt.size > 0;
  }

  subscribe(subscription: Subscription): () => void {
    this.dueAt.set(subscription, 0);
    this.lastPolled = -Infinity;
    this.schedule();
    return () => {
      this.dueAt.delete(subscription);
      this.schedule();
    };
  }

  /** Resolves when a round that starts after this call has ended, however it went. */
  request(depth: Depth, delay = 0): Promise<void> {
    const at = performance.now() + delay;
    const requested = (this.requested ??= { depth, at, waiters: [] });
    requested.depth = Math.max(requested.depth, depth);
    requested.at = Math.min(requested.at, at);
    this.schedule();
    return new Promise((resolve) => requested.waiters.push(resolve));
  }

  followUp(): void {
    if (this.isPolling && !this.requested) void this.request(Depth.Outdated, FOLLOW_UP_MS);
  }

  checkNow(): void {
    if (!this.isRunning && !this.requested) void this.request(this.isPolling ? Depth.Outdated : Depth.SignOfLife);
  }

  /** Reads the unit, unless it has been polled within `maxAgeMs`. */
  async keepFresh(maxAgeMs: number): Promise<void> {
    if (!this.requested && performance.now() - this.lastPolled >= maxAgeMs) await this.request(Depth.Due);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.session?.stop();
    for (const resolve of this.requested?.waiters ?? []) resolve();
    this.requested = undefined;
  }

  schedule(): void {
    clearTimeout(this.timer);
    if (this.isRunning) return;
    if (!this.context.link.isRunning() || this.context.isLent) return this.stop();
    const at = Math.min(this.requested?.at ?? Infinity, this.nextPoll, this.nextSignOfLife);
    if (at < Infinity) this.timer = setTimeout(() => void this.run(), Math.max(0, Math.ceil(at - performance.now())));
  }

  private get interval(): number {
    let shortest = Infinity;
    for (const { intervalMs } of this.dueAt.keys()) shortest = Math.min(shortest, intervalMs);
    return shortest;
  }

  private get nextPoll(): number {
    if (!this.isPolling) return Infinity;
    // A dead unit rests between rounds, however short the interval.
    const rest =
      this.context.unit.health.status === "offline"
        ? this.lastEnded + Math.min(OFFLINE_PAUSE_MS, 4 * this.interval)
        : -Infinity;
    const due = this.lastPolled + this.interval;
    return Math.max(this.interval >= 5 * SLOT_MS ? Math.round(due / SLOT_MS) * SLOT_MS : due, rest);
  }

  private get nextSignOfLife(): number {
    const { health, pages } = this.context.unit;
    if (!this.context.link.connection.isUp || pages.pages.length === 0) return Infinity;
    if (health.ignoresReads) return this.lastAsked + READ_RETRY_MS;
    if (this.context.isOnline()) return Math.max(health.lastHeard, this.lastEnded) + HEARTBEAT_MS;
    return this.host.isWatched() ? this.lastEnded + OFFLINE_PAUSE_MS : Infinity;
  }

  private async run(): Promise<void> {
    const now = performance.now();
    // Timers are not exact, and a second round a moment later would be one too many.
    const soon = now + 2;
    if (Math.min(this.requested?.at ?? Infinity, this.nextPoll, this.nextSignOfLife) > soon) return this.schedule();
    const { depth: asked = Depth.SignOfLife, waiters = [] } = this.requested ?? {};
    const isDue = this.nextPoll <= soon;
    const depth: Depth = Math.max(asked, isDue ? Depth.Due : this.isPolling ? Depth.Outdated : Depth.SignOfLife);
    this.requested = undefined;
    this.isRunning = true;
    if (depth >= Depth.Due) this.lastPolled = now;

    await this.round(depth, now + this.context.link.timing.expiry);
    this.isRunning = false;
    this.lastEnded = performance.now();
    if (isDue || depth === Depth.Due) this.tick(now);
    this.host.roundEnded();
    for (const resolve of waiters) resolve();
    this.schedule();
  }

  private tick(now: number): void {
    for (const [subscription, dueAt] of this.dueAt) {
      if (now + this.interval / 4 < dueAt) continue;
      const next = dueAt + subscription.intervalMs;
      this.dueAt.set(subscription, next > now && dueAt > 0 ? next : now + subscription.intervalMs);
      subscription.onInterval?.();
    }
  }

  private async round(depth: Depth, deadline: number): Promise<void> {
    const { unit, link } = this.context;
    const { connection } = link;
    // Even if nobody polls, what the state holds has to stay true, and it has to tell whether its scene is showing.
    const watched =
      depth === Depth.SignOfLife
        ? Object.keys({ ...unit.known.values, ...unit.wanted.scene?.shows })
        : [...this.dueAt.keys()].flatMap(({ keys }) => keys ?? []);
    if (!connection.isUp) await connection.wait(deadline - performance.now(), true);
    const session = (this.session = this.context.openSession({ deadline, arrival: nextArrival(), isPoll: true }));
    const isRetryDue = performance.now() + 2 >= this.lastAsked + READ_RETRY_MS;
    if (!unit.health.ignoresReads || isRetryDue) this.lastAsked = performance.now();
    if (unit.health.ignoresReads && isRetryDue && unit.pages.signOfLife)
      await this.read(session, unit.pages.signOfLife, deadline);
    const kept = depth === Depth.SignOfLife || watched.length === 0 ? [] : unit.pages.pagesWith(watched);
    for (const page of this.withFresh(unit.pages.nextRound(depth, watched), kept)) {
      if (unit.health.ignoresReads || !connection.isUp || performance.now() >= deadline) return;
      if (await this.read(session, page, deadline)) continue;
      if (!this.context.isOnline()) return;
      // One page's silence costs only that page, as long as the unit still gives a sign of life.
      const missedAt = performance.now();
      await this.read(session, unit.pages.signOfLife ?? page, deadline);
      if (unit.health.lastHeard < missedAt) return;
    }
  }

  /** The pages of a round. Where that takes long, as on a full line, those that have to stay fresh come in between. */
  private *withFresh(round: readonly Page[], kept: readonly Page[]): Generator<Page> {
    const { pages } = this.context.unit;
    for (const [index, page] of round.entries()) {
      const isOld = (each: Page): boolean => performance.now() - (pages.readAt(each) ?? Infinity) > FRESH_MS / 3;
      yield* kept.filter((each) => round.indexOf(each) < index && isOld(each));
      yield page;
    }
  }

  /** Resolves to whether the unit answered. */
  private read(session: UnitSession, page: Page, deadline: number): Promise<boolean> {
    const { unit, link } = this.context;
    const { connection, queue } = link;
    return new Promise((resolve) => {
      const run = async (): Promise<number | void> => {
        try {
          session.begin();
          await session.readings.readPage(page);
          resolve(true);
        } catch (error) {
          if (error instanceof Requeue && connection.isUp) return error.ms;
          resolve(false);
        }
      };
      if (!connection.isUp) return resolve(false);
      queue.add({
        address: unit.address,
        lane: "background",
        deadline,
        run,
        expire: () => resolve(false),
      });
    });
  }
}
