import { findCommand, unknownCommand } from "../../../lib/commands/parse";
import type { Row } from "../../../lib/commands/rows";
import type { Command, Model } from "../../../lib/devices/device";
import { FAMILIES } from "../../../lib/devices/models";
import { hasEnvReference } from "../../../lib/values/environment";
import { parseValue } from "../../../lib/values/parse";
import { isBlank } from "../../../lib/values/text";
import { commandMenu, inMenuOrder, summaryLine } from "./command-menu";
import { controlFor, firstValue } from "./controls";
import { showProblem, verdict } from "./form";
import { element, t, textOf } from "./text";

export interface CommandListOptions {
  model(): Model | undefined;
  /** False where labels come from the environment, so that any word may be an input. */
  isCheckable(): boolean;
  offers(command: Command): boolean;
  /** Whether a value may come from the message, the context or the environment. */
  hasSources: boolean;
  onChange(): void;
}

/** An editable list of commands, each with the control for its value. */
export class CommandList {
  rows: Row[] = [];
  private readonly list = element("ol");
  private readonly problems = new WeakMap<Row, JQuery>();
  /** Nothing has been typed into these yet, so a blank is no fault to show. */
  private readonly untouched = new WeakSet<Row>();
  /** These take their value from the message only because of the command that they have now. */
  private readonly forcedToMessage = new WeakSet<Row>();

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
        this.changed();
      },
    });
  }

  /** Also redraws the rows for another model. */
  show(rows: readonly Row[] = this.rows): void {
    this.rows = [];
    this.list.editableList("empty");
    for (const row of rows) this.list.editableList("addItem", row);
  }

  /** Whether a row shows a fault of its own. */
  get hasProblem(): boolean {
    return this.rows.some((row) => this.verdictOn(row) !== true);
  }

  /** Whether a row still waits for its first value. */
  get hasBlank(): boolean {
    return this.rows.some((row) => this.untouched.has(row) && isBlank(row.value));
  }

  private get commands(): Command[] {
    const model = this.options.model();
    const all = (model ? [model] : FAMILIES)
      .flatMap(({ commands }) => commands)
      .filter((command) => this.options.offers(command));
    return inMenuOrder(all.filter((command, index) => all.findIndex(({ name }) => name === command.name) === index));
  }

  private commandOf({ name }: Row): Command | undefined {
    const model = this.options.model();
    return model && findCommand(model, textOf(name));
  }

  private verdictOn(row: Row): true | string {
    const model = this.options.isCheckable() ? this.options.model() : undefined;
    if (!model || (this.untouched.has(row) && isBlank(row.value))) return true;
    return verdict(() => {
      const command = this.commandOf(row);
      if (!command) throw unknownCommand(model, textOf(row.name));
      if (this.rows.find((other) => other.name === row.name) !== row)
        throw new Error(t("error.twice", { name: command.name }));
      if ((row.source || "fixed") === "fixed" && !hasEnvReference(row.value))
        parseValue(command.name, command.param, row.value);
    });
  }

  private changed(): void {
    for (const row of this.rows) showProblem(this.problems.get(row) ?? $(), this.verdictOn(row));
    this.options.onChange();
  }

  private choose(row: Row, name: string): void {
    if (this.forcedToMessage.delete(row)) row.source = "fixed";
    row.name = name;
    if ((row.source || "fixed") !== "fixed") return;
    const param = this.commandOf(row)?.param;
    // A fixed password would be stored in the flow file, in the clear.
    if (param?.type === "password" && !param.orStored)
      this.forcedToMessage.add(Object.assign(row, { source: "msg", value: "payload" }));
    else this.untouched.add(Object.assign(row, { value: firstValue(param) }));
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
    if (isNew) this.changed();
  }

  private draw(place: JQuery, row: Row): void {
    const redraw = (): void => {
      this.draw(place, row);
      this.changed();
    };
    const select = commandMenu(this.commands, textOf(row.name));
    select.on("change", () => {
      this.choose(row, textOf(select.val()));
      redraw();
    });
    const line = element("div", "led-command").append(select).appendTo(place.empty());
    const command = this.commandOf(row);
    const problem = element("div", "led-problem");
    this.problems.set(row, problem);
    showProblem(problem, this.verdictOn(row));
    place.append(command ? summaryLine(command) : [], problem);
    if (this.options.hasSources) this.drawSource(line, row, redraw);
    if ((row.source || "fixed") !== "fixed") return;
    const control = controlFor(command?.param, row.value, (value) => {
      this.untouched.delete(row);
      row.value = value;
      this.changed();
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
        return this.changed();
      }
      this.forcedToMessage.delete(row);
      Object.assign(row, { source: type, value: type === "msg" ? "payload" : "" });
      this.choose(row, row.name);
      // The widget is still handling the click on its own menu.
      setTimeout(redraw);
    });
  }
}
