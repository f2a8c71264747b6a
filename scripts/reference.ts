// Writes docs/commands.md from the catalogues. With --print it only prints the page.
import { writeFileSync } from "node:fs";
import { COMMON_STATE } from "../lib/commands/parse";
import type { Command, Model } from "../lib/devices/device";
import { FAMILIES, MODELS } from "../lib/devices/models";
import { allowed, type Param, RECTANGLE } from "../lib/values/param";
import { table } from "./markdown";

function valueOf(param: Param): string {
  if (param === RECTANGLE) return "rectangle";
  if (param.type === "switch") return "switch";
  if (param.type === "level") return `level ${param.min}–${param.max}${param.step ? `, step ${param.step}` : ""}`;
  if (param.type === "number") return [`${param.min}–${param.max}`, ...(param.names ?? [])].join(", ");
  if (param.type !== "group") return allowed(param);
  const namesByValue = new Map<string, string[]>();
  for (const [name, field] of Object.entries(param.fields))
    namesByValue.set(valueOf(field), [...(namesByValue.get(valueOf(field)) ?? []), `\`${name}\``]);
  return `{ ${[...namesByValue].map(([value, names]) => `${names.join(", ")}: ${value}`).join("; ")} }`;
}

const MARKS: readonly (readonly [mark: string, meaning: string, has: (command: Command) => unknown])[] = [
  ["state", "Also a state key, with the same value format.", (command) => command.kind === "setting"],
  ["look", "Captured in scenes.", (command) => command.look],
  ["merged", "Values that wait in the queue are merged.", (command) => command.merges],
  ["once", "Never resent blind after a lost reply.", (command) => command.once],
  ["guarded", "Refused over MQTT unless the form allows it.", (command) => command.guarded],
];

const stateTable = (keys: Readonly<Record<string, string>>): string =>
  table(
    ["Read-only state", "Meaning"],
    Object.entries(keys).map(([key, meaning]) => [`\`${key}\``, meaning]),
  );

/** With the models' names, where they do not all have it alike. */
function valuesOf(name: string, models: readonly Model[]): string {
  const byValue = new Map<string, string[]>();
  for (const model of models)
    for (const { param } of model.commands.filter((command) => command.name === name))
      byValue.set(valueOf(param), [...(byValue.get(valueOf(param)) ?? []), model.name]);
  return [...byValue]
    .map(([value, names]) => (names.length < models.length ? `${names.join(", ")}: ${value}` : value))
    .join("<br>");
}

function section({ family }: Model): string {
  const models = MODELS.filter((model) => model.family === family).sort(
    (a, b) => b.commands.length - a.commands.length,
  );
  const commands = [...new Map(models.flatMap((model) => model.commands.map((each) => [each.name, each]))).values()];
  const readOnly = Object.fromEntries(models.flatMap((model) => Object.entries(model.readOnly)));
  const rows = commands.map((command) => [
    `\`${command.name}\``,
    valuesOf(command.name, models),
    command.summary,
    MARKS.filter(([, , has]) => has(command))
      .map(([mark]) => mark)
      .join(", "),
  ]);
  const state = Object.keys(readOnly).length > 0 ? [stateTable(readOnly)] : [];
  return [`## ${family}`, table(["Command", "Value", "What it does", "Marks"], rows), ...state].join("\n\n");
}

const page = `${[
  "# Commands and state",
  "<!-- Made from the catalogues by `npm run docs`. Edit those, not this page. -->",
  "What `led-command`, scenes and MQTT take. [Nodes and messages](nodes.md#values) explains how levels, switches and names may be written. A rectangle is `{x, y, width, height}`.",
  table(
    ["Mark", "Meaning"],
    MARKS.map(([mark, meaning]) => [mark, meaning]),
  ),
  "These keys are common to all models. Any but the first three is absent while its value is not known, and a code that no vendor table lists reads `unknown (0x..)`.",
  stateTable(COMMON_STATE),
  ...FAMILIES.map(section),
].join("\n\n")}\n`;

if (process.argv.includes("--print")) process.stdout.write(page);
else writeFileSync("docs/commands.md", page);
