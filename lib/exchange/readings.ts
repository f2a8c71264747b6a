import type { Page } from "../devices/device";
import type { Readings, Session } from "../devices/session";
import { SilenceError } from "../errors";
import { FRESH_MS } from "../unit/known";
import type { Values } from "../values/value";
import type { ExchangeContext } from "./context";

const LAG_PAUSE_MS = 50;

/** The pages that one turn has read, so that none is read twice without need. */
export class TurnReadings implements Readings {
  /** The pages asked for since the turn got the line, and whether each gave state. */
  private readonly pagesRead = new Map<Page, boolean>();
  /** The pages that are taken as known for now, without reading them. */
  private readonly trusted = new Set<Page>();
  private isAssuming = false;
  /** When the page that is being read was asked for. */
  private readingSince: number | undefined;

  constructor(
    private readonly context: ExchangeContext,
    private readonly session: Session,
  ) {}

  get version(): number {
    const { known } = this.context.unit;
    return known.isLagging ? NaN : known.version;
  }

  /** What was read in an earlier turn is old now. */
  forget(): void {
    this.pagesRead.clear();
    this.trusted.clear();
  }

  learn(values: Values): void {
    this.context.unit.known.learn(values, this.readingSince);
  }

  /** A page that has never answered costs only its own keys. With `isNeeded`, one that seems missing is asked too. */
  async read(keys: readonly string[], isNeeded = false): Promise<void> {
    const { pages, health } = this.context.unit;
    for (const page of pages.pagesWith(keys)) {
      if (this.pagesRead.has(page) && !(this.pagesRead.get(page) && pages.isOutdated(page))) continue;
      if (this.isTrusted(page) || health.ignoresReads || !(isNeeded || pages.isWorthAsking(page))) continue;
      try {
        await this.readPage(page);
      } catch (error) {
        const isGone = !health.mayIgnoreReads && health.status !== "online";
        if (!(error instanceof SilenceError) || pages.hasAnswered(page) || isGone) throw error;
        if (health.mayIgnoreReads) return;
      }
    }
  }

  readFresh(keys: readonly string[]): Promise<void> {
    const { known, pages } = this.context.unit;
    const since = performance.now() - FRESH_MS;
    const stale = pages.pagesWith(keys.filter((key) => !known.isSure(key, since)));
    for (const page of pages.pagesWith(keys)) if (!stale.includes(page)) this.trusted.add(page);
    return this.read(keys);
  }

  async readAgain(keys: readonly string[], isNeeded = false): Promise<void> {
    for (const page of this.context.unit.pages.pagesWith(keys)) {
      this.trusted.delete(page);
      if (isNeeded || this.pagesRead.get(page)) this.pagesRead.delete(page);
    }
    await this.read(keys, isNeeded);
  }

  /** Runs `work` on the state as it was last known. Whatever that leads to skipping has to be checked afterwards. */
  async assumingKnown(work: () => Promise<void>): Promise<void> {
    for (const page of this.context.unit.pages.pages) this.trusted.add(page);
    this.isAssuming = true;
    await work().finally(() => {
      this.isAssuming = false;
      this.trusted.clear();
    });
  }

  /** A reading that goes against a recent acknowledgement is repeated. */
  async readPage(page: Page): Promise<void> {
    const { unit, driver } = this.context;
    const { pages, known } = unit;
    let gaveState: boolean;
    try {
      do {
        if (known.isLagging) await this.session.line.pause(LAG_PAUSE_MS);
        known.isLagging = false;
        this.readingSince = performance.now();
        gaveState = await driver.readPage(this.session, page, pages.isOptional(page));
      } while (known.isLagging);
    } catch (error) {
      if (error instanceof SilenceError) this.noteRead(page, "silent");
      throw error;
    } finally {
      this.readingSince = undefined;
    }
    if (gaveState) known.noteSeen(page.keys);
    else known.noteRefused(page.keys);
    this.noteRead(page, gaveState ? "state" : "refused");
  }

  hasRead(key: string): boolean {
    const pages = this.context.unit.pages.pagesWith([key]);
    return pages.length > 0 && pages.every((page) => this.pagesRead.get(page) ?? this.isTrusted(page));
  }

  /** The same, but not for what is only assumed: the reading is this turn's, or was fresh when the turn began. */
  isCertain(key: string): boolean {
    const isReadNow = this.context.unit.pages.pagesWith([key]).every((page) => this.pagesRead.get(page));
    return this.hasRead(key) && (isReadNow || !this.isAssuming);
  }

  private isTrusted(page: Page): boolean {
    return this.trusted.has(page) && this.context.unit.pages.readAt(page) !== undefined;
  }

  private noteRead(page: Page, result: "state" | "refused" | "silent"): void {
    this.pagesRead.set(page, result === "state");
    this.context.unit.pages.noteRead(page, result);
  }
}
