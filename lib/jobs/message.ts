import { mayLight } from "../commands/blackout";
import type { LedError } from "../errors";
import type { Job, Lane } from "../link/queue";
import { nextArrival } from "../unit/arrival";
import { type Fade, type LineContext, type UnitContext, unitsReachedBy, type UnitWork } from "./context";
import { GroupRun } from "./group/group-run";
import { Part, type ParentMessage } from "./part";
import { runRamps } from "./ramp";
import type { PendingWork } from "./pending-work";
import { fadingBefore, goesBlack, type WaitReason, waitReasonOfMember, waitReasonOfUnit } from "./waits";
import type { Result, Work } from "./work";

export interface MessageOptions {
  pendingWork: PendingWork;
  deadline?: number;
  /** Its arrival number, unless it arrives now. */
  arrival?: number;
  /** For a group. With `broadcast`, its units are all that there are on their lines; `away` are those out of reach. */
  group?: { broadcast: boolean; away: readonly UnitWork[] };
  /** Without it, "message". */
  lane?: Exclude<Lane, "background">;
  /** It goes to the front of the queue, since all that waits there is newer. */
  isFirst?: boolean;
}

/** A message's place in one line's queue. */
export class Turn implements Job {
  readonly lane: Lane;
  readonly address: number;
  readonly members: number[] | undefined;
  readonly deadline: number;

  constructor(
    readonly message: Message,
    readonly parts: readonly Part[],
  ) {
    const addresses = parts.map(({ context }) => context.unit.address);
    [this.address, this.members] = [addresses[0] ?? 0, message.groupRun && addresses];
    [this.deadline, this.lane] = [message.deadline, message.options.lane ?? "message"];
  }

  waitReason(): WaitReason | undefined {
    return this.message.waitReason(this);
  }

  heldBack(): void {
    this.message.hurryFades(this);
  }

  run(): Promise<number | void> {
    const { groupRun } = this.message;
    return groupRun ? groupRun.run(this.parts) : (this.parts[0] as Part).run();
  }

  expire(): void {
    if (this.message.replacement) this.message.supersede();
    for (const part of this.parts) part.expire();
  }

  fail(error: LedError): void {
    for (const part of this.parts) part.fail(error);
  }
}

/** Whether any message in the unit's queue may end its blackout. */
function isLightWaiting(context: UnitContext): boolean {
  const { link, unit } = context;
  return link.queue
    .commandsFor(unit.address)
    .flatMap((job) => (job instanceof Turn && job.lane === "message" ? job.parts : []))
    .some((part) => unitsReachedBy(part.context).includes(context) && mayLight(unit.model, part.work.values));
}

/**
 * One message to one unit or several, with a turn on each of their lines. All its turns are queued at once, so two
 * messages are in the same order on every line, and neither can hold what the other needs.
 */
export class Message implements ParentMessage {
  readonly parts: Part[];
  readonly turns = new Map<LineContext, Turn>();
  readonly pendingWork: PendingWork;
  readonly deadline: number;
  readonly arrival: number;
  readonly isUrgent: boolean;
  readonly groupRun: GroupRun | undefined;
  /** Resolves when every part has had its turn, or is no longer waited for. */
  readonly released: Promise<void>;
  /** The newer scene that makes this one pointless, unless the unit refuses it. */
  replacement: Message | undefined;
  /** The older scene to play if this one is refused. */
  fallbackScene: Message | undefined;

  /**
   * A later group message has missed a unit. A still later one must not be merged into this, and so get ahead of that.
   */
  isPinned = false;
  /** It is one unit's share of a group's message, and the other units have not taken theirs yet. */
  waitsForGroup = false;

  private readonly sentAt = performance.now();
  private release!: () => void;
  private isReleased = false;
  private readonly ramping: Part[] = [];
  private refusals = 0;

  constructor(
    works: readonly UnitWork[],
    readonly options: MessageOptions,
  ) {
    this.pendingWork = options.pendingWork;
    this.arrival = options.arrival ?? nextArrival();
    this.isUrgent = options.lane === "blackout";
    this.deadline =
      options.deadline ?? performance.now() + Math.min(...works.map(({ context }) => context.link.timing.expiry));
    this.released = new Promise((resolve) => (this.release = resolve));
    this.groupRun = options.group && new GroupRun(works, options.group, this.isUrgent, () => this.allHadTheirTurn());
    this.parts = works.map(({ context, work }) => new Part(context, work, this, this.groupRun?.hooksFor(context)));
    for (const { link } of works.map(({ context }) => context)) {
      if (this.turns.has(link)) continue;
      this.turns.set(
        link,
        new Turn(
          this,
          this.parts.filter(({ context }) => context.link === link),
        ),
      );
    }
  }

  get hasStarted(): boolean {
    return this.groupRun?.hasStarted === true;
  }

  /** No unit has taken it. */
  get isRefused(): boolean {
    return this.groupRun?.objection !== undefined || this.refusals >= this.parts.length;
  }

  /** In the place of `older`, or else at the end. */
  enqueue(older?: Message): this {
    for (const [link, turn] of this.turns) {
      const place = older?.turns.get(link);
      if (place) link.queue.replace(place, turn);
      else link.queue.add(turn, this.options.isFirst);
    }
    // A ramp's next step may find that a processor has been closed.
    for (const part of this.parts) if (!part.context.link.isRunning() || this.pendingWork.isClosed) part.fail();
    this.groupRun?.advance();
    return this;
  }

  supersede(): void {
    for (const part of this.parts) part.finish("superseded");
  }

  waitReason(turn: Turn): WaitReason | undefined {
    if (this.replacement) return "newerScene";
    if (this.waitsForGroup) return "restOfGroup";
    const reasonOf = this.groupRun ? waitReasonOfMember : waitReasonOfUnit;
    return this.partsBehind(turn).map(reasonOf).find(Boolean);
  }

  /** Cuts a fade to black short where waiting for its end would do more harm than the cut. */
  hurryFades(turn: Turn): void {
    for (const part of this.partsBehind(turn)) {
      // The other units of a group go black without it, but would not wait for anything else.
      const holdsGroupUp = this.hasStarted && !goesBlack(part);
      for (const context of fadingBefore(part)) {
        const fade = context.fade as Fade;
        const wouldExpire = fade.endsAt > this.deadline - context.link.timing.timeout;
        if (holdsGroupUp || wouldExpire || isLightWaiting(context)) fade.hurry();
      }
    }
  }

  turnOver(part: Part, error?: LedError): void {
    const { link } = part.context;
    const turn = this.turns.get(link) as Turn;
    if (part.isOpen && this.isReleased) return this.ramp([part]);
    if (part.isOpen) this.ramping.push(part);
    if (error?.code === "REFUSED" || error?.code === "INVALID") this.refusals++;
    if (this.groupRun) this.groupRun.ended(part, error);
    else this.allHadTheirTurn();
    if (turn.parts.every(({ isOpen }) => !isOpen)) link.queue.drop(turn);
  }

  carryOn({ context }: Part, work: Work, isAgain = false): Promise<Result> {
    const { pendingWork, deadline } = this;
    const options: MessageOptions = isAgain
      ? {
          pendingWork,
          deadline,
          arrival: work.kind === "override" ? this.arrival : undefined,
          lane: this.isUrgent ? "blackout" : "message",
          isFirst: true,
        }
      : { pendingWork, lane: "passing" };
    return (new Message([{ context, work }], options).enqueue().parts[0] as Part).result;
  }

  /** A group starts on all its lines together, so until then each turn waits for every unit. */
  private partsBehind(turn: Turn): readonly Part[] {
    return this.hasStarted ? turn.parts : this.parts;
  }

  private allHadTheirTurn(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    this.release();
    const { fallbackScene } = this;
    if (fallbackScene && !this.isRefused) fallbackScene.supersede();
    if (fallbackScene) fallbackScene.replacement = undefined;
    if (this.ramping.length > 0) this.ramp(this.ramping);
  }

  private ramp(parts: readonly Part[]): void {
    const group = parts === this.ramping ? this.options.group : undefined;
    // A held blackout has to be over when its sender expects that, whatever it has waited for.
    void runRamps(parts, this.isUrgent ? this.sentAt : performance.now(), (due) => {
      const works = due.map(([{ context }, work]) => ({ context, work }));
      const step = new Message(works, {
        pendingWork: this.pendingWork,
        group,
        lane: this.isUrgent ? "blackout" : "passing",
      }).enqueue();
      return {
        results: due.map(([part], index) => part.include((step.parts[index] as Part).result)),
        released: step.released,
      };
    });
  }
}
