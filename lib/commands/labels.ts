// The operator's words for a unit's inputs.
import type { Model } from "../devices/device";
import { invalid } from "../errors";
import { checkResolved } from "../values/environment";
import { choice, type Choice, choiceLabel, type ChoiceParam, type Param } from "../values/param";
import { parseValue } from "../values/parse";
import { fold, isBlank, quote, unwrap } from "../values/text";
import { isRecord, only } from "../values/value";
import { findCommand } from "./parse";

const LONGEST_LABEL = 40;

/** The type of the programme input, which lists them all. A model may have none. */
export const inputParamOf = (model: Model): ChoiceParam =>
  (findCommand(model, "input")?.param as ChoiceParam | undefined) ?? choice([]);

/** An input as people see it. */
export const inputLabel = (model: Model, input: string): string => choiceLabel(inputParamOf(model), input);

const paramsIn = (param: Param): Param[] =>
  param.type === "group" ? Object.values(param.fields).flatMap(paramsIn) : [param];

function parseLabels(model: Model, property: unknown): Record<string, string> {
  const given = isBlank(property) ? {} : unwrap(property);
  if (!isRecord(given))
    throw invalid(`inputLabels: got ${quote(given)}. Allowed: an object such as {"DVI": "Lectern"}.`);
  // Each word that is accepted in an input's place, and what it means there.
  const taken = new Map<string, Choice>();
  for (const param of model.commands.flatMap((command) => paramsIn(command.param))) {
    if (param.type !== "choice" || !param.isInput) continue;
    for (const [word, meaning] of [
      ...param.choices.map((each) => [each, each] as const),
      ...Object.entries(param.aliases ?? {}),
    ])
      taken.set(fold(String(word)), meaning);
  }
  const labels: Record<string, string> = {};
  for (const [key, value] of Object.entries(given)) {
    const input = parseValue("inputLabels", inputParamOf(model), key) as string;
    if (isBlank(value)) continue;
    checkResolved(`inputLabels.${input}`, value);
    const label = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
    if (fold(label) === "" || label.length > LONGEST_LABEL || /\p{Cc}/u.test(label))
      throw invalid(
        `inputLabels.${input}: got ${quote(value)}. Allowed: one line of up to ${LONGEST_LABEL} characters.`,
      );
    const meaning = taken.get(fold(label)) ?? input;
    if (meaning !== input)
      throw invalid(`inputLabels.${input}: ${quote(label)} already means ${meaning}. Choose another label.`);
    taken.set(fold(label), input);
    labels[input] = label;
  }
  return labels;
}

function parseHidden(model: Model, property: unknown): Choice[] {
  const given = isBlank(property) ? [] : unwrap(property);
  const list: unknown = typeof given === "string" ? given.split(",") : given;
  if (!Array.isArray(list)) throw invalid(`hiddenInputs: got ${quote(list)}. Allowed: a list such as ["V1", "V2"].`);
  return list.map((input) => parseValue("hiddenInputs", inputParamOf(model), input) as Choice);
}

function marked(model: Model, labels: Record<string, string>, hidden: readonly Choice[]): Model {
  const mark = (param: Param): Param => {
    if (param.type === "choice" && param.isInput)
      return { ...param, labels: only(labels, param.choices.map(String)), hidden };
    if (param.type !== "group") return param;
    if (param.isByInput) return { ...param, labels };
    const fields = Object.entries(param.fields);
    const hasInputs = fields.some(([, field]) => field.type === "choice" && field.isInput);
    return hasInputs
      ? { ...param, fields: Object.fromEntries(fields.map(([name, field]) => [name, mark(field)])) }
      : param;
  };
  if (Object.keys(labels).length === 0 && hidden.length === 0) return model;
  return { ...model, commands: model.commands.map((command) => ({ ...command, param: mark(command.param) })) };
}

/** The model with a config node's `inputLabels` and `hiddenInputs` in its catalogue, from where all else takes them. */
export function withLabels(model: Model, config: Record<string, unknown>): Model {
  const { inputNames, inputLabels = inputNames, hiddenInputs } = config;
  checkResolved("inputLabels", inputLabels);
  checkResolved("hiddenInputs", hiddenInputs);
  const labels = parseLabels(model, inputLabels);
  return marked(model, labels, parseHidden(marked(model, labels, []), hiddenInputs));
}
