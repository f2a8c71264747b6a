import type { LedError } from "../errors";

export const MOST_WAITING = 256;

/** While live units have polls waiting, dead ones get the line at most this often. */
const DEAD_TURN_MS = 1000;

const ASK_AGAIN_MS = 40;

/** Who passes whom, from the first to the last. docs/architecture.md has the table. */
export type Lane =
  /** A held blackout or an emergency. It starts at once, and the job that has the line stands still between two exchanges. */
  | "blackout"
  /** What messages may be waiting for, such as a ramp's step or restoring. It goes past those that wait. */
  | "passing"
  | "message"
  /** Polls and probes. */
  | "background";

export interface Job {
  /** The unit's address. Commands of one address keep their order. */
  readonly address: number;
  /** For a group's turn: all of its units on this line. Such turns keep their order, so that none waits for another. */
  readonly members?: readonly number[];
  readonly lane: Lane;
  /** On the `performance.now()` clock. */
  readonly deadline: number;
  /** Why it cannot start yet, if so. It then holds up its units' later messages, and is asked again shortly. */
  waitReason?(): string | undefined;
  /** It would have the line now, but for its reason to wait. */
  heldBack?(): void;
  /** Has the line to itself until it ends. Resolving to a number asks for another turn after so many ms. Never rejects. */
  run(): Promise<number | void>;
  /** The deadline passed before its turn. */
  expire(): void;
  /** Ends a message now. */
  fail?(error: LedError): void;
}

export const isBackground = ({ lane }: Job): boolean => lane === "background";

export interface QueueHost {
  readonly broadcastAddress: number | undefined;
  isUp(): boolean;
  isDead(address: number): boolean;
  /** This job waits behind background work. */
  preempt(job: Job): void;
}

/** Decides whose turn it is on the line. */
export class Queue {
  private waiting: Job[] = [];
  private current: Job | undefined;
  private urgent: { job: Job; ended: Promise<void> } | undefined;
  /** Addresses whose commands wait until a time, because their unit is busy. */
  private readonly resting = new Map<number, number>();
  private lastDeadTurn = -Infinity;
  /** No deadline and no rest ends before this, so until then the jobs need not be looked through. */
  private wakeAt = Infinity;
  private timer: NodeJS.Timeout | undefined;
  private timerAt = Infinity;

  constructor(private readonly host: QueueHost) {}

  get jobs(): readonly Job[] {
    return [this.urgent?.job ?? [], this.current ?? [], this.waiting].flat();
  }

  /** What any other job has to wait for before it sends. */
  get urgentWork(): Promise<void> | undefined {
    return this.urgent?.ended;
  }

  /** Whether a job that is not urgent has the line. */
  get isLineTaken(): boolean {
    return this.current !== undefined;
  }

  get length(): number {
    return this.waiting.length;
  }

  /** The waiting commands that concern an address, oldest first. */
  commandsFor(address: number): Job[] {
    return this.waiting.filter(
      (job) =>
        !isBackground(job) &&
        (job.address === address ||
          job.members?.includes(address) ||
          job.address === this.host.broadcastAddress ||
          address === this.host.broadcastAddress),
    );
  }

  /** Whether the next turn would go to a command. */
  hasCommandWaiting(): boolean {
    const next = this.next(performance.now());
    return next !== undefined && !isBackground(next);
  }

  add(job: Job, isFirst = false): void {
    if (isFirst) this.waiting.unshift(job);
    else this.waiting.push(job);
    this.wakeBy(job.deadline);
    this.advance();
    if (this.current?.lane === "background" && !isBackground(job)) this.host.preempt(job);
  }

  /** Puts a job in the place of a waiting one. */
  replace(waiting: Job, job: Job): void {
    this.waiting[this.waiting.indexOf(waiting)] = job;
    this.wakeBy(job.deadline);
    this.advance();
  }

  /** Takes a job out, if it is waiting. */
  drop(job: Job): void {
    if (job === this.current || job === this.urgent?.job) return;
    this.waiting = this.waiting.filter((other) => other !== job);
    this.advance();
  }

  /** Background work does not wait for a link. */
  dropBackground(): void {
    const dropped = this.waiting.filter((job) => isBackground(job));
    this.waiting = this.waiting.filter((job) => !isBackground(job));
    this.advance();
    for (const job of dropped) job.expire();
  }

  /** Drops what has expired and starts the next job, if the line is free. */
  advance(): void {
    const now = performance.now();
    const expired = now >= this.wakeAt ? this.wake(now) : [];
    const isOpen = !this.urgent && this.host.isUp();
    const urgent = isOpen
      ? this.waiting.find((job) => job.lane === "blackout" && !this.resting.has(job.address))
      : undefined;
    const heldBack: Job[] = [];
    const job = urgent ?? (isOpen && !this.current ? this.next(now, heldBack) : undefined);
    for (const held of heldBack) held.heldBack?.();
    if (job) this.start(job);
    this.setTimer(now);
    for (const late of expired) late.expire();
  }

  /** Ends the rests that are over, and takes out the jobs whose deadline has passed. */
  private wake(now: number): Job[] {
    const expired = this.waiting.filter((job) => job.deadline <= now);
    this.waiting = this.waiting.filter((job) => job.deadline > now);
    for (const [address, until] of this.resting) if (until <= now) this.resting.delete(address);
    this.wakeAt = this.waiting.reduce(
      (soonest, job) => Math.min(soonest, job.deadline),
      Math.min(...this.resting.values()),
    );
    return expired;
  }

  /** Those that only a reason to wait keeps from being next are added to `heldBack`. */
  private next(now: number, heldBack: Job[] = []): Job | undefined {
    if (this.waiting.length === 0) return undefined;
    let livePoll: Job | undefined;
    let deadCommand: Job | undefined;
    let deadPoll: Job | undefined;
    let isFirstCommand = true;
    // The units whose next command has to wait, and so all those behind it.
    const held = new Set<number>();
    let isGroupHeld = false;
    for (const job of this.waiting) {
      if (isBackground(job)) continue;
      // A broadcast concerns every unit, so nothing passes it and it passes nothing.
      if (job.address === this.host.broadcastAddress) {
        if (isFirstCommand && !this.hasToWait(job, now, heldBack)) return job;
        return deadCommand ?? this.waiting.find((other) => this.mayPass(other)) ?? this.waiting.find(isBackground);
      }
      isFirstCommand = false;
      const addresses = job.members ?? [job.address];
      const isBehind = addresses.some((address) => held.has(address)) || (job.members && isGroupHeld);
      const isResting = addresses.some((address) => this.resting.has(address));
      const mayWait = job.lane !== "passing";
      const hasReason = !isResting && !isBehind && this.hasToWait(job, now, heldBack);
      const isHeld = isResting || hasReason || (mayWait && isBehind);
      if (!isHeld && (job.members || !this.host.isDead(job.address))) return job;
      if (!isHeld) deadCommand ??= job;
      for (const address of addresses) held.add(address);
      isGroupHeld ||= job.members !== undefined;
    }
    for (const job of this.waiting) {
      if (!isBackground(job)) continue;
      if (this.host.isDead(job.address)) deadPoll ??= job;
      else livePoll ??= job;
    }
    const dead = deadCommand ?? deadPoll;
    return dead && now - this.lastDeadTurn >= DEAD_TURN_MS ? dead : (livePoll ?? dead);
  }

  /** A job with a reason to wait is added to `heldBack`, and is asked again shortly. */
  private hasToWait(job: Job, now: number, heldBack: Job[]): boolean {
    if (job.lane === "passing" || job.waitReason?.() === undefined) return false;
    heldBack.push(job);
    this.wakeBy(now + ASK_AGAIN_MS);
    return true;
  }

  private mayPass({ lane, address }: Job): boolean {
    return lane === "passing" && !this.resting.has(address);
  }

  private start(job: Job): void {
    this.waiting.splice(this.waiting.indexOf(job), 1);
    let end = (): void => void (this.current = undefined);
    if (job.lane !== "blackout") this.current = job;
    else {
      const ended = new Promise<void>((resolve) => {
        end = () => {
          this.urgent = undefined;
          resolve();
        };
      });
      this.urgent = { job, ended };
    }
    const wasDead = !job.members && this.host.isDead(job.address);
    void job.run().then((againIn) => {
      const now = performance.now();
      end();
      if (wasDead) this.lastDeadTurn = now;
      if (typeof againIn === "number") {
        // A passing job may be waiting for another, such as restoring, and so goes behind those.
        const lastPassing = job.lane === "passing" ? this.waiting.findLastIndex(({ lane }) => lane === "passing") : -1;
        this.waiting.splice(lastPassing + 1, 0, job);
        if (againIn > 0) this.resting.set(job.address, now + againIn);
        this.wakeBy(Math.min(job.deadline, now + againIn));
      }
      this.advance();
    });
  }

  private wakeBy(time: number): void {
    this.wakeAt = Math.min(this.wakeAt, time);
  }

  private setTimer(now: number): void {
    // A poll's exchange ends soon and advances the queue, so polls that wait behind it need no timer.
    const arePollsAlone = this.current?.lane === "background" && this.waiting.every(isBackground);
    const at = this.waiting.length > 0 && !arePollsAlone ? this.wakeAt : Infinity;
    if (at === this.timerAt) return;
    clearTimeout(this.timer);
    this.timerAt = at;
    if (at === Infinity) return;
    this.timer = setTimeout(
      () => {
        this.timerAt = Infinity;
        this.advance();
      },
      Math.ceil(at - now),
    );
  }
}
