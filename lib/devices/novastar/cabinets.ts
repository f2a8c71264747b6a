// Finds a wall's cabinets and reads their health, one exchange at a time. A sweep goes on wherever it was stopped.
import { SilenceError } from "../../errors";
import type { Frame } from "../../protocol/frame";
import { fieldsOf, type Values } from "../../values/value";
import type { Session } from "../session";
import { cabinetAt, READABLE, type Target } from "./registers";
import { dataOf, type NovaStarWire, STATUS, statusOf } from "./wire";

/** Ends the search on a unit that says yes to every place. */
export const MOST_ON_A_PORT = 1024;
/** How much of a round of polls goes to the cabinets. */
const SHARE_MS = 500;
const BETWEEN_SWEEPS_MS = 2000;
/** While none is missing, new cabinets are looked for only in every so many sweeps. */
const SWEEPS_TO_A_SEARCH = 10;
/** A sweep of more cabinets than this takes so long that its first readings are old at its end. */
const LARGE_WALL = 50;
const HEALTH_LENGTH = 4;

interface Health {
  temperature?: number;
  voltage?: number;
}

export function healthOf([flags = 0, halfDegrees = 0, , supply = 0]: Buffer): Health {
  return {
    temperature: flags & 0x80 ? (flags & 1 ? 0 - halfDegrees : halfDegrees) / 2 : undefined,
    voltage: supply & 0x80 ? (supply & 0x7f) / 10 : undefined,
  };
}

export const isCabinet = (reply: Frame | undefined): boolean => Boolean(reply && dataOf(reply, 2)?.readUInt16LE());

interface Visit {
  port: number;
  index: number;
  isSearch?: boolean;
  /** A second look at the end of a chain, which tells whether all of it is still there. */
  isChainEnd?: boolean;
  isSecondTry?: boolean;
}

const countIn = (value: unknown, most: number): number =>
  Number.isInteger(value) ? Math.min(Math.max(Number(value), 0), most) : 0;

export class Cabinets {
  /** For each port, every place that has had a cabinet. Undefined where it has not answered. */
  private ports: (Health | undefined)[][] = [];
  /** The places whose last question had a reply, even if that was "nothing here". */
  private readonly answered = new Set<string>();
  private mostFound: number;
  private lastFound = Infinity;
  private visits: Visit[] = [];
  private sweeps = 0;
  private startedAt = -Infinity;
  private hasReturns = false;
  private hasSearched = false;
  private hasSeenChainEnds = false;
  /** The state as of the last whole sweep. Halfway through one, cabinets that have moved to a backup port are not found. */
  private judged: Values | undefined;

  /** `learnt.lasting` keeps the wall's shape across a restart, since a dead cabinet looks like the end of its chain. */
  constructor(
    private readonly wire: NovaStarWire,
    private readonly portCount: number,
    private readonly configured: number | undefined,
    private readonly learnt: Values,
  ) {
    const { ports, mostFound } = fieldsOf(learnt.lasting);
    this.mostFound = countIn(mostFound, portCount * MOST_ON_A_PORT);
    this.forget(Array.isArray(ports) ? ports : []);
  }

  /** One that has answered, to read the wall's settings from. */
  get working(): Target | undefined {
    const port = this.ports.findIndex((places) => places.some(Boolean));
    return port < 0 ? undefined : cabinetAt(port, this.ports[port]?.findIndex(Boolean) ?? 0);
  }

  get answering(): Target[] {
    return this.ports.flatMap((places, port) =>
      places.flatMap((health, index) => (health ? cabinetAt(port, index) : [])),
    );
  }

  get hasMissing(): boolean {
    return this.sweeps > 0 && this.found < this.expected;
  }

  /** Whether a cabinet has answered since the last call that did not before. */
  takeReturns(): boolean {
    const { hasReturns } = this;
    this.hasReturns = false;
    return hasReturns;
  }

  forget(counts: readonly unknown[] = this.ports.map(({ length }) => length)): void {
    this.ports = Array.from({ length: this.portCount }, (_, port) =>
      Array.from({ length: countIn(counts[port], MOST_ON_A_PORT) }, () => undefined),
    );
    [this.visits, this.sweeps, this.startedAt, this.judged] = [[], 0, -Infinity, undefined];
  }

  /** The wall has been rebuilt, with fewer cabinets perhaps. */
  forgetShape(): void {
    [this.mostFound, this.lastFound] = [0, Infinity];
    this.forget([]);
  }

  /** A waiting command stops it between two exchanges. */
  async readSome(session: Session): Promise<void> {
    const now = performance.now();
    if (this.visits.length === 0 && now - this.startedAt < BETWEEN_SWEEPS_MS) return;
    if (this.visits.length === 0) [this.visits, this.startedAt] = [this.newSweep(), now];
    try {
      while (this.visits[0] && performance.now() - now < SHARE_MS) {
        const { visits } = this;
        const visit = this.visits[0];
        const reply = await this.ask(session, visit);
        // The unit has been lost meanwhile.
        if (visits !== this.visits) return;
        const isThere = (): boolean => this.ports[visit.port]?.[visit.index] !== undefined;
        const wasThere = isThere();
        visits.splice(0, 1, ...this.note(visit, reply));
        this.hasReturns ||= this.sweeps > 0 && !wasThere && isThere();
        if (visit.isChainEnd && wasThere && !isThere()) visits.push(...this.lookAgainAt(visit));
        if (visits.length === 0 && !this.hasSeenChainEnds) visits.push(...this.chainEnds());
        if (visits.length === 0 && !this.hasSearched && this.found < this.expected) visits.push(...this.newSearch());
        if (visits.length === 0) this.endSweep();
        // Only the next sign of life tells a silent cabinet from a silent unit.
        if (!reply) break;
      }
    } finally {
      if (this.judged) session.learn(this.judged);
    }
  }

  private get found(): number {
    return this.ports.flat().filter(Boolean).length;
  }

  private get expected(): number {
    return this.configured ?? this.mostFound;
  }

  private get state(): Values {
    const places = this.ports.flatMap((all, port) =>
      all.map((health, index) => ({ port: port + 1, index: index + 1, health })),
    );
    const valuesOf = (key: keyof Health): number[] => places.flatMap(({ health }) => health?.[key] ?? []);
    const [temperatures, voltages] = [valuesOf("temperature"), valuesOf("voltage")];
    const [hottest, lowestVoltage] = [Math.max(...temperatures), Math.min(...voltages)];
    const hot = places.find(({ health }) => health?.temperature === hottest);
    const missing = places.filter(({ health }) => !health).map(({ port, index }) => ({ port, index }));
    return {
      cabinets: {
        found: this.found,
        expected: this.expected,
        missing,
        ...(hot && { hottest }),
        ...(voltages.length > 0 && { lowestVoltage }),
      },
      cabinetPorts: this.ports.flatMap(({ length: count }, at) =>
        count > 0 ? { port: at + 1, count, ...(hot?.port === at + 1 && { hottest: hot.index }) } : [],
      ),
    };
  }

  private newSweep(): Visit[] {
    this.hasSearched = false;
    this.hasSeenChainEnds = this.found <= LARGE_WALL;
    const searches = this.sweeps % SWEEPS_TO_A_SEARCH === 0 || this.found < Math.max(1, this.expected);
    return [
      ...this.ports.flatMap((places, port) => places.map((_health, index) => ({ port, index }))),
      ...(searches ? this.newSearch() : []),
    ];
  }

  private chainEnds(): Visit[] {
    this.hasSeenChainEnds = true;
    const ends = this.ports.map((places, port) => ({ port, index: places.findLastIndex(Boolean), isChainEnd: true }));
    return ends.filter(({ index }) => index >= 0);
  }

  /** The chain has broken since it was read, and its cabinets may have moved to another port. */
  private lookAgainAt({ port, index: length }: Visit): Visit[] {
    this.hasSearched = false;
    return Array.from({ length }, (_, index) => ({ port, index }));
  }

  private newSearch(): Visit[] {
    this.hasSearched = true;
    return this.ports.map(({ length: index }, port) => ({ port, index, isSearch: true }));
  }

  private async ask(session: Session, { port, index, isSearch }: Visit): Promise<Frame | undefined> {
    const request = isSearch
      ? this.wire.read("cabinet id", cabinetAt(port, index), READABLE.cabinetId, 2)
      : this.wire.read("cabinet health", cabinetAt(port, index), READABLE.health, HEALTH_LENGTH);
    const place = `${port}.${index}`;
    try {
      const reply = await session.ask({ ...request, optional: true, wasAnswered: this.answered.has(place) });
      this.answered.add(place);
      return reply;
    } catch (error) {
      if (!(error instanceof SilenceError)) throw error;
      this.answered.delete(place);
      return undefined;
    }
  }

  /** Gives the visits that follow from the reply. One bad reply is neither a lost cabinet nor the end of a chain. */
  private note(visit: Visit, reply: Frame | undefined): Visit[] {
    const { port, index, isSearch, isSecondTry } = visit;
    const places = this.ports[port] ?? [];
    const isEmpty = reply !== undefined && statusOf(reply) === STATUS.unreached;
    const again = isSecondTry ? [] : [{ ...visit, isSecondTry: true }];
    if (isSearch && !isCabinet(reply)) return isEmpty ? [] : again;
    if (isSearch) {
      places[index] = {};
      return [{ port, index }, ...(index + 1 < MOST_ON_A_PORT ? [{ port, index: index + 1, isSearch }] : [])];
    }
    const data = reply && dataOf(reply, HEALTH_LENGTH);
    if (data) places[index] = healthOf(data);
    else if (!isSecondTry && (places[index] ?? !isEmpty)) return again;
    else places[index] = isEmpty || !reply ? undefined : places[index] && {};
    return [];
  }

  private endSweep(): void {
    const { found } = this;
    // Cabinets that move to a backup port during a sweep are counted twice in it.
    this.mostFound = Math.max(this.mostFound, Math.min(found, this.lastFound));
    this.lastFound = found;
    this.sweeps++;
    if (found >= this.expected) for (const places of this.ports) places.length = places.findLastIndex(Boolean) + 1;
    this.learnt.lasting = { ports: this.ports.map(({ length }) => length), mostFound: this.mostFound };
    this.judged = this.state;
  }
}
