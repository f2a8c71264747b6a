import type { Report } from "../devices/session";
import type { Values } from "../values/value";
import type { ExchangeContext } from "./context";

/** What a message's result will say. */
export class TurnReport implements Report {
  private readonly inEffect: Values = {};
  private readData: Values | undefined;
  private hasUnconfirmedWrite = false;
  private isOnlyReceived = false;
  /** The keys in `set` that the unit has not shown. */
  private readonly unseen = new Set<string>();
  /** The last write was not shown, and the driver has yet to say which keys it set. */
  private isLastUnseen = false;

  constructor(
    private readonly context: ExchangeContext,
    /** A step of a ramp that a later one will overwrite. */
    private readonly isPassing: boolean,
  ) {}

  get set(): Readonly<Values> {
    return this.inEffect;
  }

  get data(): Values | undefined {
    return this.readData;
  }

  get isUnconfirmed(): boolean {
    return this.hasUnconfirmedWrite;
  }

  get status(): "confirmed" | "sent" {
    return this.context.unit.isOneWay || this.hasUnconfirmedWrite || this.isOnlyReceived ? "sent" : "confirmed";
  }

  wasSeenToTake(key: string): boolean {
    return !this.context.unit.isOneWay && !this.unseen.has(key);
  }

  addSet(values: Values): void {
    if (this.isLastUnseen) for (const key in values) this.unseen.add(key);
    this.isLastUnseen = false;
    for (const key in values) if (values[key] !== undefined) this.inEffect[key] = values[key];
    if (!this.hasUnconfirmedWrite && !this.isPassing) this.context.unit.known.acknowledge(Object.keys(values));
  }

  /** These keys are not in effect after all. */
  withdraw(keys: readonly string[]): void {
    for (const key of keys) delete this.inEffect[key];
  }

  /** Takes in what another turn of the same message has done. */
  include(set: Values, isUnconfirmed: boolean): void {
    Object.assign(this.inEffect, set);
    this.hasUnconfirmedWrite ||= isUnconfirmed;
  }

  addData(data: Values): void {
    this.readData = { ...this.readData, ...data };
  }

  noteUnconfirmed(): void {
    this.hasUnconfirmedWrite = this.isLastUnseen = true;
  }

  noteOnlyReceived(): void {
    this.isOnlyReceived = this.isLastUnseen = true;
  }

  partCameBack(keys: readonly string[]): void {
    this.context.events.partCameBack(keys);
  }

  warn(text: string): void {
    this.context.events.warn(text);
  }
}
