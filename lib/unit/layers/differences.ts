import { keysChangedBy, overlayKeys, routingKeys } from "../../commands/look";
import type { Model } from "../../devices/device";
import { commandsOf } from "../../devices/steps";
import { changedKeys, only, type Values } from "../../values/value";

/** These keys of what is to show, with the others that have to be written along with them. */
export function withCompanions(model: Model, keys: readonly string[], shown: Values): string[] {
  const presets = commandsOf(model.commands, only(shown, keys)).filter(({ preset }) => preset);
  // A preset undoes what has been adjusted on top of it.
  const all = [
    ...keys,
    ...keysChangedBy(
      model,
      only(
        shown,
        presets.map(({ name }) => name),
      ),
    ),
  ];
  // An overlay has to be named for the input under it to change, and with its own input to open.
  const overlays = routingKeys(model).some((key) => all.includes(key) && key in shown) ? overlayKeys(model) : [];
  return Object.keys(only(shown, [...all, ...overlays]));
}

/** The keys to write to get from one picture to another. */
export const keysToWrite = (model: Model, before: Values, after: Values): string[] =>
  withCompanions(model, changedKeys(before, after), after);
