import type { Model } from "../devices/device";
import { type Fields, type Shorthand, withoutBlanks } from "../devices/shorthand";
import { LedError } from "../errors";
import { unwrap } from "../values/text";
import { parseCommands } from "./parse";

export const expand = (shorthand: Shorthand, form: Fields, payload: unknown): Fields =>
  shorthand.translate(form, shorthand.isFixed(form) ? undefined : unwrap(payload));

/** The properties that are set in a node's form, checked as far as they can be without a message. */
export function checkForm(shorthand: Shorthand, model: Model, config: Fields): Fields {
  if (model.family !== shorthand.family) {
    throw new LedError(
      "UNSUPPORTED",
      `This node is for the ${shorthand.family}, but its processor is an ${model.name}. Use led-command.`,
    );
  }
  const form = withoutBlanks(Object.fromEntries(shorthand.properties.map((name) => [name, config[name]])));
  if (shorthand.isFixed(form)) parseCommands(model, expand(shorthand, form, undefined));
  return form;
}
