// Runs one timetable on a unit or a group.
import { asLedError, invalid, type LedError } from "../errors";
import type { Wall } from "../group/wall";
import type { PendingWork } from "../jobs/pending-work";
import type { Unit } from "../processor/unit";
import type { Values } from "../values/value";
import { comingText, nextOf } from "./coming";
import { type Entry, type Timetable, withNumber } from "./entries";
import { type Due, workFor } from "./entry-work";
import { inForce, nextAfter, type Occurrence, type Track, TRACKS } from "./in-force";
import type { Progress } from "./progress";

/** Timers do not follow a clock that steps, so the clock is looked at this often. */
const TICK_MS = 2000;
/** A time server's correction, which is no reason to distrust the clock. */
const CLOCK_SLACK_MS = 60_000;

export interface ScheduleHost {
  pendingWork: PendingWork;
  progress: Progress;
  /** Names a unit across deploys and restarts. */
  keyOf(unit: Unit): string;
  /** An entry has been applied when its time came. */
  applied(entry: Entry, ending: object | LedError): void;
  changed(): void;
}

/** What holds from one moment until another. */
interface Period {
  from: number;
  until: number;
  inForce: Partial<Record<Track, Occurrence>>;
  next: Occurrence | undefined;
}

const running = new WeakMap<Unit, Set<WallSchedule>>();

/** The schedules that run on any of these units. */
export const schedulesOn = (units: readonly Unit[]): WallSchedule[] => [
  ...new Set(units.flatMap((unit) => [...(running.get(unit) ?? [])])),
];

/** Another entry at that moment is another occurrence, but its place in the list does not count. */
function markOf({ moment, entry }: Occurrence, track: Track): string {
  return JSON.stringify([moment, ...(track === "limit" ? [entry.brightnessLimit] : [entry.scene, entry.blackout])]);
}

export class WallSchedule {
  private readonly unitKeys: ReadonlyMap<Unit, string>;
  private period: Period | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isChecked = false;
  private told = "";
  /** The messages that have not ended yet. */
  private sending = 0;
  private letRestore: (() => void) | undefined;

  constructor(
    private readonly wall: Wall,
    readonly timetable: Timetable,
    private readonly host: ScheduleHost,
  ) {
    this.unitKeys = new Map(wall.units.map((unit) => [unit, host.keyOf(unit)]));
    const hasHadItsSay = new Promise<void>((resolve) => (this.letRestore = resolve));
    for (const unit of wall.units) unit.restoreAfter(hasHadItsSay);
  }

  get isPaused(): boolean {
    return this.host.progress.isPaused;
  }

  /** A Raspberry Pi has no clock until it has a network. */
  get isClockWrong(): boolean {
    return Date.now() < this.host.progress.savedAt - CLOCK_SLACK_MS;
  }

  get next(): Occurrence | undefined {
    return this.isClockWrong ? undefined : this.period?.next;
  }

  get comingText(): string | undefined {
    return this.next && comingText(this.next, Date.now(), this.timetable.timeZone);
  }

  /** Throws for a bad entry, and then none runs. Once it runs, a scene that goes costs only its own entries. */
  async start(): Promise<void> {
    const { wall, timetable } = this;
    if (this.isChecked) return;
    try {
      await Promise.all(timetable.entries.flatMap(({ scene }) => (scene === undefined ? [] : wall.pendingFor(scene))));
      if (this.isChecked || this.host.pendingWork.isClosed) return;
      for (const entry of timetable.entries) {
        const due = { picture: entry, limit: entry.brightnessLimit === undefined ? undefined : entry };
        for (const unit of wall.units) withNumber(entry.number, () => workFor(wall, unit, due, undefined));
      }
      this.isChecked = true;
      for (const unit of wall.units) running.set(unit, (running.get(unit) ?? new Set<WallSchedule>()).add(this));
      this.tick();
    } finally {
      this.letRestore?.();
    }
  }

  /** The limits go on. */
  async pause(): Promise<object> {
    await this.start();
    await this.host.progress.pause();
    this.tell();
    return { status: "confirmed", set: {}, frames: [] };
  }

  /** Applies the picture's entry that is in force, and gives its result. */
  async resume(): Promise<{ result: object; entry?: Entry }> {
    await this.start();
    const saved = this.host.progress.resume(this.wall.units.map((unit) => this.keyOf(unit, "picture")));
    const { entries, ending } = this.applyDue();
    this.tell();
    const [result] = await Promise.all([ending, saved]);
    return { result: result ?? { status: "confirmed", set: {}, frames: [] }, entry: entries[0] };
  }

  close(): void {
    clearTimeout(this.timer);
    this.letRestore?.();
    for (const unit of this.wall.units) {
      running.get(unit)?.delete(this);
      unit.showSchedule(this, undefined);
    }
  }

  private keyOf(unit: Unit, track: Track): string {
    return `${this.unitKeys.get(unit)} ${track}`;
  }

  private tick(): void {
    const { entries, ending } = this.applyDue();
    const report = (outcome: object | LedError): void => entries.forEach((entry) => this.host.applied(entry, outcome));
    ending?.then(report, (error: unknown) => report(asLedError(error)));
    this.noteArrivals();
    this.tell();
    const untilNext = this.isClockWrong ? Infinity : (this.period?.until ?? Infinity) - Date.now();
    this.timer = setTimeout(() => this.tick(), Math.max(1, Math.min(TICK_MS, untilNext)));
  }

  private periodAt(now: number): Period {
    const { period, timetable } = this;
    if (period && now >= period.from && now < period.until) return period;
    const [picture, limit] = TRACKS.map((track) => nextAfter(timetable, track, now));
    return (this.period = {
      from: now,
      until: Math.min(picture?.moment ?? Infinity, limit?.moment ?? Infinity),
      inForce: { picture: inForce(timetable, "picture", now), limit: inForce(timetable, "limit", now) },
      next: picture ?? limit,
    });
  }

  /** Sends each unit the entries in force that it has not been sent. */
  private applyDue(): { entries: Entry[]; ending?: Promise<object> } {
    const { progress } = this.host;
    if (this.isClockWrong) return { entries: [] };
    const period = this.periodAt(Math.max(Date.now(), progress.savedAt));
    const dues = new Map<Unit, Due>();
    for (const track of this.isPaused ? (["limit"] as const) : TRACKS) {
      const occurrence = period.inForce[track];
      if (!occurrence) continue;
      const mark = markOf(occurrence, track);
      for (const unit of this.wall.units.filter((each) => progress.sent.get(this.keyOf(each, track)) !== mark)) {
        progress.sent.set(this.keyOf(unit, track), mark);
        dues.set(unit, { ...dues.get(unit), [track]: occurrence.entry });
      }
    }
    const entries = [...new Set([...dues.values()].flatMap((due) => TRACKS.flatMap((track) => due[track] ?? [])))];
    return { entries, ending: entries.length > 0 ? this.send(dues) : undefined };
  }

  private async send(dues: ReadonlyMap<Unit, Due>): Promise<object> {
    const { wall, timetable, host } = this;
    const sendEach = (dueOf: (due: Due) => Due): Promise<object> =>
      wall.sendEach((unit) => workFor(wall, unit, dueOf(dues.get(unit) ?? {}), timetable.transition), host.pendingWork);
    const scene = [...dues.values()].find(({ picture }) => picture)?.picture?.scene;
    this.sending++;
    try {
      return { ...(await sendEach((due) => due)), ...(scene !== undefined && { scene }) };
    } catch (error) {
      // A wall has to close and to dim although its scene has gone, or is refused.
      const withoutScene = ({ picture, limit }: Due): Due => ({
        limit,
        picture: picture?.blackout ? { ...picture, scene: undefined } : undefined,
      });
      if (scene !== undefined && ["INVALID", "UNSUPPORTED", "REFUSED"].includes(asLedError(error).code))
        await sendEach(withoutScene).catch(() => undefined);
      throw error;
    } finally {
      this.sending--;
      this.noteArrivals();
    }
  }

  private noteArrivals(): void {
    if (this.sending > 0) return;
    const units = this.wall.units.filter((unit) => !unit.isOwedAnything);
    void this.host.progress.noteApplied(units.flatMap((unit) => TRACKS.map((track) => this.keyOf(unit, track))));
  }

  private tell(): void {
    const { next, isPaused, isClockWrong } = this;
    const state: Values = { paused: isPaused, ...(next && { next: nextOf(next) }) };
    const news = JSON.stringify([state, isClockWrong]);
    if (news !== this.told) for (const unit of this.wall.units) unit.showSchedule(this, { state, isClockWrong });
    this.told = news;
    this.host.changed();
  }
}

/** For a panel. */
export async function switchSchedules({ units }: Wall, isOn: boolean): Promise<object> {
  const schedules = schedulesOn(units);
  if (schedules.length === 0) throw invalid("No schedule runs on this wall. Add a led-schedule node for it.");
  const results = await Promise.all(
    schedules.map(async (each) => (isOn ? (await each.resume()).result : each.pause())),
  );
  return results[0] as object;
}
