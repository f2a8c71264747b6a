/** In the order in which they are listed, the gravest first. */
export const ALARM_NAMES = ["offline", "cabinets", "temperature", "signal", "restore", "storage", "clock"] as const;

export type AlarmName = (typeof ALARM_NAMES)[number];

export interface Alarm {
  name: AlarmName;
  /** What is wrong, without the unit's name. */
  text: string;
}

/** The alarms that stand on any of these units. */
export const alarmsOn = (units: readonly { alarms: readonly Alarm[] }[]): AlarmName[] =>
  ALARM_NAMES.filter((name) => units.some(({ alarms }) => alarms.some((alarm) => alarm.name === name)));
