// The menu of a model's commands, in groups, with the everyday ones first.
import type { Command } from "../../../lib/devices/device";
import { commandLabel, element, t } from "./text";

const GROUPS = ["everyday", "picture", "installation", "service"] as const;

function groupOf(command: Command): (typeof GROUPS)[number] {
  const { kind, param, look } = command;
  if (command.guarded ?? kind === "query") return "service";
  if (command.installation) return "installation";
  const isRouting = command.preset ?? command.swaps ?? command.overlay ?? (param.type === "choice" && param.isInput);
  return isRouting || command.ramps || kind === "option" || (look && param.type === "switch") ? "everyday" : "picture";
}

const rankOf = (command: Command): number =>
  command.name === "input" ? -2 : command.name === "brightness" ? -1 : GROUPS.indexOf(groupOf(command));

export const inMenuOrder = (commands: readonly Command[]): Command[] =>
  commands.toSorted((a, b) => rankOf(a) - rankOf(b));

export function commandMenu(commands: readonly Command[], chosen: string): JQuery {
  const option = (name: string): JQuery => element("option", "", commandLabel(name)).attr("value", name);
  const groups = GROUPS.flatMap((group) => {
    const own = commands.filter((command) => groupOf(command) === group);
    return own.length > 0
      ? element("optgroup")
          .attr("label", t(`menu.${group}`))
          .append(own.map(({ name }) => option(name)))
      : [];
  });
  // A name that the model lacks keeps an option, so that saving does not change it.
  const odd = commands.some(({ name }) => name === chosen) ? [] : [element("option", "", chosen).attr("value", chosen)];
  return element("select", "led-command-name").append(groups, odd).val(chosen).attr("title", chosen);
}

/** The catalogue's summary, with its code in back ticks as code. */
export const summaryLine = ({ summary }: Command): JQuery =>
  element("div", "led-summary").append(
    summary.split("`").map((part, index) => element(index % 2 === 0 ? "span" : "code", "", part)),
  );
