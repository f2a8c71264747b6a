// Draws alarms and events, for the sidebar and the operator's panel.
import type { WallEvent } from "../../lib/history/event";
import type { Alarm } from "../../lib/values/alarms";
import { type Caption, part } from "./draw-wall";

/** How many events a view asks for at first, and again with each "More". */
export const HISTORY_PAGE = 100;

export const drawAlarms = (alarms: readonly Alarm[], caption: Caption): HTMLElement =>
  part("div", "", ...alarms.map(({ text }) => part("div", "led-alarm", `▲ ${caption("alarm")}: ${text}`)));

/** By day, in the viewer's time. `ownName` is left out of the lines that begin with it. */
export function drawHistory(
  events: readonly WallEvent[],
  caption: Caption,
  ownName: string,
  language?: string,
): HTMLElement {
  const days = new Intl.DateTimeFormat(language, { weekday: "long", year: "numeric", month: "long", day: "numeric" });
  const times = new Intl.DateTimeFormat(language, {
    hourCycle: "h23",
    hour: "2-digit",
    minute: "2-digit",
    second: "2-digit",
  });
  const list = part("div", "led-history", events.length === 0 ? caption("noEvents") : "");
  let lastDay = "";
  for (const { time, kind, unit, text } of events) {
    const day = days.format(new Date(time));
    if (day !== lastDay) list.append(part("div", "led-day", day));
    lastDay = day;
    const line = part("span", "", unit === ownName ? text.slice(text.indexOf(": ", unit.length - 1) + 2) : text);
    list.append(part("div", `led-event led-event-${kind}`, part("time", "", times.format(new Date(time))), line));
  }
  return list;
}
