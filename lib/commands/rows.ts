// The list of commands in `led-command`'s form.
import type { Model } from "../devices/device";
import { invalid } from "../errors";
import { hasEnvReference } from "../values/environment";
import { parseChoice, parseValue } from "../values/parse";
import { isBlank, quote, unwrap } from "../values/text";
import { isRecord } from "../values/value";
import { findCommand, parseCommands, unknownCommand } from "./parse";

export const SOURCES = ["fixed", "msg", "flow", "global", "env"] as const;

export interface Row {
  name: string;
  source: (typeof SOURCES)[number];
  /** The value itself, or the name of the property or variable that holds it. */
  value: unknown;
}

/** Checks what is known before a message comes. The editor passes `beforeDeploy`, when variables are not filled in yet. */
export function checkRows(model: Model, property: unknown, beforeDeploy = false): Row[] {
  const list = isBlank(property) ? [] : unwrap(property);
  if (!Array.isArray(list)) throw invalid(`commands: got ${quote(list)}. Allowed: a list of {name, source, value}.`);
  const rows: Row[] = [];
  let areAllKnown = true;
  for (const entry of list as unknown[]) {
    const { name, source, value } = isRecord(entry) ? entry : { name: entry, source: undefined, value: undefined };
    const command = findCommand(model, String(name));
    if (!command) throw unknownCommand(model, String(name));
    if (rows.some((row) => row.name === command.name)) throw invalid(`${command.name} is listed twice. Remove one.`);
    const row: Row = {
      name: command.name,
      source: parseChoice("source", SOURCES, isBlank(source) ? "fixed" : source),
      value,
    };
    const isKnown = row.source === "fixed" && !(beforeDeploy && hasEnvReference(value));
    if (isKnown) parseValue(row.name, command.param, value);
    else if (isBlank(value)) throw invalid(`${row.name}: the name of its ${row.source} property is missing.`);
    areAllKnown &&= isKnown;
    rows.push(row);
  }
  if (areAllKnown && rows.length > 0)
    parseCommands(model, Object.fromEntries(rows.map((row) => [row.name, row.value])));
  return rows;
}
