// Restoring loses no more than it must. These are the parts of an owed look that are better left alone.
import { shows } from "../../commands/look";
import { findCommand } from "../../commands/parse";
import type { Model } from "../../devices/device";
import { commandsOf, stepsOf } from "../../devices/steps";
import type { UnitSession } from "../../exchange/session";
import { same, type Values } from "../../values/value";

/** `lastShown` is the look from before the unit went away. */
type Rule = (model: Model, session: UnitSession, look: Values, lastShown: Values) => string[];

/** A preset with adjustments on top no longer reads as itself. If all that it brought is as it was, it is still there. */
const presetStillShowing: Rule = (model, session, look, lastShown) =>
  stepsOf(model.commands, look).flatMap(({ command, value }) => {
    if (!command.preset || !same(value, lastShown[command.name])) return [];
    const brought = (command.overrides?.(value) ?? []).filter((key) => findCommand(model, key)?.look);
    // A missed message that recalls it again has taken those keys out of the look.
    const isAsItWas = (key: string): boolean =>
      key in look && session.hasRead(key) && key in lastShown && shows(model, session.state, key, lastShown[key]);
    return brought.length > 0 && brought.every(isAsItWas) ? command.name : [];
  });

/** A unit that cannot tell may still be frozen. Unless they have changed, what would release it is not written. */
const releasingFrame: Rule = (model, session, look, lastShown) => {
  const commands = commandsOf(model.commands, look);
  const mayBeFrozen = commands.some(({ name, holdsFrame }) => holdsFrame && look[name] && !session.hasRead(name));
  const isOff = (name: string): boolean => !look[name] || look[name] === "off";
  return commands.flatMap(({ name, releasesFrame }) =>
    mayBeFrozen && releasesFrame && isOff(name) && same(look[name], lastShown[name]) ? name : [],
  );
};

export const keysToLeave: Rule = (...given) => [...presetStillShowing(...given), ...releasingFrame(...given)];
