import { type ErrorCode, type LedError, NotSentError } from "../../errors";
import type { Job } from "../../link/queue";
import { needsPresent, type AskedValues } from "../../values/relative";
import type { GroupPart, MessageContext } from "../context";
import { MessageJob } from "../message-job";
import { runRamps } from "../ramp";
import type { Sender } from "../sender";
import { rampWork, type Work } from "../work";
import { agree } from "./agreement";
import { AGREEING, CHECKED, Member, type Party } from "./member";
import { Rendezvous } from "./rendezvous";
import { type GroupLine, SharedTurn } from "./shared-turn";

export interface Entry {
  context: MessageContext;
  line: GroupLine;
  work: Work;
  /** It has never answered, but may be one that only answers commands. It is tried, and not waited for. */
  isUnlikely: boolean;
}

export interface BatchOptions {
  sender: Sender;
  deadline?: number;
  /** How many members must have the same frame for address 0 to be used on this line, if it may be. */
  broadcastQuorum(line: GroupLine, isRepeatable: boolean): number | undefined;
}

const OBJECTIONS: readonly ErrorCode[] = ["INVALID", "UNSUPPORTED", "REFUSED"];

/**
 * One message to several units: a turn on each of their lines, in which they prepare, fire and verify together. All the
 * turns are queued at once, so two batches are in the same order on every line, and neither can hold what the other needs.
 */
export class Batch {
  readonly jobs: MessageJob[];
  readonly released: Promise<void>;

  private readonly members: Member[] = [];
  private readonly rendezvous: Rendezvous;
  private readonly turns = new Map<GroupLine, Job>();
  private readonly ramping: MessageJob[] = [];
  private readonly hasRead = new Set<number>();
  private agreed: AskedValues[] | undefined;
  private objection: LedError | undefined;

  constructor(
    private readonly entries: readonly Entry[],
    private readonly options: BatchOptions,
  ) {
    const parties = new Map<GroupLine, Party>();
    for (const { line, isUnlikely } of entries) {
      const party = parties.get(line) ?? { context: line, members: [] };
      const member = new Member(party, () => this.rendezvous.advance());
      member.isLeftBehind = isUnlikely;
      parties.set(line, party);
      this.members.push(member);
      if (party.members.push(member) === 2) party.turn = new SharedTurn(line);
    }
    const patienceEndsAt = performance.now() + Math.min(...entries.map(({ context }) => context.expiry)) / 2;
    this.rendezvous = new Rendezvous(
      this.members,
      patienceEndsAt,
      ({ context }, writes) =>
        options.broadcastQuorum(
          context,
          writes.every(({ resend }) => resend),
        ) === writes.length,
    );
    this.released = this.rendezvous.released;
    this.jobs = entries.map(
      ({ context, work }, index) => new MessageJob(context, work, options.sender, options.deadline, this.partOf(index)),
    );
    void this.released.then(() => (this.ramping.length > 0 ? this.ramp() : undefined));
    for (const party of parties.values()) this.turns.set(party.context, this.turnOf(party));
    for (const [{ queue }, turn] of this.turns) queue.add(turn);
    // A ramp's next step may find that a processor has been closed.
    for (const [index, { context }] of entries.entries())
      if (!context.isRunning() || options.sender.isClosed) this.jobs[index]?.fail();
    this.rendezvous.advance();
  }

  /** It has begun nowhere, and nothing for its units waits behind it, so a newer message may take its place. */
  get isReplaceable(): boolean {
    return (
      this.members.every(({ phase }) => phase === "queued") &&
      this.entries.every(
        ({ line, context }) => line.queue.commandsFor(context.unit.address).at(-1) === this.turns.get(line),
      )
    );
  }

  supersede(): void {
    for (const job of this.jobs) job.finish("superseded");
  }

  private turnOf({ members, turn }: Party): Job {
    const own = members.map((member) => ({ member, job: this.jobs[this.members.indexOf(member)] as MessageJob }));
    return {
      address: own[0]?.job.address ?? 0,
      members: own.map(({ job }) => job.address),
      background: false,
      deadline: Math.min(...own.map(({ job }) => job.deadline)),
      async run() {
        const open = own.filter(({ member }) => member.phase === "queued");
        for (const { member } of open) member.start();
        await Promise.all(open.map(({ member, job }) => job.run().finally(() => member.end())));
        turn?.stop();
      },
      expire: () => own.forEach(({ job }) => job.expire()),
      fail: (error) => own.forEach(({ job }) => job.fail(error)),
    };
  }

  private partOf(index: number): GroupPart {
    const member = this.members[index] as Member;
    let isChecked = false;
    return {
      coordination: member,
      agree: async (session, asked) => {
        const relative = Object.keys(asked).filter((key) => needsPresent(asked[key]));
        if (relative.length === 0 || session.isScene) return asked;
        await session.read(relative);
        this.hasRead.add(index);
        await member.waitAt(AGREEING);
        this.agreed ??= agree(
          this.entries.map(({ context, work }, each) => ({
            unit: context.unit,
            asked: work.values,
            hasRead: this.hasRead.has(each),
          })),
        );
        return this.agreed[index] ?? asked;
      },
      checked: async () => {
        isChecked = true;
        await member.waitAt(CHECKED);
        if (this.objection)
          throw new NotSentError(
            this.objection.code,
            "Not sent, since another unit of the group cannot take the message.",
          );
      },
      joinRamps: () => !this.rendezvous.isReleased && this.ramping.push(this.jobs[index] as MessageJob) > 0,
      ended: (error) => {
        if (error && !isChecked && !member.isLeftBehind && OBJECTIONS.includes(error.code)) this.objection ??= error;
        member.end();
        const { members, context, turn } = member.party;
        if (members.some(({ phase }) => phase !== "done")) return;
        turn?.stop();
        context.queue.remove((job) => job === this.turns.get(context));
      },
    };
  }

  private ramp(): Promise<void> {
    return runRamps(this.ramping, (due) => {
      const entries = due.map(([job, steps]) => ({
        ...(this.entries[this.jobs.indexOf(job)] as Entry),
        work: rampWork(steps),
      }));
      const { jobs, released } = new Batch(entries, { ...this.options, deadline: undefined });
      return { results: jobs.map(({ result }, index) => (due[index]?.[0] as MessageJob).stepped(result)), released };
    });
  }
}
