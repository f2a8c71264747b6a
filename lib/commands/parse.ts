import type { Command, Model } from "../devices/device";
import { MODELS } from "../devices/models";
import { commandsOf } from "../devices/steps";
import { invalid, LedError } from "../errors";
import { parseValue } from "../values/parse";
import type { AskedValues } from "../values/relative";
import { canonicalKeys, fold, isBlank, quote, unwrap } from "../values/text";
import { isRecord } from "../values/value";
import { blackoutIn } from "./blackout";

export const COMMON_STATE = {
  model: "The configured model.",
  online: "Whether the unit answers. While it does not, the state has nothing of what it shows.",
  readBack: "Whether the state is read from the unit, rather than only what it acknowledged.",
  activeScene: "The scene last recalled on this unit, while the unit still shows all of it.",
  override: "`{name, priority, until}` of the override that is on top, while there is one.",
  schedule: "`{paused, next: {at, scene, blackout}}`, while a `led-schedule` runs on the unit.",
  alarms: "The names of the alarms that stand, while there are any.",
};

const indexes = new WeakMap<Model, Map<string, Command>>();

export function findCommand(model: Model, name: string): Command | undefined {
  let index = indexes.get(model);
  if (!index) indexes.set(model, (index = new Map(model.commands.map((command) => [fold(command.name), command]))));
  return index.get(fold(name));
}

const listOf = (model: Model): string => model.commands.map((command) => command.name).join(", ");

export function unknownCommand(model: Model, key: string): LedError {
  const elsewhere = MODELS.some((other) => findCommand(other, key));
  return elsewhere
    ? new LedError("UNSUPPORTED", `The ${model.name} has no command ${quote(key)}. Allowed: ${listOf(model)}.`)
    : invalid(`Unknown key ${quote(key)}. Allowed for the ${model.name}: ${listOf(model)}.`);
}

/** A held blackout takes one on every model, although a unit with a switch of its own can only cut. */
export const takesTransition = (model: Model, { name, ramps }: Command): boolean =>
  ramps ?? (model.holdsBlackout === true && name === blackoutIn(model).name);

/** Checks an object of commands as a whole. State may be sent back as it is: what cannot be set is passed over. */
export function parseCommands(model: Model, object: Record<string, unknown>): AskedValues {
  const isState = "model" in object && "online" in object;
  const given = canonicalKeys(
    object,
    (folded) => findCommand(model, folded)?.name,
    (key) => {
      const isReadOnly = Object.hasOwn(model.readOnly, key) || Object.hasOwn(COMMON_STATE, key);
      if (!isState || !isReadOnly) throw unknownCommand(model, key);
    },
  );
  const values: AskedValues = {};
  let actsOnUnit = false;
  let ramps = false;
  for (const command of commandsOf(model.commands, given)) {
    const { name } = command;
    // In a state, a switch that is made of levels only repeats them, and must not overrule one that was edited.
    // A held blackout stands beside the levels that will come back.
    const isHeld = model.holdsBlackout && given[name] === true && command.madeOf?.some((level) => given[level]);
    if (isState && !isHeld && command.madeOf?.some((level) => level in given)) continue;
    if (command.isStateOnly?.(given[name])) continue;
    values[name] = parseValue(name, command.param, given[name]);
    actsOnUnit ||= command.kind !== "option";
    ramps ||= takesTransition(model, command);
  }
  model.checkTogether?.(values);
  if (values.transition !== undefined && !ramps) {
    const levels = model.commands
      .filter((command) => command.ramps && !command.notInScenes)
      .map((command) => command.name);
    throw invalid(`transition goes with ${levels.join(" or ")} in the same message.`);
  }
  if (!actsOnUnit) throw invalid(`The message has no command. Allowed for the ${model.name}: ${listOf(model)}.`);
  return values;
}

/** The commands in a payload: an object of them, or one value for the command that ends the topic. */
export function commandsIn(model: Model, payload: unknown, topic: unknown): Record<string, unknown> {
  const value = unwrap(payload);
  const lastSegment = typeof topic === "string" ? (topic.split("/").at(-1) ?? "") : "";
  const named = findCommand(model, lastSegment);
  if (isRecord(value) && (!named || Object.keys(value).some((key) => findCommand(model, key)))) return value;
  if (named) return { [named.name]: value };
  const unknown = unknownCommand(model, lastSegment);
  if (unknown.code === "UNSUPPORTED") throw unknown;
  // The value is not quoted where a misspelt topic may be carrying a password.
  const got = isBlank(value) ? "is empty" : /pass/i.test(lastSegment) ? "is a plain value" : `is ${quote(value)}`;
  throw invalid(
    `The payload ${got}, and ${lastSegment ? `the topic's end, ${quote(lastSegment)}, is no command` : "nothing names a command"}. ` +
      `Send an object such as {"brightness": 50}, or name the command in the form or in msg.topic. Allowed: ${listOf(model)}.`,
  );
}
