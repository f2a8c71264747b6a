import type { Page, Session, Stage, Write, Written } from "../devices/device";
import { invalid, SilenceError } from "../errors";
import type { Reading } from "../link/other-clients";
import type { Request } from "../link/request";
import type { Frame } from "../protocol/frame";
import type { UnitState } from "../unit/unit-state";
import { unknown, type Value, type Values } from "../values/value";
import type { ExchangeContext } from "./context";
import { type ReportedFrame, Transaction, type TransactionOptions } from "./transaction";
import { Writer } from "./writer";

export interface SessionOptions extends TransactionOptions {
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
  /** Overrules the stage that the driver gives its visible writes. */
  stage: Stage | undefined;

  private readonly unit: UnitState;
  private readonly transaction: Transaction;
  /** The pages asked for since the session got the line, and whether each gave state. */
  private readonly pagesRead = new Map<Page, boolean>();
  /** The pages that are taken as known for now, without reading them. */
  private readonly assumed = new Set<Page>();
  /** What such writes may or may not have changed. */
  private readonly unconfirmedKeys: string[] = [];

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
    return this.unit.values;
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
    this.pagesRead.clear();
    // Nothing has shown what became of earlier messages, so this one may assume nothing.
    if (this.isOneWay) this.unit.values = {};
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

  /** A page that has never answered costs only its own keys. */
  async read(keys: readonly string[]): Promise<void> {
    const { plan, health, readsAssumed } = this.unit;
    for (const page of plan.pagesWith(keys)) {
      if (this.pagesRead.has(page) && !(this.pagesRead.get(page) && plan.isOutdated(page))) continue;
      if (this.assumed.has(page) || health.ignoresReads || plan.seemsMissing(page)) continue;
      try {
        await this.readPage(page);
      } catch (error) {
        const isGone = !readsAssumed && health.status !== "online";
        if (!(error instanceof SilenceError) || plan.hasAnswered(page) || isGone) throw error;
        if (health.mayIgnoreReads) return;
      }
    }
  }

  /** Runs `work` on the state as it is known. Whatever that leads to skipping has to be checked afterwards. */
  async assumingKnown(work: () => Promise<void>): Promise<void> {
    for (const page of this.unit.plan.known) this.assumed.add(page);
    await work().finally(() => this.assumed.clear());
  }

  async readAgain(keys: readonly string[]): Promise<void> {
    for (const page of this.unit.plan.pagesWith(keys)) this.assumed.delete(page);
    this.unit.plan.outdate(this.unit.plan.pagesWith(keys).filter((page) => this.pagesRead.get(page)));
    await this.read(keys);
  }

  async readPage(page: Page): Promise<void> {
    const { plan } = this.unit;
    let gaveState: boolean;
    try {
      gaveState = await this.context.driver.readPage(this, page, plan.isOptional(page));
    } catch (error) {
      if (error instanceof SilenceError) this.noteRead(page, false);
      throw error;
    }
    // What the page said before is not to be built on.
    if (!gaveState && plan.hasAnswered(page)) this.unit.learn(unknown(page.keys));
    this.noteRead(page, gaveState);
  }

  async readSignOfLife(): Promise<void> {
    const { health, plan } = this.unit;
    if (plan.signOfLife && !health.mayIgnoreReads) await this.readPage(plan.signOfLife);
  }

  hasRead(key: string): boolean {
    const pages = this.unit.plan.pagesWith([key]);
    return pages.length > 0 && pages.every((page) => this.pagesRead.get(page) ?? this.assumed.has(page));
  }

  async shows(values: Values): Promise<boolean | undefined> {
    const keys = Object.keys(values);
    await this.readAgain(keys);
    if (keys.length === 0 || !keys.every((key) => this.hasRead(key))) return undefined;
    return keys.every((key) => this.unit.has(key, values[key]));
  }

  needs(name: string, value: Value): boolean {
    return !this.isScene || !this.hasRead(name) || !this.unit.has(name, value);
  }

  recheck(keys: readonly string[]): void {
    const pages = this.unit.plan.pagesWith(keys);
    this.unit.plan.outdate(pages);
    if (pages.length > 0) this.context.events.outdated();
  }

  invalidate(keys: readonly string[]): void {
    this.unit.learn(unknown(keys));
    this.recheck(keys);
  }

  learn(values: Values): void {
    this.unit.learn(values);
  }

  reportSet(values: Values): void {
    for (const key in values) if (values[key] !== undefined) this.set[key] = values[key];
  }

  hasSet(name: string): boolean {
    return name in this.set;
  }

  reportData(data: Values): void {
    this.data = { ...this.data, ...data };
  }

  warn(text: string): void {
    this.context.events.warn(text);
  }

  private noteRead(page: Page, gaveState: boolean): void {
    this.pagesRead.set(page, gaveState);
    this.unit.plan.read(page, gaveState);
  }
}
