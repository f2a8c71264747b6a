import type { Values } from "./value";

/** In the order in which they are listed, the gravest first. */
export const ALARM_NAMES = ["offline", "cabinets", "temperature", "signal", "restore", "storage", "clock"] as const;

export type AlarmName = (typeof ALARM_NAMES)[number];

export interface Alarm {
  name: AlarmName;
  /** What is wrong, without the unit's name. */
  text: string;
}

/** The alarms that stand in any of these states. */
export const alarmsIn = (...states: readonly Values[]): AlarmName[] =>
  ALARM_NAMES.filter((name) => states.some(({ alarms }) => Array.isArray(alarms) && alarms.includes(name)));
