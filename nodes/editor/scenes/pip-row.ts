import { findCommand } from "../../../lib/commands/parse";
import { pictureOf } from "../../../lib/commands/picture-of";
import type { Command, Model, PipPlace } from "../../../lib/devices/device";
import { FULL_HD } from "../../../lib/devices/picture";
import { hasEnvReference } from "../../../lib/values/environment";
import { type Choice, choiceLabel, choicesOf } from "../../../lib/values/param";
import { isBlank } from "../../../lib/values/text";
import { fieldsOf, isRecord, only, type Value, type Values } from "../../../lib/values/value";
import { fillSelect, type Option } from "../shared/form";
import { commandLabel, element, iconButton, t, textOf } from "../shared/text";
import { inCorner, type Rectangle, WindowPicker } from "./window-picker";

/** The commands that the PIP row stands for: its switch, its input, and those that place it. */
export function pipKeys(model: Model | undefined): string[] {
  const { name, overlay } = model?.commands.find((command) => command.overlay) ?? {};
  return name && overlay ? [name, overlay.input, ...(model?.pipPlace?.commands ?? [])] : [];
}

/** Those of a scene's values that the row can show. A toggle or a variable stays in an ordinary row. */
export function pipPart(model: Model | undefined, set: Record<string, unknown>): Values {
  const own = only(set, pipKeys(model));
  const fits = ([name, value]: [string, unknown]): boolean => {
    const param = model && findCommand(model, name)?.param;
    return param?.type === "choice"
      ? param.choices.includes(value as Choice) || Object.values(param.labels ?? {}).includes(value as string)
      : isRecord(value) && !hasEnvReference(value);
  };
  return Object.entries(own).every(fits) ? (own as Values) : {};
}

export interface PipRowHost {
  /** The whole scene, over what is known of the unit's geometry. */
  state(): Values;
  onChange(): void;
}

/** A scene's picture in picture as one row: its input, and where it goes. */
export class PipRow {
  readonly element = element("div", "led-pip-row");
  values: Values = {};

  private readonly choices = element("div", "led-command");
  private readonly picker = new WindowPicker((rectangle) => {
    this.set(this.window?.set(this.values, rectangle) ?? this.values);
    this.drawChoices();
  });
  private model: Model | undefined;

  constructor(private readonly host: PipRowHost) {
    this.element.append(this.choices, this.picker.element);
  }

  get isUsed(): boolean {
    return Object.keys(this.values).length > 0;
  }

  private get window(): PipPlace["window"] {
    return this.model?.pipPlace?.window;
  }

  show(model: Model | undefined, values: Values): void {
    [this.model, this.values] = [model, values];
    this.drawChoices();
    this.drawPicture();
  }

  /** Opens it on another input than the programme, in a corner. */
  open(): void {
    const { model } = this;
    const [, inputKey = ""] = pipKeys(model);
    const param = model && findCommand(model, inputKey)?.param;
    if (!model || !param) return;
    const state = this.host.state();
    const others = choicesOf(param).filter((each) => each !== state.input);
    const values = { [inputKey]: others.find((each) => choiceLabel(param, each) !== each) ?? others[0] };
    this.set(this.window?.set(values, inCorner("bottomRight", model.layout(state).size ?? FULL_HD)) ?? values);
    this.drawChoices();
  }

  drawPicture(): void {
    const { model, window } = this;
    const [, inputKey = ""] = pipKeys(model);
    const isShown = model !== undefined && window !== undefined && this.values[inputKey] !== undefined;
    this.element.toggle(this.isUsed);
    this.picker.element.toggle(isShown);
    if (!isShown) return;
    const state = this.host.state();
    this.picker.show(
      pictureOf(model, state),
      model.layout(state).size ?? FULL_HD,
      window.get(this.values, state) as Rectangle | undefined,
    );
  }

  private set(values: Values): void {
    this.values = Object.fromEntries(Object.entries(values).filter(([, value]) => !isBlank(value)));
    this.host.onChange();
  }

  private drawChoices(): void {
    const { model, values } = this;
    const [name = "", inputKey = "", placeKey = ""] = pipKeys(model);
    const [mode, input, place] = [name, inputKey, placeKey].map((key) => model && findCommand(model, key));
    if (!mode?.overlay || !input || !place) return void this.choices.empty();
    const { off } = mode.overlay;
    const select = (
      command: Command,
      options: readonly Option[],
      value: unknown,
      valuesFor: (chosen: Value | undefined) => Values,
    ): JQuery =>
      fillSelect(element("select", "led-value"), options, value)
        .attr({ "data-field": command.name, "aria-label": commandLabel(command.name) })
        .on("change", ({ target }) => {
          const text = textOf($(target).val());
          this.set(valuesFor(choicesOf(command.param).find((each) => String(each) === text) ?? text));
          this.drawChoices();
        });
    const named = ({ name: section, param }: Command, label = section): Option[] =>
      choicesOf(param)
        .filter((each) => each !== off)
        .map((each) => [String(each), t(`${label}.${each}`, { defaultValue: String(each) })]);

    const inputs = choicesOf(input.param).map((each): Option => [String(each), choiceLabel(input.param, each)]);
    const isOff = values[name] === off;
    const modes = named(mode, "pipMode");
    const parts = [
      select(input, [[textOf(off), t("switch.off")], ...inputs], isOff ? off : values[inputKey], (chosen) =>
        chosen === textOf(off)
          ? { [name]: off }
          : { ...this.values, [name]: isOff ? undefined : this.values[name], [inputKey]: chosen },
      ),
    ];
    if (!isOff && modes.length > 1)
      parts.push(
        select(mode, [["", t("option.asItIs")], ...modes], values[name], (chosen) => ({
          ...this.values,
          [name]: chosen,
        })),
      );
    if (!isOff || values[placeKey] !== undefined) {
      const moved = (chosen: Value | undefined): Values => {
        const rectangle = this.window?.get(this.values, {});
        const rest = { ...only(this.values, [name, inputKey]), [placeKey]: chosen };
        return this.window && rectangle && chosen !== "" ? this.window.set(rest, fieldsOf(rectangle)) : rest;
      };
      parts.push(select(place, [["", t("option.asItIs")], ...named(place)], values[placeKey], moved));
    }
    const remove = iconButton("remove", t("label.removePip"), () => this.set({}));
    this.choices.empty().append(element("b", "led-pip-title", commandLabel(name)), parts, remove);
  }
}
