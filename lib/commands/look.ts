// A look is what the audience sees and hears: the commands that the catalogue marks so.
import type { Model } from "../devices/device";
import { commandsOf } from "../devices/steps";
import { parseValue } from "../values/parse";
import type { WantedValues } from "../values/relative";
import type { Value, Values } from "../values/value";

/** The look in a state, as far as it is known and can be set again. */
export function lookIn(model: Model, state: Values): Values {
  const look: Values = {};
  for (const command of model.commands) {
    const { name, param } = command;
    const value = command.present ? command.present(state) : state[name];
    if (!command.look || value === undefined || command.isStateOnly?.(value)) continue;
    try {
      look[name] = parseValue(name, param, value) as Value;
    } catch {
      // A value that only the unit's own panel can set.
    }
  }
  for (const command of model.commands) if (command.fitsLook?.(look) === false) delete look[command.name];
  return look;
}

/** The values, closing each overlay that they do not name, if they set the programme input. */
export function closingOverlays(model: Model, values: WantedValues): WantedValues {
  if (values.input === undefined && alsoSet(model, values).input === undefined) return values;
  const unnamed = model.commands.filter(
    ({ name, overlay }) => overlay && !(name in values) && !(overlay.input in values),
  );
  return { ...values, ...Object.fromEntries(unnamed.map(({ name, overlay }) => [name, overlay?.off])) };
}

/** What a message sets without naming it. */
export const alsoSet = (model: Model, values: WantedValues): Values =>
  commandsOf(model.commands, values).reduce((all, command) => ({ ...all, ...command.alsoSets?.(values) }), {});

/** Each overlay's own key and its input's. */
export const overlayKeys = ({ commands }: Model): string[] =>
  commands.flatMap(({ name, overlay }) => (overlay ? [name, overlay.input] : []));
