import { shows } from "../commands/look";
import type { Page, Session, Stage, Write, Written } from "../devices/device";
import { invalid, SilenceError } from "../errors";
import type { Reading } from "../link/other-clients";
import type { Request } from "../link/request";
import type { Frame } from "../protocol/frame";
import { FRESH_MS } from "../unit/known";
import type { UnitState } from "../unit/unit-state";
import { unknown, type Value, type Values } from "../values/value";
import type { ExchangeContext } from "./context";
import { type ReportedFrame, Transaction, type TransactionOptions } from "./transaction";
import { Writer } from "./writer";

const LAG_PAUSE_MS = 50;

export interface SessionOptions extends TransactionOptions {
  /** The arrival number of its message. */
  arrival: number;
  isScene?: boolean;
  isContinuing?: boolean;
  /** A step of a ramp that a later one will overwrite. */
  isPassing?: boolean;
}

/** What one message or poll has read from its unit and done to it. */
export class UnitSession implements Session {
  readonly set: Values = {};
  readonly isScene: boolean;
  readonly isPoll: boolean;
  readonly isContinuing: boolean;
  data: Values | undefined;
  isUnconfirmed = false;
  isOnlyReceived = false;
  /** Overrules the stage that the driver gives its visible writes. */
  stage: Stage | undefined;

  /** What is being written lights the wall. */
  isLighting = false;

  private readonly unit: UnitState;
  private readonly transaction: Transaction;
  /** The pages asked for since the session got the line, and whether each gave state. */
  private readonly pagesRead = new Map<Page, boolean>();
  /** The pages that are taken as known for now, without reading them. */
  private readonly trusted = new Set<Page>();
  /** What unconfirmed writes may or may not have changed. */
  private readonly unconfirmedKeys: string[] = [];
  /** When the page that is being read was asked for. */
  private readingSince: number | undefined;

  constructor(
    private readonly context: ExchangeContext,
    private readonly options: SessionOptions,
  ) {
    this.unit = context.unit;
    this.transaction = new Transaction(context, options);
    this.isPoll = options.isPoll === true;
    this.isScene = options.isScene === true;
    this.isContinuing = options.isContinuing === true;
  }

  get state(): Values {
    return this.unit.known.values;
  }

  get version(): number {
    return this.unit.known.isLagging ? NaN : this.unit.known.version;
  }

  get isOneWay(): boolean {
    return this.unit.isOneWay;
  }

  get isLineShared(): boolean {
    return this.context.line.otherClients.arePresent;
  }

  get lastReading(): Reading {
    return this.context.line.otherClients.lastReading(this.unit.address);
  }

  get junkBytes(): number {
    return this.context.line.junkBytes;
  }

  get isUrgent(): boolean {
    return this.options.isUrgent === true;
  }

  get isOvertaken(): boolean {
    return !this.isUrgent && this.unit.wanted.isOvertaken(this.options.arrival);
  }

  get isBlackWanted(): boolean {
    return this.unit.wanted.isBlack;
  }

  get isInGroup(): boolean {
    return this.options.coordination !== undefined;
  }

  get frames(): ReportedFrame[] {
    return this.transaction.frames;
  }

  get writesSent(): number {
    return this.transaction.writesSent;
  }

  get hadTrouble(): boolean {
    return this.transaction.hadTrouble;
  }

  /** What was read in an earlier turn is old now. */
  begin(): void {
    this.transaction.begin();
    if (this.isPoll) return;
    this.pagesRead.clear();
    this.trusted.clear();
    // Nothing has shown what became of earlier messages, so this one may assume nothing.
    if (this.isOneWay) this.unit.known.doubt(Object.keys(this.state));
  }

  /** The driver has gone on as if every write had worked, but the state must not claim that. */
  end(): void {
    if (this.unconfirmedKeys.length > 0 && !this.isOneWay) this.invalidate(this.unconfirmedKeys.splice(0));
  }

  /** No further frame is sent. */
  stop(): void {
    this.transaction.stop();
  }

  ask(request: Request): Promise<Frame> {
    if (this.isOneWay) throw invalid(`${request.label}: this needs an answer, and none will come.`);
    return this.transaction.ask(request);
  }

  async write(write: Write): Promise<Written> {
    if (this.isLighting) write.isOvertaken = () => this.isOvertaken;
    const writer = new Writer(this.context, this.transaction, this, write);
    const stage = write.stage === undefined ? undefined : (this.stage ?? write.stage);
    const isSent =
      this.options.coordination && stage !== undefined && (await this.transaction.sendTogether(write, stage));
    const written = await (isSent ? writer.checkSent(this.options.isPassing === true) : writer.run());
    if (written.effect === "sent" && !write.isPrerequisite) {
      this.isUnconfirmed = true;
      this.unconfirmedKeys.push(...(write.affects ?? []));
    }
    return written;
  }

  isBehind(barrier: Request): boolean {
    return this.context.line.isBehind(barrier);
  }

  waitForUnit(ms?: number): Promise<void> {
    return this.transaction.waitForUnit(ms);
  }

  pause(ms: number): Promise<void> {
    return this.transaction.wait(ms);
  }

  /** A page that has never answered costs only its own keys. With `isNeeded`, one that seems missing is asked too. */
  async read(keys: readonly string[], isNeeded = false): Promise<void> {
    const { pages, health, readsAssumed } = this.unit;
    for (const page of pages.pagesWith(keys)) {
      if (this.pagesRead.has(page) && !(this.pagesRead.get(page) && pages.isOutdated(page))) continue;
      if (this.isTrusted(page) || health.ignoresReads || !(isNeeded || pages.isWorthAsking(page))) continue;
      try {
        await this.readPage(page);
      } catch (error) {
        const isGone = !readsAssumed && health.status !== "online";
        if (!(error instanceof SilenceError) || pages.hasAnswered(page) || isGone) throw error;
        if (health.mayIgnoreReads) return;
      }
    }
  }

  readFresh(keys: readonly string[]): Promise<void> {
    const { known, pages } = this.unit;
    const since = performance.now() - FRESH_MS;
    const stale = pages.pagesWith(keys.filter((key) => !known.isSure(key, since)));
    for (const page of pages.pagesWith(keys)) if (!stale.includes(page)) this.trusted.add(page);
    return this.read(keys);
  }

  /** Runs `work` on the state as it was last known. Whatever that leads to skipping has to be checked afterwards. */
  async assumingKnown(work: () => Promise<void>): Promise<void> {
    for (const page of this.unit.pages.pages) this.trusted.add(page);
    await work().finally(() => this.trusted.clear());
  }

  async readAgain(keys: readonly string[], isNeeded = false): Promise<void> {
    for (const page of this.unit.pages.pagesWith(keys)) {
      this.trusted.delete(page);
      if (isNeeded || this.pagesRead.get(page)) this.pagesRead.delete(page);
    }
    await this.read(keys, isNeeded);
  }

  async readPage(page: Page): Promise<void> {
    const { pages, known } = this.unit;
    let gaveState: boolean;
    try {
      do {
        if (known.isLagging) await this.pause(LAG_PAUSE_MS);
        known.isLagging = false;
        this.readingSince = performance.now();
        gaveState = await this.context.driver.readPage(this, page, pages.isOptional(page));
      } while (known.isLagging);
    } catch (error) {
      if (error instanceof SilenceError) this.noteRead(page, "silent");
      throw error;
    } finally {
      this.readingSince = undefined;
    }
    // What the page said before is not to be built on.
    if (!gaveState && pages.hasAnswered(page)) known.learn(unknown(page.keys));
    this.noteRead(page, gaveState ? "state" : "refused");
  }

  async readSignOfLife(): Promise<void> {
    const { health, pages } = this.unit;
    if (pages.signOfLife && !health.mayIgnoreReads) await this.readPage(pages.signOfLife);
  }

  hasRead(key: string): boolean {
    const pages = this.unit.pages.pagesWith([key]);
    return pages.length > 0 && pages.every((page) => this.pagesRead.get(page) ?? this.isTrusted(page));
  }

  /** The same, but only for a reading that it has made itself. */
  isReadNow(key: string): boolean {
    return this.hasRead(key) && this.unit.pages.pagesWith([key]).every((page) => this.pagesRead.get(page));
  }

  async shows(values: Values): Promise<boolean | undefined> {
    const keys = Object.keys(values);
    await this.readAgain(keys);
    if (keys.length === 0 || !keys.every((key) => this.hasRead(key))) return undefined;
    return keys.every((key) => this.has(key, values[key]));
  }

  needs(name: string, value: Value): boolean {
    return !this.isScene || !this.hasRead(name) || !this.has(name, value);
  }

  recheck(keys: readonly string[]): void {
    const pages = this.unit.pages.pagesWith(keys);
    this.unit.pages.outdate(pages);
    if (pages.length > 0) this.context.events.outdated();
  }

  invalidate(keys: readonly string[]): void {
    this.unit.known.doubt(keys);
    this.recheck(keys);
  }

  learn(values: Values): void {
    this.unit.known.learn(values, this.readingSince);
  }

  reportSet(values: Values): void {
    for (const key in values) if (values[key] !== undefined) this.set[key] = values[key];
    if (!this.isUnconfirmed && !this.options.isPassing) this.unit.known.acknowledge(Object.keys(values));
  }

  noteOnlyReceived(): void {
    this.isOnlyReceived = true;
  }

  reportData(data: Values): void {
    this.data = { ...this.data, ...data };
  }

  warn(text: string): void {
    this.context.events.warn(text);
  }

  private has(name: string, value: Value | undefined): boolean {
    return shows(this.unit.model, this.state, name, value);
  }

  private isTrusted(page: Page): boolean {
    return this.trusted.has(page) && this.unit.pages.readAt(page) !== undefined;
  }

  private noteRead(page: Page, result: "state" | "refused" | "silent"): void {
    this.pagesRead.set(page, result === "state");
    this.unit.pages.noteRead(page, result);
  }
}
