// How a model goes black: by a switch of its own, or by taking some levels to 0.
import type { Model } from "../devices/device";
import type { Values } from "../values/value";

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
