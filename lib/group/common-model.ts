// The commands that all the units of a group take, as a model of its own for forms, the panel and Home Assistant.
import { findCommand } from "../commands/parse";
import type { Command, Model } from "../devices/device";
import { type Choice, choiceLabel, type ChoiceParam, type LevelParam, type Param } from "../values/param";
import { parseValue } from "../values/parse";

function meaningOf(param: Param, word: Choice): unknown {
  try {
    return parseValue("", param, word);
  } catch {
    return undefined;
  }
}

/** A label that means another socket on each unit is a choice of its own. */
function commonChoices(first: ChoiceParam, params: readonly Param[]): ChoiceParam | undefined {
  const labels: Record<string, string> = {};
  const hidden: Choice[] = [];
  const choices = first.choices.flatMap((own) => {
    const word = [choiceLabel(first, own), own].find((each) =>
      params.every((param) => meaningOf(param, each) !== undefined),
    );
    if (word === undefined) return [];
    const choice = params.every((param) => meaningOf(param, word) === own) ? own : word;
    if (choice === own && word !== String(own)) labels[own] = String(word);
    if (first.hidden?.includes(own)) hidden.push(choice);
    return choice;
  });
  return choices.length > 0 ? { ...first, choices, labels, hidden } : undefined;
}

export function commonRange(ranges: readonly LevelParam[]): LevelParam {
  const step = Math.max(...ranges.map((range) => range.step ?? 1));
  const min = step * Math.ceil(Math.max(...ranges.map((range) => range.min)) / step);
  return { type: "level", min, max: Math.min(...ranges.map((range) => range.max)), step };
}

function commonCommand(first: Command, all: readonly Command[]): Command | undefined {
  const params = all.map(({ param }) => param);
  if (params.some(({ type }) => type !== first.param.type)) return undefined;
  const { param } = first;
  const common =
    param.type === "choice"
      ? commonChoices(param, params)
      : param.type === "level"
        ? commonRange(params as LevelParam[])
        : param;
  return common && { ...first, param: common, ramps: all.find(({ ramps }) => ramps)?.ramps };
}

/** Those that all the units have, since only their keys are in a group's state. Cabinets are those of any. */
function commonSensors(models: readonly Model[]): Model["sensors"] {
  const all = models.flatMap(({ sensors }) => Object.entries(sensors ?? {}));
  const isCommon = ([key, kind]: (typeof all)[number]): boolean =>
    kind === "cabinets" || models.every(({ sensors }) => sensors?.[key] === kind);
  return Object.fromEntries(all.filter(isCommon).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function commonModel(given: readonly Model[]): Model {
  const models = [...new Set(given)];
  const [first] = models as [Model];
  if (models.length === 1) return first;
  const distinct = (texts: string[]): string => [...new Set(texts.filter(Boolean))].join(" + ");
  const isOneFamily = models.every(({ family }) => family === first.family);
  const commands = first.commands.flatMap((command) => {
    const all = models.flatMap((model) => findCommand(model, command.name) ?? []);
    return (all.length === models.length && commonCommand(command, all)) || [];
  });
  return {
    ...first,
    name: distinct(models.map(({ name }) => name)),
    maker: distinct(models.map(({ maker }) => maker)),
    commands,
    holdsBlackout: models.every(({ holdsBlackout }) => holdsBlackout) || undefined,
    readOnly: Object.assign({}, ...models.map(({ readOnly }) => readOnly)) as Model["readOnly"],
    sensors: commonSensors(models),
    ...(!isOneFamily && { pipPlace: undefined }),
  };
}
