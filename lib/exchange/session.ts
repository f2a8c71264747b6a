import { findCommand } from "../commands/parse";
import type { Page, Session } from "../devices/device";
import { hasCode } from "../errors";
import { satisfies, type Value, type Values } from "../values/value";
import type { ExchangeContext } from "./context";
import { Transaction, type TransactionOptions } from "./transaction";

export interface SessionOptions extends TransactionOptions {
  isScene?: boolean;
  isContinuing?: boolean;
}

/** What one message or poll has read from its unit and done to it. */
export class UnitSession extends Transaction implements Session {
  readonly set: Values = {};
  readonly isScene: boolean;
  readonly isContinuing: boolean;
  data: Values | undefined;

  /** The pages asked for since the session got the line, and whether each gave state. */
  private readonly pagesRead = new Map<Page, boolean>();

  constructor(context: ExchangeContext, options: SessionOptions) {
    super(context, options);
    this.isScene = options.isScene === true;
    this.isContinuing = options.isContinuing === true;
  }

  get state(): Values {
    return this.unit.values;
  }

  get isBroadcast(): boolean {
    return this.unit.isBroadcast;
  }

  /** What was read in an earlier turn is old now. */
  override begin(): void {
    super.begin();
    this.pagesRead.clear();
    // Each unit on the line is in a mode of its own, so a broadcast may assume nothing.
    if (this.isBroadcast) this.unit.values = {};
  }

  async read(keys: readonly string[]): Promise<void> {
    const { plan, health } = this.unit;
    if (this.isBroadcast) return;
    for (const page of plan.pagesWith(keys)) {
      if (this.pagesRead.has(page) && !(this.pagesRead.get(page) && plan.isOutdated(page))) continue;
      const mayGoUnanswered = this.unit.readsAssumed && !plan.hasAnswered(page);
      if (health.ignoresReads || (mayGoUnanswered && plan.seemsMissing(page))) continue;
      try {
        await this.readPage(page);
      } catch (error) {
        if (!mayGoUnanswered || !hasCode(error, "TIMEOUT")) throw error;
        if (health.mayIgnoreReads) return;
      }
    }
  }

  /** Reads these keys although the session has read them before. */
  async readAgain(keys: readonly string[]): Promise<void> {
    this.unit.plan.outdate(this.unit.plan.pagesWith(keys));
    await this.read(keys);
  }

  async readPage(page: Page): Promise<void> {
    const { plan } = this.unit;
    let gaveState: boolean;
    try {
      gaveState = await this.context.driver.readPage(this, page, plan.isOptional(page));
    } catch (error) {
      if (hasCode(error, "TIMEOUT")) this.noteRead(page, false);
      throw error;
    }
    this.noteRead(page, gaveState);
  }

  /** Whether this session has heard the key's value, or its absence, from the unit itself. */
  hasRead(key: string): boolean {
    const pages = this.unit.plan.pagesWith([key]);
    return pages.length > 0 && pages.every((page) => this.pagesRead.get(page));
  }

  needs(name: string, value: Value): boolean {
    if (!this.isScene || !this.hasRead(name)) return true;
    const command = findCommand(this.unit.model, name);
    return !satisfies(command?.present ? command.present(this.state, value) : this.state[name], value);
  }

  recheck(keys: readonly string[]): void {
    this.outdate(keys);
  }

  learn(values: Values): void {
    this.unit.learn(values);
  }

  reportSet(values: Values): void {
    for (const key in values) if (values[key] !== undefined) this.set[key] = values[key];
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
