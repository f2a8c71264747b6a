import type { LineAccess } from "../devices/session";
import type { Reading } from "../link/other-clients";
import type { Request } from "../link/request";
import type { ExchangeContext } from "./context";
import type { Transaction } from "./transaction";

/** What a driver may know of its line during a turn, and its two ways of waiting. */
export class TurnLine implements LineAccess {
  constructor(
    private readonly context: ExchangeContext,
    private readonly transaction: Transaction,
  ) {}

  get isShared(): boolean {
    return this.context.line.otherClients.arePresent;
  }

  get lastReading(): Reading {
    return this.context.line.otherClients.lastReading(this.context.unit.address);
  }

  get junkBytes(): number {
    return this.context.line.junkBytes;
  }

  get hadTrouble(): boolean {
    return this.transaction.hadTrouble;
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
}
