// A look is what the audience sees and hears: the commands that the catalogue marks so.
import type { Command, Model } from "../devices/device";
import { commandsOf, keysOf, stepsOf } from "../devices/steps";
import { parseValue } from "../values/parse";
import { isGroup, needsPresent, type AskedValues } from "../values/relative";
import { isValues, only, satisfies, type Value, type Values } from "../values/value";
import { findCommand } from "./parse";

/** Whether a state has a command's value in force. */
export function shows(model: Model, state: Values, name: string, value: Value | undefined): boolean {
  const command = findCommand(model, name);
  return satisfies(command?.present ? command.present(state, value) : (state[name] ?? command?.whenAbsent), value);
}

export const lookKeys = ({ commands }: Model): string[] => commands.filter(({ look }) => look).map(({ name }) => name);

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
  // The input of a closed overlay would open it again.
  for (const { name, overlay } of model.commands) if (overlay && look[name] === overlay.off) delete look[overlay.input];
  return look;
}

/** The values, closing each overlay that they do not name, if they set the programme input. */
export function closingOverlays(model: Model, values: AskedValues): AskedValues {
  if (values.input === undefined && alsoSet(model, values).input === undefined) return values;
  const unnamed = model.commands.filter(
    ({ name, overlay }) => overlay && !(name in values) && !(overlay.input in values),
  );
  return { ...values, ...Object.fromEntries(unnamed.map(({ name, overlay }) => [name, overlay?.off])) };
}

/** The state keys that these values change. A blackout changes only the levels that it is spelt out as. */
export const keysChangedBy = (model: Model, values: Values): string[] =>
  stepsOf(model.commands, values).flatMap((step) => (step.command.madeOf ? [] : keysOf(step)));

/** What a message sets without naming it. */
export const alsoSet = (model: Model, values: AskedValues): Values =>
  commandsOf(model.commands, values).reduce((all, command) => ({ ...all, ...command.alsoSets?.(values) }), {});

/** The absolute look values of a message: no action, step or toggle, and no switch that is made of levels. */
export function absoluteLook(model: Model, values: AskedValues): AskedValues {
  const all = { ...values, ...alsoSet(model, values) };
  const kept = commandsOf(model.commands, all).filter(
    ({ name, look }) => look && all[name] !== undefined && !needsPresent(all[name]),
  );
  return only(
    all,
    kept.map(({ name }) => name),
  );
}

/** One look that has the effect of `look` and then `newer`. */
export function merged(model: Model, look: Values, given: Values): Values {
  const newer = { ...given };
  const result = { ...look };
  const close = ({ name, overlay }: Command): void => {
    if (!overlay) return;
    result[name] = overlay.off;
    delete result[overlay.input];
  };
  const overlays = model.commands.filter(({ overlay }) => overlay);
  // No unit shows its programme twice, so that part alone is given up.
  for (const { name, overlay } of overlays)
    if (overlay && newer[overlay.input] !== undefined && newer[overlay.input] === (newer.input ?? look.input))
      for (const key of [name, overlay.input]) delete newer[key];
  for (const command of model.commands) {
    const { name, overlay } = command;
    const value = newer[name];
    if (command.perInput && newer.input !== undefined && newer.input !== look.input) delete result[name];
    if (command.preset && value !== undefined) for (const key of command.overrides?.(value) ?? []) delete result[key];
    if (!overlay) continue;
    if (value === overlay.off) close(command);
    else if (value !== undefined || newer[overlay.input] !== undefined) {
      // There is one second picture.
      overlays.filter((other) => other !== command).forEach(close);
      if (result[name] === overlay.off) delete result[name];
    } else if (newer.input !== undefined && newer.input === look[overlay.input]) close(command);
  }
  for (const [name, value] of Object.entries(newer)) {
    const older = result[name];
    result[name] = isValues(older) && isValues(value) ? { ...older, ...value } : value;
  }
  for (const command of model.commands) if (command.fitsLook?.(result) === false) delete result[command.name];
  return result;
}

/** Each overlay's own key and its input's. */
export const overlayKeys = ({ commands }: Model): string[] =>
  commands.flatMap(({ name, overlay }) => (overlay ? [name, overlay.input] : []));

/** The keys that say which inputs are on the wall. */
export const routingKeys = (model: Model): string[] => ["input", ...overlayKeys(model)];

/** The command that picks what a TAKE would bring, if the model has one. */
export const previewKeyOf = ({ commands }: Model): string | undefined =>
  commands.find(({ swaps }) => swaps)?.swaps?.preview;

/** Whether `older` leaves no trace once `newer` has followed it, so that it need not be sent. */
export function covers(model: Model, newer: AskedValues, older: AskedValues): boolean {
  const sets = (values: AskedValues): AskedValues => ({ ...values, ...alsoSet(model, values) });
  const [later, earlier] = [sets(newer), sets(older)];
  const overlayOf = (key: string): string[] =>
    model.commands.flatMap(({ name, overlay }) =>
      overlay && [name, overlay.input].includes(key) ? [name, overlay.input] : [],
    );
  return (
    !needsPresent(newer) &&
    commandsOf(model.commands, earlier).every(({ name, kind, swaps }) => {
      const [before, after] = [earlier[name], later[name]];
      if (kind !== "setting") return kind === "option" || (swaps && earlier.input !== undefined);
      if (isGroup(before)) return isGroup(after) && Object.keys(before).every((field) => field in after);
      // The older level still counts after a 0, since `blackout: false` brings it back.
      if (after === 0) return before === 0;
      return before === undefined || after !== undefined || overlayOf(name).some((key) => key in later);
    })
  );
}
