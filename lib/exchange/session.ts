import { darknessOf } from "../commands/blackout";
import { shows } from "../commands/look";
import type { Move } from "../commands/plan";
import type { Session, Write, Written } from "../devices/session";
import { invalid } from "../errors";
import type { Request } from "../link/request";
import type { Frame } from "../protocol/frame";
import type { UnitState } from "../unit/unit-state";
import type { Value, Values } from "../values/value";
import type { ExchangeContext } from "./context";
import { TurnLine } from "./line-access";
import { type SessionOptions, TurnPurpose } from "./purpose";
import { TurnReadings } from "./readings";
import { TurnReport } from "./report";
import { Overtaken, type ReportedFrame, Transaction } from "./transaction";
import { Writer } from "./writer";

/** One message or poll on its unit's line: it carries the writes, and joins what is read and what is reported. */
export class UnitSession implements Session {
  readonly purpose: TurnPurpose;
  readonly line: TurnLine;
  readonly readings: TurnReadings;
  readonly report: TurnReport;

  private readonly unit: UnitState;
  private readonly transaction: Transaction;
  /** What unconfirmed writes may or may not have changed. */
  private readonly unconfirmedKeys: string[] = [];
  /** The move that the driver is writing. */
  private move: Move | undefined;

  constructor(
    private readonly context: ExchangeContext,
    options: SessionOptions,
  ) {
    this.unit = context.unit;
    this.transaction = new Transaction(context, options);
    this.purpose = new TurnPurpose(context.unit.wanted, options);
    this.line = new TurnLine(context, this.transaction);
    this.readings = new TurnReadings(context, this);
    this.report = new TurnReport(context, this.purpose.isPassing);
  }

  get state(): Values {
    return this.unit.known.values;
  }

  get isOneWay(): boolean {
    return this.unit.isOneWay;
  }

  get frames(): ReportedFrame[] {
    return this.transaction.frames;
  }

  get writesSent(): number {
    return this.transaction.writesSent;
  }

  begin(): void {
    this.transaction.begin();
    if (this.purpose.isPoll) return;
    this.readings.forget();
    this.purpose.notePlanned();
    // Nothing has shown what became of earlier messages, so this one may assume nothing.
    if (this.isOneWay) this.unit.known.doubt(Object.keys(this.state));
  }

  /** The driver has gone on as if every write had worked, but the state must not claim that. */
  end(): void {
    if (this.unconfirmedKeys.length > 0 && !this.isOneWay) this.invalidate(this.unconfirmedKeys.splice(0));
  }

  renewDeadline(): void {
    this.transaction.renewDeadline();
  }

  /** No further frame is sent. */
  stop(): void {
    this.transaction.stop();
  }

  /** Has the driver write one move of a message. The move gives its writes their stage, and says if they light the wall. */
  applyMove(move: Move, message: Values): Promise<void> {
    this.move = move;
    return this.context.driver.apply(this, move.values, message).finally(() => (this.move = undefined));
  }

  ask(request: Request): Promise<Frame> {
    if (this.isOneWay) throw invalid(`${request.label}: this needs an answer, and none will come.`);
    return this.transaction.ask(request);
  }

  async write(write: Write): Promise<Written> {
    const { move } = this;
    const lightsWall = move && darknessOf(this.unit.model, move.values) === false;
    const isOvertaken = lightsWall ? () => this.purpose.isOvertaken : write.isOvertaken;
    write.isOvertaken = () => this.purpose.isOutdated || this.purpose.isLeftToRestoring || isOvertaken?.() === true;
    this.unit.known.stopExpecting(write.affects ?? []);
    const writer = new Writer(this.context, this.transaction, this, write);
    const stage = write.stage === undefined ? undefined : (move?.stage ?? write.stage);
    const isSent = this.purpose.isInGroup && stage !== undefined && (await this.transaction.sendTogether(write, stage));
    // A held blackout has followed this step while the group waited, so its level is no longer on the wall.
    if (isSent && lightsWall && this.purpose.isPassing && this.purpose.isOvertaken) throw new Overtaken();
    const written = await (isSent ? writer.checkSent(this.purpose.isPassing) : writer.run());
    if (written.effect === "sent" && !write.isPrerequisite) {
      this.report.noteUnconfirmed();
      this.unconfirmedKeys.push(...(write.affects ?? []));
    }
    return written;
  }

  read(keys: readonly string[], isNeeded = false): Promise<void> {
    return this.readings.read(keys, isNeeded);
  }

  readAgain(keys: readonly string[], isNeeded = false): Promise<void> {
    return this.readings.readAgain(keys, isNeeded);
  }

  async readSignOfLife(): Promise<void> {
    const { health, pages } = this.unit;
    if (pages.signOfLife && !health.mayIgnoreReads) await this.readings.readPage(pages.signOfLife);
  }

  hasRead(key: string): boolean {
    return this.readings.hasRead(key);
  }

  async shows(values: Values): Promise<boolean | undefined> {
    const keys = Object.keys(values);
    await this.readAgain(keys);
    if (keys.length === 0 || !keys.every((key) => this.hasRead(key))) return undefined;
    return keys.every((key) => shows(this.unit.model, this.state, key, values[key]));
  }

  needs(name: string, value: Value): boolean {
    return !this.purpose.isScene || !this.hasRead(name) || !shows(this.unit.model, this.state, name, value);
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
    this.readings.learn(values);
  }
}
