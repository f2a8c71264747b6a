// When the wall is on in the coming week, with which scene and limit.
import { DAY_MS, weekdayOf } from "../../../lib/schedule/days";
import type { Entry, Timetable } from "../../../lib/schedule/entries";
import { comingWeek, type PlannedDay, type Stretch } from "../../../lib/schedule/week";
import { element, t } from "../shared/text";
import { dayName } from "./entry-row";

const COLOURS = ["#bfe3b4", "#b8d8f5", "#e3c8f0", "#b5e6e0", "#f2cfda"];
const percent = (share: number): string => `${100 * share}%`;
const timeOf = (share: number): string => new Date(Math.round(share * DAY_MS)).toISOString().slice(11, 16);

function bar(className: string, text: string, { from, to }: Stretch): JQuery {
  const title = `${timeOf(from)}–${timeOf(to)} ${text}`;
  return element("span", className, text)
    .attr("title", title)
    .css({ left: percent(from), width: percent(to - from) });
}

function drawDay({ day, picture, limit, sunset }: PlannedDay, colourOf: (entry: Entry) => string): JQuery {
  const bars = picture.map((stretch) =>
    stretch.entry.blackout
      ? bar("led-week-closed", t("scheduleBlackout.true"), stretch)
      : bar("led-week-open", stretch.entry.scene ?? t("scheduleBlackout.false"), stretch).css(
          "background",
          colourOf(stretch.entry),
        ),
  );
  const limits = limit
    .filter(({ entry }) => entry.brightnessLimit !== "off")
    .map((stretch) => bar("led-week-limit", `≤ ${stretch.entry.brightnessLimit}`, stretch));
  const sun =
    sunset === undefined
      ? []
      : [
          element("i", "fa fa-sun-o led-week-sunset")
            .attr("title", `${t("schedule.sunset")} ${timeOf(sunset)}`)
            .css("left", percent(sunset)),
        ];
  const name = `${dayName(weekdayOf(day))} ${new Date(day * DAY_MS).getUTCDate()}`;
  return element("div", "led-week-day").append(element("b", "", name), element("div").append(bars, limits, sun));
}

export function drawWeek(place: JQuery, timetable: Timetable): void {
  const scenes = [...new Set(timetable.entries.map(({ scene }) => scene))];
  const colourOf = ({ scene }: Entry): string => COLOURS[scenes.indexOf(scene) % COLOURS.length] ?? "";
  const hours = [0, 3, 6, 9, 12, 15, 18, 21].map((hour) =>
    element("span", "", String(hour)).css("left", percent(hour / 24)),
  );
  place.empty().append(
    element("div", "led-week-day led-week-hours").append(element("b"), element("div").append(hours)),
    comingWeek(timetable, Date.now()).map((day) => drawDay(day, colourOf)),
    element("small", "", t("schedule.zone") + timetable.timeZone),
  );
}
