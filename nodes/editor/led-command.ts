import { checkRows, type Row } from "../../lib/commands/rows";
import type { Model } from "../../lib/devices/device";
import { checkableModel, chosenModel, isCheckable, onModelChange, registerActionNode } from "./shared/action-node";
import { CommandList } from "./shared/command-list";
import { showProblem, validator, verdict } from "./shared/form";
import { field } from "./shared/node-definition";
import { textOf } from "./shared/text";

const rowsIn = (value: unknown): Row[] => (Array.isArray(value) ? structuredClone(value as Row[]) : []);

const check = (model: Model | undefined, rows: unknown): unknown => model && checkRows(model, rows, true);

registerActionNode({
  type: "led-command",
  icon: "led-command.svg",
  defaults: {
    commands: { value: [], validate: validator((rows, node) => check(checkableModel(node.processor), rows)) },
  },
  describe(node) {
    const [first, ...more] = rowsIn(node.commands);
    if (!first) return "";
    const value = first.source === "fixed" && typeof first.value !== "object" ? ` ${textOf(first.value)}` : "";
    return `${first.name}${value}${more.length > 0 ? ", …" : ""}`;
  },
  prepare(node) {
    let isEdited = false;
    const validate = (): void =>
      showProblem(
        $("#led-problem"),
        list.hasProblem || list.hasBlank || verdict(() => check(checkableModel(field("processor").val()), list.rows)),
      );
    const list: CommandList = new CommandList($("#led-commands"), {
      model: chosenModel,
      isCheckable,
      offers: () => true,
      hasSources: true,
      onChange: () => {
        isEdited = true;
        validate();
      },
    });
    list.show(rowsIn(node.commands));
    onModelChange(() => {
      list.show();
      validate();
    });
    return () => {
      if (isEdited) node.commands = list.rows;
    };
  },
});
