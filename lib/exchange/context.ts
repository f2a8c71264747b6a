import type { Driver } from "../devices/device";
import type { LinkStatus } from "../link/connection";
import type { Line } from "../link/line";
import type { Queue } from "../link/queue";
import type { Outcome, Request } from "../link/request";
import type { Traffic } from "../link/traffic";
import type { UnitState } from "../unit/unit-state";

export interface Timing {
  timeout: number;
  /** For reads that may well go unanswered. */
  probeTimeout: number;
  retries: number;
  expiry: number;
  gap: number;
}

/** What a turn on the line reports to whoever keeps the unit. */
export interface ExchangeEvents {
  heard(kind: Request["kind"]): void;
  missed(request: Request, outcome: Outcome): void;
  /** Some pages are out of date now. */
  outdated(): void;
  partCameBack(keys: readonly string[]): void;
  warn(text: string): void;
}

/** All that a turn on the line needs. */
export interface ExchangeContext {
  unit: UnitState;
  driver: Driver;
  timing: Timing;
  line: Line;
  queue: Queue;
  connection: LinkStatus;
  traffic: Traffic;
  events: ExchangeEvents;
  /** Whether any unit on the line answers. */
  hasLiveUnit(): boolean;
}
