import type { Row } from "../../../lib/commands/rows";
import type { Command } from "../../../lib/devices/device";
import { FAMILIES } from "../../../lib/devices/models";
import { fold } from "../../../lib/values/text";
import { chosenModel } from "./action-node";
import { controlFor, firstValue } from "./controls";
import { fillSelect, type Option } from "./form";
import { commandLabel, element, t, textOf } from "./text";

export interface CommandListOptions {
  offers(command: Command): boolean;
  /** Whether a value may come from the message, the context or the environment. */
  hasSources: boolean;
  onChange(): void;
}

/** An editable list of commands, each with the control for its value. */
export class CommandList {
  rows: Row[] = [];
  private readonly list = element("ol");

  constructor(
    container: JQuery,
    private readonly options: CommandListOptions,
  ) {
    container.addClass("led-commands").append(this.list);
    this.list.editableList<Partial<Row>>({
      addButton: t("label.addCommand"),
      removable: true,
      scrollOnAdd: false,
      height: "auto",
      addItem: (place, _index, item) => this.added(place, item),
      removeItem: (item) => {
        this.rows = this.rows.filter((row) => row !== item);
        options.onChange();
      },
    });
  }

  /** Also redraws the rows for another model. */
  show(rows: readonly Row[] = this.rows): void {
    this.rows = [];
    this.list.editableList("empty");
    for (const row of rows) this.list.editableList("addItem", row);
  }

  private get commands(): Command[] {
    const model = chosenModel();
    const all = (model ? [model] : FAMILIES)
      .flatMap(({ commands }) => commands)
      .filter((command) => this.options.offers(command));
    const unique = all.filter((command, index) => all.findIndex(({ name }) => name === command.name) === index);
    const everyday = (command: Command): number =>
      command.name === "input" ? 0 : command.installation || command.restricted || command.kind === "query" ? 2 : 1;
    return unique.sort((a, b) => everyday(a) - everyday(b));
  }

  private paramOf({ name }: Row): Command["param"] | undefined {
    return chosenModel() && this.commands.find((command) => fold(command.name) === fold(textOf(name)))?.param;
  }

  private choose(row: Row, name: string): void {
    row.name = name;
    const param = this.paramOf(row);
    // A fixed password would be stored in the flow file, in the clear.
    if (row.source === "fixed" && param?.type === "password" && !param.orStored)
      Object.assign(row, { source: "msg", value: "payload" });
    else if (row.source === "fixed") row.value = firstValue(param);
  }

  private added(place: JQuery, item: Partial<Row>): void {
    const isNew = item.name === undefined;
    const row = item as Row;
    if (isNew) {
      row.source = "fixed";
      this.choose(
        row,
        this.commands.find(({ name }) => !this.rows.some((other) => other.name === name))?.name ?? "input",
      );
    }
    this.rows.push(row);
    this.draw(place, row);
    if (isNew) this.options.onChange();
  }

  private draw(place: JQuery, row: Row): void {
    const redraw = (): void => {
      this.draw(place, row);
      this.options.onChange();
    };
    const options = this.commands.map(({ name }): Option => [name, commandLabel(name)]);
    const select = fillSelect(element("select", "led-command-name"), options, row.name).attr("title", row.name);
    select.on("change", () => {
      this.choose(row, textOf(select.val()));
      redraw();
    });
    const line = element("div", "led-command").append(select).appendTo(place.empty());
    if (this.options.hasSources) this.drawSource(line, row, redraw);
    if ((row.source || "fixed") !== "fixed") return;
    const control = controlFor(this.paramOf(row), row.value, (value) => {
      row.value = value;
      this.options.onChange();
    });
    line.append(control.addClass("led-value"));
  }

  private drawSource(line: JQuery, row: Row, redraw: () => void): void {
    const source = row.source || "fixed";
    const input = element("input")
      .attr("type", "text")
      .appendTo(element("span", `led-source led-source-${source}`).appendTo(line));
    input.typedInput({
      types: [{ value: "fixed", label: t("source.fixed"), hasValue: false }, "msg", "flow", "global", "env"],
    });
    input.typedInput("type", source);
    if (source !== "fixed") input.typedInput("value", textOf(row.value));
    input.typedInput("width", "100%");
    input.on("change", () => {
      const type = input.typedInput("type") as Row["source"];
      if (type === source) {
        if (type !== "fixed") row.value = input.typedInput("value");
        return this.options.onChange();
      }
      Object.assign(row, { source: type, value: type === "msg" ? "payload" : "" });
      this.choose(row, row.name);
      // The widget is still handling the click on its own menu.
      setTimeout(redraw);
    });
  }
}
