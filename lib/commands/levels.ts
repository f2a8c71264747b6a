// Levels: their ranges, and which waiting ones may be merged.
import type { Command, Model } from "../devices/device";
import { commandsOf } from "../devices/steps";
import type { LevelParam, Param } from "../values/param";
import { parseValue } from "../values/parse";
import { combine, isGroup, resolve, type Asked, type AskedValues } from "../values/relative";
import type { Values } from "../values/value";
import { findCommand } from "./parse";

/** Whether an absolute level lies above the range in force, which the unit's state may put below the catalogue's. */
export function exceedsRange(maxKey: string | undefined, asked: Asked | undefined, state: Values): boolean {
  const max = maxKey === undefined ? undefined : state[maxKey];
  return typeof max === "number" && typeof asked === "number" && asked > max;
}

/** Whether a message holds nothing but levels. One that is going to be refused must not replace a good one. */
export const isOnlyLevels = (model: Model, values: AskedValues, state: Values): boolean =>
  Object.entries(values).every(([name, asked]) => {
    const command = findCommand(model, name);
    return command?.merges && !exceedsRange(command.maxKey, asked, state);
  });

/** Equal for messages that set the very same levels. */
export const shapeOf = (values: AskedValues): string =>
  Object.entries(values)
    .map(([name, asked]) => (isGroup(asked) ? `${name}(${shapeOf(asked)})` : name))
    .join();

export const mergeLevels = (older: AskedValues, newer: AskedValues): AskedValues =>
  combine(older, newer) as AskedValues;

/** A command's type, with the top of the range that the unit's state puts in force. */
export function paramInForce({ param, maxKey }: Command, state: Values): Param {
  const max = maxKey === undefined ? undefined : state[maxKey];
  return param.type === "level" && typeof max === "number" ? { ...param, max } : param;
}

export function brightnessRange(model: Model, state: Values): LevelParam {
  const command = findCommand(model, "brightness");
  return command ? (paramInForce(command, state) as LevelParam) : { type: "level", min: 0, max: 100 };
}

/** Turns shares such as "50%" into levels. For `all`, the catalogue's range stands in for one that `state` lacks. */
export function withoutShares(model: Model, values: Values, state: Values, which: "all" | "whereRangeIsKnown"): Values {
  const plain = { ...values };
  for (const command of commandsOf(model.commands, values)) {
    const { name, maxKey } = command;
    const param = paramInForce(command, state);
    const isRangeKnown = !maxKey || maxKey in state || values[name] === "0%";
    if (JSON.stringify(values[name]).includes("%") && (which === "all" || isRangeKnown))
      plain[name] = resolve(name, param, parseValue(name, param, values[name]), undefined);
  }
  return plain;
}
