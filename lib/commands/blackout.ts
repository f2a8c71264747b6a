// How a model goes black: by a switch of its own, or by taking some levels to 0.
import type { Model } from "../devices/device";
import { parseSwitch } from "../values/environment";
import type { AskedValues } from "../values/relative";
import { type Values, without } from "../values/value";

interface Blackout {
  name: string;
  /** Empty where the unit has a switch of its own. The first one alone leaves nothing to see. */
  levels: readonly string[];
}

const NAME = "blackout";
const byModel = new WeakMap<Model, Blackout>();

export function blackoutIn(model: Model): Blackout {
  let blackout = byModel.get(model);
  if (!blackout) {
    blackout = { name: NAME, levels: model.commands.find(({ name }) => name === NAME)?.madeOf ?? [] };
    byModel.set(model, blackout);
  }
  return blackout;
}

/** It has a switch for it, and keeps its levels behind that. Only a blackout that is made of levels can fade. */
export const hasOwnBlackout = (model: Model): boolean => blackoutIn(model).levels.length === 0;

/** The keys that say whether the wall is black. */
export function blackKeys(model: Model): readonly string[] {
  const { name, levels } = blackoutIn(model);
  return levels.length > 0 ? levels : [name];
}

/** Whether these values make a black wall. Undefined where they do not tell. */
export function darknessOf(model: Model, values: Values): boolean | undefined {
  const { name, levels } = blackoutIn(model);
  if (levels.length === 0) return typeof values[name] === "boolean" ? values[name] : undefined;
  if (levels.some((level) => values[level])) return false;
  return levels.every((level) => values[level] === 0) || undefined;
}

/** The model with a config node's `holdBlackout` in it. */
export const withHold = (model: Model, { holdBlackout }: Record<string, unknown>): Model =>
  parseSwitch("holdBlackout", holdBlackout) ? { ...model, holdsBlackout: true } : model;

export const isHeldBlackout = (model: Model, values: AskedValues): boolean =>
  model.holdsBlackout === true && values[NAME] === true;

/** Whether a message may end a blackout. */
export function mayLight(model: Model, values: AskedValues): boolean {
  const { name, levels } = blackoutIn(model);
  if (model.holdsBlackout) return name in values && values[name] !== true;
  return name in values || levels.some((level) => level in values);
}

/** The values that make the wall black. */
export function blackValues(model: Model): Values {
  const { name, levels } = blackoutIn(model);
  return levels.length > 0 ? Object.fromEntries(levels.map((level) => [level, 0])) : { [name]: true };
}

/** A look that neither starts nor lifts a blackout. */
export function withoutBlackout<T extends AskedValues>(model: Model, look: T): T {
  const { name, levels } = blackoutIn(model);
  return without(look, darknessOf(model, look as Values) ? [name, ...levels] : [name]) as T;
}

/** Whether there is nothing to see with these values, although the state may not call that a blackout. */
export const isDarkIn = (model: Model, values: Values): boolean =>
  values[blackKeys(model)[0] ?? ""] === (blackoutIn(model).levels.length > 0 ? 0 : true);
