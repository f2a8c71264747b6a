// One config node's history and alarms. It outlives a deploy, while the units that it watches are replaced.
import { invalid } from "../errors";
import type { UnitObserver } from "../processor/observer";
import type { Processor } from "../processor/processor";
import type { Unit } from "../processor/unit";
import type { Folder } from "../storage/folder";
import { LineLog } from "../storage/line-log";
import type { SafeFile } from "../storage/safe-file";
import { ALARM_NAMES } from "../values/alarms";
import { isRecord } from "../values/value";
import { Alarms, type StandingAlarms } from "./alarms";
import { type Happening, isAboutAlarm, type WallEvent } from "./event";
import { eventOf, History } from "./history";
import type { Query } from "./query";
import { UnitRecord } from "./unit-record";

interface StoredAlarms {
  /** By address. */
  units: Record<string, StandingAlarms>;
}

function parseAlarms({ units }: Record<string, unknown>): StoredAlarms {
  if (!isRecord(units)) throw invalid("it is damaged");
  const standingIn = (given: unknown): StandingAlarms =>
    Object.fromEntries(
      ALARM_NAMES.flatMap((name) => (isRecord(given) && typeof given[name] === "string" ? [[name, given[name]]] : [])),
    );
  return { units: Object.fromEntries(Object.entries(units).map(([address, each]) => [address, standingIn(each)])) };
}

const recorders = new WeakMap<Unit, Recorder>();

/** Undefined for a unit that is only being tried from a form. */
export const recorderOf = (unit: Unit): Recorder | undefined => recorders.get(unit);

/** Whether an event of a processor is about any of these units of it. */
export const concerns = ({ address }: WallEvent, units: readonly Unit[]): boolean =>
  address === undefined || units.some((unit) => [unit.address, unit.model.broadcastAddress].includes(address));

export class Recorder {
  readonly history: History;
  /** What the processor is called. */
  name = "";

  private readonly file: SafeFile<StoredAlarms> | undefined;
  private readonly alarms = new Map<number, Alarms>();
  private readonly records = new Map<Unit, UnitRecord>();
  private stopWatchingFolder: (() => void) | undefined;

  constructor(
    private readonly folder: Folder | undefined,
    id: string,
  ) {
    this.history = new History(folder?.lineLog(id) ?? new LineLog());
    this.file = folder?.file("alarms", id, parseAlarms);
    for (const [address, standing] of Object.entries(this.file?.read()?.units ?? {}))
      this.alarms.set(Number(address), new Alarms(standing));
  }

  observe(unit: Unit, { settings }: Processor): UnitObserver {
    const alarms = this.alarms.get(unit.address) ?? new Alarms();
    const record = new UnitRecord(unit, alarms, {
      settings,
      add: (happening) => this.add(this.eventOn(unit, happening)),
      storageFailure: () => this.folder?.failure,
      alarmsChanged: () => this.saveAlarms(),
    });
    this.alarms.set(unit.address, alarms);
    this.records.set(unit, record);
    recorders.set(unit, this);
    this.stopWatchingFolder ??= this.folder?.watch(() => this.records.forEach((each) => each.stateChanged()));
    return record;
  }

  recordOf(unit: Unit): UnitRecord | undefined {
    return this.records.get(unit);
  }

  noteStart(): void {
    this.add(eventOf(this.name, { kind: "start", what: "Node-RED has started" }));
  }

  /** Newest first. Without `units`, those of the whole processor. */
  async read(query: Query, units?: readonly Unit[]): Promise<WallEvent[]> {
    const isWanted = (event: WallEvent): boolean => !units || concerns(event, units);
    for (const record of this.records.values()) record.catchUp();
    const stored = await this.history.read(query, isWanted);
    const open = [...this.records]
      .flatMap(([unit, { changes }]) => (changes.openLine ? this.eventOn(unit, changes.openLine) : []))
      .filter((event) => !query.onlyAlarms && Date.parse(event.time) >= query.since && isWanted(event));
    return open.length > 0 ? open.concat(stored).slice(0, query.limit) : stored;
  }

  /** Its processor has closed. Resolves when all is on the disk, or has failed to be. */
  async release(): Promise<void> {
    for (const record of this.records.values()) record.close();
    this.records.clear();
    this.stopWatchingFolder?.();
    this.stopWatchingFolder = undefined;
    await Promise.all([this.history.flush(), this.file?.settled()]);
  }

  private add(event: WallEvent): void {
    this.history.add(event);
    // With the alarms' own file, so that a power cut leaves both or neither.
    if (isAboutAlarm(event)) void this.history.flush();
  }

  private eventOn(unit: Unit, happening: Happening): WallEvent {
    const { address, model, isBroadcast } = unit;
    const hasNeighbours = [...this.records.keys()].some(
      (other) => other !== unit && !other.isBroadcast && other.isWatched,
    );
    const place = isBroadcast ? ", all addresses" : hasNeighbours ? `, address ${address}` : "";
    return eventOf(this.name + place, model.chains ? { address, ...happening } : happening);
  }

  private saveAlarms(): void {
    const units = [...this.alarms].flatMap(([address, { standing, list }]) =>
      list.length > 0 ? [[address, standing] as const] : [],
    );
    void this.file?.write({ units: Object.fromEntries(units) });
  }
}
