// Watches one unit, for its history and its alarms.
import type { Result, Work } from "../jobs/work";
import type { RestoreOutcome, UnitObserver } from "../processor/observer";
import type { Settings } from "../processor/settings";
import type { Unit } from "../processor/unit";
import type { Alarms } from "./alarms";
import { ChangeLog } from "./change-log";
import type { Happening } from "./event";
import { fault, type Finding, findingsOf, fine } from "./faults";

/** Long enough for a result to have reached its flow, and for a burst of them to be dealt with at once. */
const CATCH_UP_MS = 100;

export interface RecordHost {
  settings: Settings;
  add(happening: Happening): void;
  storageFailure(): string | undefined;
  alarmsChanged(): void;
}

export class UnitRecord implements UnitObserver {
  readonly changes: ChangeLog;

  private catchUpTimer: NodeJS.Timeout | undefined;
  private alarmTimer: NodeJS.Timeout | undefined;
  private restore: Finding;
  /** What the last restore could not put back. */
  private refused: RestoreOutcome["refused"] = "all";
  private isClosed = false;

  constructor(
    private readonly unit: Unit,
    private readonly alarms: Alarms,
    private readonly host: RecordHost,
  ) {
    this.changes = new ChangeLog(unit, (happening) => {
      if (happening.kind === "change" && happening.by !== "restore") this.noteTakenOver(happening);
      host.add(happening);
    });
    unit.showAlarms(alarms.list);
  }

  get awaitsReading(): boolean {
    return this.changes.awaitsReading;
  }

  messageSent(work: Work, by: string, result: Promise<Result>): void {
    if (work.kind === "read" || work.kind === "capture") return;
    void this.changes.messageSent(work, by, result).then(() => this.stateChanged());
  }

  broadcastSent(): void {
    this.changes.noteAllTouched();
  }

  checkStarted(): void {
    this.changes.catchUp();
    this.host.add({ kind: "change", by: "editor", what: "test pictures for “Check this unit”, by editor" });
  }

  restoreEnded({ set, refused }: RestoreOutcome): void {
    this.changes.catchUp();
    this.changes.restored(set);
    const what = refused === "all" ? "" : `: the unit refused ${refused.join(", ")}`;
    if (refused.length > 0) [this.refused, this.restore] = [refused, fault(`its look could not be put back${what}`)];
    else if (Object.keys(set).length > 0) this.restore = fine("its look is back");
  }

  stateChanged(): void {
    if (!this.isClosed) this.catchUpTimer ??= setTimeout(() => this.catchUp(), CATCH_UP_MS);
  }

  catchUp(): void {
    clearTimeout(this.catchUpTimer);
    this.catchUpTimer = undefined;
    if (this.isClosed) return;
    this.changes.catchUp();
    if (!this.unit.isBroadcast) this.judgeAlarms();
  }

  close(): void {
    this.isClosed = true;
    this.changes.catchUp();
    this.changes.endSlider();
    clearTimeout(this.catchUpTimer);
    clearTimeout(this.alarmTimer);
  }

  /** A look that could not be put back stops mattering when someone has chosen another. */
  private noteTakenOver({ scene, set = {} }: Happening): void {
    const { refused } = this;
    if (scene === undefined && refused !== "all" && !refused.some((key) => key in set)) return;
    this.restore = fine("it has been given a new look");
    if (this.alarms.standing.restore) this.stateChanged();
  }

  private judgeAlarms(): void {
    const { unit, alarms, host, restore } = this;
    const { alarmDelay, maxTemperature } = host.settings;
    clearTimeout(this.alarmTimer);
    // Nobody asks a unit that no node uses, so nothing is known of it.
    if (!unit.isWatched) return alarms.pause();
    const now = performance.now();
    const findings = findingsOf(unit, { maxTemperature, restore, storageFailure: host.storageFailure() });
    const { events, nextAt } = alarms.judge(findings, 1000 * alarmDelay, now);
    if (nextAt < Infinity) this.alarmTimer = setTimeout(() => this.catchUp(), Math.ceil(nextAt - now));
    if (JSON.stringify(alarms.list) !== JSON.stringify(unit.alarms)) unit.showAlarms(alarms.list);
    if (events.length === 0) return;
    this.changes.endSlider();
    for (const event of events) host.add(event);
    host.alarmsChanged();
  }
}
