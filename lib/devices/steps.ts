import type { Value, Values } from "../values/value";
import type { Command } from "./device";
import { Stage } from "./session";

/** A command of a message, with its plain value. */
export interface Step<C extends Command = Command> {
  command: C;
  value: Value;
}

const RANKS = { first: -1, last: 1 };
const positions = new WeakMap<readonly Command[], Map<string, number>>();

/** The catalogue's entries for the keys of a message, in the catalogue's order. */
export function commandsOf<C extends Command>(catalogue: readonly C[], values: Readonly<Record<string, unknown>>): C[] {
  let byName = positions.get(catalogue);
  if (!byName) positions.set(catalogue, (byName = new Map(catalogue.map(({ name }, position) => [name, position]))));
  const found: number[] = [];
  for (const name in values) {
    const position = byName.get(name);
    if (position !== undefined) found.push(position);
  }
  if (found.length > 1) found.sort((a, b) => a - b);
  return found.map((position) => catalogue[position] as C);
}

const rankOf = ({ command, value }: Step): number => (command.order ? RANKS[command.order(value)] : 0);

/** A message's commands in the order in which they are sent. */
export function stepsOf<C extends Command>(catalogue: readonly C[], values: Values): Step<C>[] {
  const steps: Step<C>[] = [];
  for (const command of commandsOf(catalogue, values)) {
    const value = values[command.name];
    if (value !== undefined && command.kind !== "option") steps.push({ command, value });
  }
  return steps.length > 1 ? steps.sort((a, b) => rankOf(a) - rankOf(b)) : steps;
}

/** The state keys that a step changes. */
export const keysOf = ({ command, value }: Step): string[] => [command.name, ...(command.overrides?.(value) ?? [])];

export function stageOf(catalogue: readonly Command[], { command, value }: Step): Stage | undefined {
  if (command.kind !== "setting" || command.guarded) return undefined;
  if (command.order) return command.order(value) === "first" ? Stage.Before : Stage.Last;
  if (command.name === "input" || command.preset) return Stage.Switch;
  const isEarly =
    command.overlay?.off === value || catalogue.indexOf(command) < catalogue.findIndex(({ name }) => name === "input");
  return isEarly ? Stage.Before : Stage.After;
}
