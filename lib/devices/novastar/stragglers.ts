// One cabinet stands for the wall in every reading. This finds the others that have started again, and so differ from it.
import type { Value } from "../../values/value";
import type { Session } from "../session";
import type { Cabinets } from "./cabinets";
import type { NovaStarCommand } from "./catalogue";
import type { Reader } from "./reader";
import type { Target } from "./registers";

/** With a round of polls every 0.6 s, a wall of 24 is through in 3 s. */
const CHECKS_IN_A_ROUND = 5;
/** A write takes a moment to reach every cabinet, and a fade is a run of writes. */
const SETTLING_MS = 1000;

const placeOf = ({ port, index }: Target): string => `${port}.${index}`;

export class Stragglers {
  /** The settings that some cabinet may lack. */
  private readonly uneven = new Set<string>();
  /** By place: whether it read like the wall last time. */
  private readonly wasAlike = new Map<string, boolean>();
  /** The settings that we have sent to all cabinets. Others may have been set up to differ. */
  private readonly written = new Set<string>();
  private writtenAt = -Infinity;
  /** A return has been reported, and nothing has been written since. */
  private isReturnNoted = false;
  private next = 0;

  /** `settings` are those that each cabinet holds for itself. */
  constructor(
    private readonly settings: readonly NovaStarCommand[],
    private readonly cabinets: Cabinets,
    private readonly reader: Reader,
  ) {}

  /** Whether a reading of this setting may not hold for every cabinet. */
  isUneven(name: string): boolean {
    return this.uneven.has(name) || (this.cabinets.hasMissing && this.settings.some((each) => each.name === name));
  }

  noteWrite(name: string): void {
    this.uneven.delete(name);
    this.written.add(name);
    this.isReturnNoted = false;
    this.writtenAt = performance.now();
  }

  /** A cabinet is back, with whatever it starts with. */
  noteReturn(session: Session): void {
    // A cabinet that is frozen anew would hold another frame than the rest.
    const names = this.settings.filter(({ holdsFrame }) => !holdsFrame).map(({ name }) => name);
    for (const name of names) this.uneven.add(name);
    this.isReturnNoted = true;
    session.report.partCameBack(names);
  }

  /** Whether a new value is only that of the one cabinet which is read, while another still has the old. */
  async isOnlyItsOwn(session: Session, command: NovaStarCommand, value: Value): Promise<boolean> {
    const before = session.state[command.name];
    if (!this.mayCompare(session) || before === undefined || before === value) return false;
    const { standIn } = this.reader;
    const other = this.cabinets.answering.findLast((each) => standIn && placeOf(each) !== placeOf(standIn));
    if (!other || !this.settings.includes(command)) return false;
    const isOwn = (await this.reader.settingOf(session, command, other)) === before;
    if (isOwn && !this.isReturnNoted) this.noteReturn(session);
    return isOwn;
  }

  /** Finds a cabinet that started again too quickly to be missed by a sweep. */
  async checkSome(session: Session): Promise<void> {
    const { answering } = this.cabinets;
    // A cabinet starts lit, so on a black wall that alone tells.
    const named = (name: string): NovaStarCommand | undefined => this.settings.find((each) => each.name === name);
    const command = (session.state.blackout === true && named("blackout")) || named("brightness");
    if (!command || answering.length < 2) return;
    for (let count = Math.min(CHECKS_IN_A_ROUND, answering.length); count > 0 && this.mayCompare(session); count--) {
      await this.check(session, command, answering[this.next % answering.length] as Target);
      this.next++;
    }
  }

  private mayCompare({ purpose }: Session): boolean {
    return purpose.isLookGuarded && performance.now() - this.writtenAt >= SETTLING_MS;
  }

  private async check(session: Session, command: NovaStarCommand, cabinet: Target): Promise<void> {
    const { name } = command;
    const value = await this.reader.settingOf(session, command, cabinet);
    // Another controller may just have changed the whole wall.
    if (value !== undefined && value !== session.state[name]) await session.readAgain([name]);
    if (value === undefined || session.state[name] === undefined || !this.mayCompare(session)) return;
    const isAlike = value === session.state[name];
    const shouldBeAlike = this.wasAlike.get(placeOf(cabinet)) ?? this.written.has(name);
    this.wasAlike.set(placeOf(cabinet), isAlike);
    if (!isAlike) this.uneven.add(name);
    if (!isAlike && shouldBeAlike) this.noteReturn(session);
  }
}
