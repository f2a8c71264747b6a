import type { Write } from "../../devices/session";
import type { LedError } from "../../errors";
import type { BarrierWait, Member, Membership, LineMembers } from "./member";

const WATCH_MS = 20;

/** Keeps the members of a group in step: none passes a stage until all that still answer have reached it. */
export class Rendezvous implements Membership {
  /** The last stage that the members have passed. */
  passed = -Infinity;
  objection: LedError | undefined;
  isHurried = false;
  readonly members: Member[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    /** A unit that is busy all this time would make the others' message expire too. */
    private readonly patienceEndsAt: number,
    /** Every member has ended, or has been left behind. */
    private readonly release: () => void,
    private readonly mayBroadcast: (lineMembers: LineMembers, writes: readonly Write[]) => boolean,
  ) {}

  advance(): void {
    const awaited = this.members.filter((member) => member.isAwaited);
    if (awaited.length === 0) {
      this.passed = Infinity;
      this.release();
    }
    const areAllThere = awaited.every((member) => member.waiting);
    if (areAllThere && awaited.length > 0) this.pass(awaited);
    // A member that is left behind still waits until the others have passed its stage, so that it writes nothing
    // unchecked.
    for (const member of this.members) {
      const { waiting } = member;
      if (!member.isLeftBehind || !waiting || waiting.stage > this.passed) continue;
      member.waiting = undefined;
      waiting.go();
    }
    if (awaited.length > 0) this.timer ??= setTimeout(() => this.watch(), WATCH_MS);
    else clearTimeout(this.timer);
  }

  private watch(): void {
    this.timer = undefined;
    const now = performance.now();
    // Nobody is left behind until some other member is ready to go on.
    const isAnyReady = this.members.some(
      (member) => !member.isLeftBehind && (member.waiting ?? member.phase === "done"),
    );
    for (const member of isAnyReady ? this.members : [])
      if (member.isAwaited && !member.waiting && now >= Math.min(member.overdueAt, this.patienceEndsAt))
        member.leaveBehind();
    this.advance();
  }

  private pass(awaited: readonly Member[]): void {
    const stage = Math.min(...awaited.map(({ waiting }) => waiting?.stage ?? Infinity));
    const byLine = new Map<LineMembers, BarrierWait[]>();
    this.passed = Math.max(this.passed, stage);
    for (const member of awaited) {
      const { waiting, lineMembers } = member;
      if (waiting?.stage !== stage) continue;
      member.waiting = undefined;
      if (waiting.write && lineMembers.turn && !this.objection)
        byLine.set(lineMembers, [...(byLine.get(lineMembers) ?? []), waiting]);
      else waiting.go();
    }
    for (const [lineMembers, waits] of byLine) {
      const writes = waits.flatMap(({ write }) => write ?? []);
      const frames = lineMembers.turn?.fire(writes, this.mayBroadcast(lineMembers, writes));
      for (const [index, waiting] of waits.entries()) waiting.go(frames?.then((all) => all[index]));
    }
  }
}
