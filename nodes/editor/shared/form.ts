import { withHold } from "../../../lib/commands/blackout";
import { withLabels } from "../../../lib/commands/labels";
import type { Model } from "../../../lib/devices/device";
import { MODELS } from "../../../lib/devices/models";
import { messageOf } from "../../../lib/errors";
import { hasEnvReference, isEnvReference } from "../../../lib/values/environment";
import type { Choice, Param } from "../../../lib/values/param";
import { parseValue, readSwitch } from "../../../lib/values/parse";
import { fold, isBlank } from "../../../lib/values/text";
import { element, textOf } from "./text";

export type Option = readonly [value: string, label: string];

export const optionsOf = (choices: readonly Choice[]): Option[] =>
  choices.map((choice) => [String(choice), String(choice)]);

export const modelNamed = (name: unknown): Model | undefined =>
  MODELS.find((model) => fold(model.name) === fold(textOf(name)));

/** A config node's model under its labels. Undefined where there is none, or it comes from the environment. */
export function modelOf(processorId: unknown): Model | undefined {
  const config = RED.nodes.node(textOf(processorId));
  const model = modelNamed(config?.model);
  try {
    return config && model ? withHold(withLabels(model, config), config) : undefined;
  } catch {
    return model;
  }
}

/** Labels from the environment are not known here, so any word may turn out to be an input. */
export function hasUnknownLabels(processorId: unknown): boolean {
  return hasEnvReference(RED.nodes.node(textOf(processorId))?.inputLabels);
}

/**
 * A check box that is not bound to its property, so that one which holds `${ENV}`, or is missing, stays as it is until
 * it is clicked. Gives what is to be done on saving.
 */
export function switchBox(node: EditorNode, name: string): () => void {
  const box = $(`#led-${name}`).prop("checked", readSwitch(node[name]) === true);
  let isClicked = false;
  box.on("change", () => void (isClicked = true));
  return () => void (isClicked && (node[name] = box.is(":checked")));
}

/** A value that the list lacks, such as `${ENV}`, gets an option of its own, so that saving does not change it. */
export function fillSelect(select: JQuery, options: readonly Option[], value: unknown): JQuery {
  const selected = textOf(value);
  const all = options.some(([known]) => known === selected) ? options : [...options, [selected, selected] as const];
  return select
    .empty()
    .append(all.map(([known, label]) => element("option", "", label).attr("value", known)))
    .val(selected);
}

/** True, or the reason why a check failed. */
export function verdict(check: () => unknown): true | string {
  try {
    check();
    return true;
  } catch (error) {
    return messageOf(error);
  }
}

type Validator = NonNullable<EditorProperty["validate"]>;

/** The editor takes text as a reason only from a function with two parameters. */
export function validator(check: (value: unknown, node: EditorNode) => unknown): Validator {
  const validate: Validator = function (value) {
    return isEnvReference(value) || verdict(() => check(value, this));
  };
  return Object.defineProperty(validate, "length", { value: 2 });
}

/** A property that may be blank, checked by the runtime's own rules. */
export const optional = (name: string, param: Param, value: unknown = ""): EditorProperty => ({
  value,
  validate: validator((given) => isBlank(given) || parseValue(name, param, given)),
});

export function showProblem(place: JQuery, result: true | string): void {
  place.text(result === true ? "" : result).toggle(result !== true);
}
