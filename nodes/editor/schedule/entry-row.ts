// One row of the schedule's table. A field that nobody touches stays as it was written.
import { DAY_NAMES, type Days, parseDays, weekdaysText } from "../../../lib/schedule/days";
import { readSwitch } from "../../../lib/values/parse";
import { isRecord } from "../../../lib/values/value";
import { fillSelect, optionsOf, showProblem } from "../shared/form";
import { element, t, textOf } from "../shared/text";

export const dayName = (weekday: number): string => t(`schedule.${DAY_NAMES[weekday]}`);

function weekdaysIn(given: unknown): readonly number[] {
  let days: Days;
  try {
    days = parseDays(given);
  } catch {
    return [];
  }
  return "weekdays" in days ? days.weekdays : [];
}

export class EntryRow {
  private readonly scene = element("select", "led-entry-scene").attr("aria-label", t("label.scene"));
  private readonly problem = element("div", "led-problem").hide();

  constructor(
    public entry: unknown,
    private readonly onChange: () => void,
  ) {}

  draw(row: JQuery): void {
    const blackout = element("select", "led-entry-blackout").attr("aria-label", t("command.blackout"));
    const isBlack = readSwitch(this.valueOf("blackout"));
    fillSelect(
      blackout,
      ["", "true", "false"].map((value) => [value, t(`scheduleBlackout.${value || "blank"}`)]),
      typeof isBlack === "boolean" ? isBlack : this.valueOf("blackout"),
    ).on("change", () => this.set("blackout", readSwitch(blackout.val()) ?? blackout.val()));
    this.scene.on("change", () => this.set("scene", this.scene.val()));
    const [at, limit] = [this.textField("at"), this.textField("brightnessLimit")];
    row
      .addClass("led-entry")
      .append(
        element("div").append(this.dayFields()),
        element("div").append(at, this.scene, blackout, limit),
        this.problem,
      );
  }

  offerScenes(names: readonly string[]): void {
    fillSelect(this.scene, [["", t("schedule.noScene")], ...optionsOf(names)], this.valueOf("scene"));
  }

  showVerdict(verdict: true | string): void {
    showProblem(this.problem, verdict);
  }

  private valueOf(name: string): unknown {
    return isRecord(this.entry) ? this.entry[name] : undefined;
  }

  private set(name: string, value: unknown): void {
    const all = { ...(isRecord(this.entry) && this.entry), [name]: value };
    this.entry = Object.fromEntries(Object.entries(all).filter(([, each]) => each !== ""));
    this.onChange();
  }

  private textField(name: string): JQuery {
    const hint = t(`schedule.hint.${name}`);
    const input = element("input", `led-entry-${name}`).attr({
      type: "text",
      placeholder: hint,
      "aria-label": hint,
      title: hint,
    });
    return input.val(textOf(this.valueOf(name))).on("input", () => this.set(name, textOf(input.val()).trim()));
  }

  private dayFields(): JQuery[] {
    const chosen = (): readonly number[] => weekdaysIn(this.valueOf("days"));
    const dates = this.textField("days");
    const keys = DAY_NAMES.map((_name, day) => element("button", "red-ui-button", dayName(day)).attr("type", "button"));
    const light = (): void => keys.forEach((key, day) => key.attr("aria-pressed", String(chosen().includes(day))));
    keys.forEach((key, day) =>
      key.on("click", () => {
        const others = chosen().filter((each) => each !== day);
        const weekdays = chosen().includes(day) ? others : [...others, day].sort();
        // No day at all would be a blank, which means every day.
        if (weekdays.length > 0) this.set("days", weekdaysText(weekdays));
        dates.val("");
        light();
      }),
    );
    if (chosen().length > 0) dates.val("");
    light();
    return [...keys, dates.on("input", light)];
  }
}
