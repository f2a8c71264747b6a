import type { AlarmName } from "../values/alarms";
import { isRecord, type Values } from "../values/value";

export interface WallEvent {
  /** ISO 8601. */
  time: string;
  unit: string;
  /** On a chain. An event without one, or with the broadcast address, concerns all its units. */
  address?: number;
  kind: "change" | "failed" | "alarm" | "cleared" | "start";
  text: string;
  set?: Values;
  held?: Values;
  scene?: string;
  override?: string;
  by?: string;
  code?: string;
  alarm?: AlarmName;
}

/** An event before it has its unit. `what` is its text without the unit's name. */
export type Happening = Omit<WallEvent, "time" | "unit" | "text"> & { what: string; at?: number };

export const isAboutAlarm = ({ kind }: WallEvent): boolean => kind === "alarm" || kind === "cleared";

/** Undefined for a line that is torn or damaged. */
export function parseEvent(line: string): WallEvent | undefined {
  try {
    const event: unknown = JSON.parse(line);
    const isWhole = isRecord(event) && ["time", "unit", "kind", "text"].every((key) => typeof event[key] === "string");
    return isWhole && Date.parse(String(event.time)) ? (event as object as WallEvent) : undefined;
  } catch {
    return undefined;
  }
}
