import type { Write } from "../../devices/device";
import type { LedError } from "../../errors";
import type { Halt, Member, Membership, Party } from "./member";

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
    private readonly mayBroadcast: (party: Party, writes: readonly Write[]) => boolean,
  ) {}

  advance(): void {
    const awaited = this.members.filter((member) => member.isAwaited);
    if (awaited.length === 0) {
      this.passed = Infinity;
      this.release();
    }
    const areAllThere = awaited.every((member) => member.halt);
    if (areAllThere && awaited.length > 0) this.pass(awaited);
    // One that is left behind keeps only the promise that nothing is written before the checks.
    for (const member of this.members) {
      const { halt } = member;
      if (!member.isLeftBehind || !halt || halt.stage > this.passed) continue;
      member.halt = undefined;
      halt.go();
    }
    if (awaited.length > 0) this.timer ??= setTimeout(() => this.watch(), WATCH_MS);
    else clearTimeout(this.timer);
  }

  private watch(): void {
    this.timer = undefined;
    const now = performance.now();
    // Only someone who is ready has reason to stop waiting.
    const isAnyReady = this.members.some((member) => !member.isLeftBehind && (member.halt ?? member.phase === "done"));
    for (const member of isAnyReady ? this.members : [])
      if (member.isAwaited && !member.halt && now >= Math.min(member.overdueAt, this.patienceEndsAt))
        member.leaveBehind();
    this.advance();
  }

  private pass(awaited: readonly Member[]): void {
    const stage = Math.min(...awaited.map(({ halt }) => halt?.stage ?? Infinity));
    const byParty = new Map<Party, Halt[]>();
    this.passed = Math.max(this.passed, stage);
    for (const member of awaited) {
      const { halt, party } = member;
      if (halt?.stage !== stage) continue;
      member.halt = undefined;
      if (halt.write && party.turn && !this.objection) byParty.set(party, [...(byParty.get(party) ?? []), halt]);
      else halt.go();
    }
    for (const [party, halts] of byParty) {
      const writes = halts.flatMap(({ write }) => write ?? []);
      const frames = party.turn?.fire(writes, this.mayBroadcast(party, writes));
      for (const [index, halt] of halts.entries()) halt.go(frames?.then((all) => all[index]));
    }
  }
}
