import { blackoutIn } from "../../commands/blackout";
import type { ErrorCode, LedError } from "../../errors";
import { needsPresent } from "../../values/relative";
import type { LineContext, UnitContext, UnitWork } from "../context";
import type { GroupHooks, Part } from "../part";
import { agree } from "./agreement";
import { AGREEING, CHECKED, Member, type LineMembers } from "./member";
import { Rendezvous } from "./rendezvous";
import { SharedTurn } from "./shared-turn";

type UnitWorks = readonly UnitWork[];

const OBJECTIONS: readonly ErrorCode[] = ["INVALID", "UNSUPPORTED", "REFUSED"];

/** What a message to a group has on top of one to a unit: its parts prepare, fire and verify together. */
export class GroupRun {
  private readonly members = new Map<UnitContext, Member>();
  private readonly rendezvous: Rendezvous;
  private readonly haveRead = new Set<UnitContext>();
  private isAgreed = false;

  constructor(
    private readonly works: UnitWorks,
    private readonly options: { broadcast: boolean; away: UnitWorks },
    isUrgent: boolean,
    onRelease: () => void,
  ) {
    const patienceEndsAt = performance.now() + Math.min(...works.map(({ context }) => context.link.timing.expiry)) / 2;
    this.rendezvous = new Rendezvous(patienceEndsAt, onRelease, ({ context }, writes) =>
      this.mayBroadcast(
        context,
        writes.length,
        writes.every(({ resend }) => resend),
      ),
    );
    const lines = new Map<LineContext, LineMembers>();
    for (const { context } of works) {
      const { link, unit } = context;
      const lineMembers = lines.get(link) ?? { context: link, members: [] };
      const member = new Member(lineMembers, this.rendezvous);
      this.rendezvous.members.push(member);
      // It has never answered, but may be one that only answers commands. It is tried, and not waited for.
      member.isLeftBehind = unit.health.status === "offline";
      lines.set(link, lineMembers);
      this.members.set(context, member);
      if (lineMembers.members.push(member) === 2) lineMembers.turn = new SharedTurn(link, isUrgent);
    }
  }

  get objection(): LedError | undefined {
    return this.rendezvous.objection;
  }

  get hasStarted(): boolean {
    return [...this.members.values()].some(({ phase }) => phase === "working");
  }

  advance(): void {
    this.rendezvous.advance();
  }

  /** The turn of the parts on one line. */
  async run(parts: readonly Part[]): Promise<void> {
    const open = parts.filter(({ context }) => this.memberOf(context).phase === "queued");
    for (const { context } of open) this.memberOf(context).start();
    await Promise.all(open.map((part) => part.run().finally(() => this.ended(part))));
  }

  ended({ context }: Part, error?: LedError): void {
    const member = this.memberOf(context);
    // A refusal before the first visible write stops the other units too.
    const isInTime = !member.isLeftBehind && this.rendezvous.passed <= CHECKED;
    if (error && isInTime && OBJECTIONS.includes(error.code)) this.rendezvous.objection ??= error;
    member.end();
    if (member.lineMembers.members.every(({ phase }) => phase === "done")) member.lineMembers.turn?.stop();
  }

  hooksFor(context: UnitContext): GroupHooks {
    const member = this.memberOf(context);
    const { work } = this.works.find((unitWork) => unitWork.context === context) as UnitWork;
    return {
      coordination: member,
      agree: async (session) => {
        const relative = Object.keys(work.values).filter((key) => needsPresent(work.values[key]));
        if (relative.length === 0 || session.purpose.isScene) return work.values;
        await session.read(relative, true);
        // A step starts from a lit unit, and the front panel may have lit this one.
        if (context.unit.wanted.isBlack) await session.read([blackoutIn(context.unit.model).name]);
        context.unit.wanted.adoptFrontPanelChanges();
        this.haveRead.add(context);
        await member.waitAt(AGREEING);
        // Half way through a held blackout, a unit has a level of 0 and none behind it.
        for (let black = this.urgentWork; black; black = this.urgentWork) await black;
        this.agree(session.purpose.arrival);
        return work.values;
      },
      checked: async (values) => {
        const isEmergency = work.kind === "override" && work.start?.priority === "emergency";
        this.rendezvous.isHurried ||= isEmergency || values[blackoutIn(context.unit.model).name] === true;
        await member.waitAt(CHECKED);
      },
    };
  }

  /** The units that are away get the outcome too, for when they are back. */
  private agree(arrival: number): void {
    if (this.isAgreed) return;
    this.isAgreed = true;
    const all = [...this.works, ...this.options.away];
    const agreed = agree(
      all.map(({ context, work }) => ({ unit: context.unit, asked: work.values, hasRead: this.haveRead.has(context) })),
      arrival,
    );
    for (const [index, { work }] of all.entries()) work.values = agreed[index] ?? work.values;
  }

  /** Address 0 reaches every unit on the line, so all have to be ours, and none may be harmed by the frame. */
  private mayBroadcast(link: LineContext, count: number, isRepeatable: boolean): boolean {
    const onLine = (works: UnitWorks): UnitWorks => works.filter(({ context }) => context.link === link);
    const [here, away] = [onLine(this.works), onLine(this.options.away)];
    const all = [...here, ...away];
    const hasStranger = link
      .units()
      .some((unit) => unit.health.lastHeard > -Infinity && !all.some(({ context }) => context.unit === unit));
    const isHarmless = (): boolean =>
      isRepeatable && all.every(({ work }) => JSON.stringify(work.values) === JSON.stringify(all[0]?.work.values));
    return this.options.broadcast && !hasStranger && count === here.length && (away.length === 0 || isHarmless());
  }

  private get urgentWork(): Promise<void> | undefined {
    return this.works.map(({ context }) => context.link.queue.urgentWork).find(Boolean);
  }

  private memberOf(context: UnitContext): Member {
    return this.members.get(context) as Member;
  }
}
