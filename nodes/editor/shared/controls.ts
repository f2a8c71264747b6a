// One control for each type of parameter. A control reports only what the user changes, so opening a form alters nothing.
import {
  allowed,
  choiceLabel,
  choicesOf,
  type GroupParam,
  type LevelParam,
  type NumberParam,
  type Param,
} from "../../../lib/values/param";
import { readSwitch } from "../../../lib/values/parse";
import { roundToStep } from "../../../lib/values/relative";
import { isBlank } from "../../../lib/values/text";
import { isRecord } from "../../../lib/values/value";
import { fillSelect, type Option } from "./form";
import { element, t, textOf } from "./text";

type OnChange = (value: unknown) => void;

function selectControl(
  choices: readonly (readonly [value: unknown, label: string])[],
  value: unknown,
  onChange: OnChange,
  isOptional: boolean,
): JQuery {
  const options = choices.map(([choice, label]): Option => [textOf(choice), label]);
  const select = fillSelect(element("select"), isOptional ? [["", ""], ...options] : options, value);
  return select.on("change", () =>
    onChange(choices.find(([choice]) => textOf(choice) === select.val())?.[0] ?? select.val()),
  );
}

function textControl(param: Param | undefined, value: unknown, onChange: OnChange): JQuery {
  const input = element("input")
    .attr({ type: "text", placeholder: param ? allowed(param) : "" })
    .val(textOf(value));
  return input.on("input", () => onChange(input.val()));
}

const numberInput = ({ min, max }: LevelParam | NumberParam, step: number | "any", value: string): JQuery =>
  element("input")
    .attr({ type: "number", min, max, step, placeholder: `${min}–${max}` })
    .val(value);

function numberControl(param: NumberParam, value: unknown, onChange: OnChange): JQuery {
  if (!/^[\d.]*$/.test(textOf(value))) return textControl(param, value, onChange);
  const input = numberInput(param, param.fractions ? "any" : 1, textOf(value));
  return input.on("input", () => onChange(input.val() === "" ? "" : Number(input.val())));
}

/** A bounded number, and whether it is a value, a share of the range, or a step. */
function levelControl(param: LevelParam, value: unknown, onChange: OnChange): JQuery {
  const match = /^(?:([+-]?)([\d.]*)|([\d.]+)(%))$/.exec(textOf(value));
  if (!match) return textControl(param, value, onChange);
  const input = numberInput(param, param.step ?? 1, match[2] ?? match[3] ?? "");
  const kinds: Option[] = [
    ["", t("level.value")],
    ["%", "%"],
    ["+", t("level.up")],
    ["-", t("level.down")],
  ];
  const kind = fillSelect(element("select"), kinds, match[1] ?? match[4]);
  const meaning = element("span", "led-level-meaning");
  const explain = (): void => {
    const [amount, isShare] = [textOf(input.val()), kind.val() === "%"];
    const percent = Math.round((100 * Number(amount)) / param.max);
    const isOwnNumber = param.max > 100 && amount !== "" && kind.val() === "";
    meaning.text(isOwnNumber ? t("level.meaning", { max: param.max, percent }) : "").toggle(isOwnNumber);
    input.attr(isShare ? { min: 0, max: 100, step: 1 } : { min: param.min, max: param.max, step: param.step ?? 1 });
  };
  explain();
  const report = (): void => {
    const [amount, sign] = [textOf(input.val()), textOf(kind.val())];
    explain();
    onChange(amount === "" ? "" : sign === "" ? Number(amount) : sign === "%" ? `${amount}%` : sign + amount);
  };
  return element("span", "led-level").append(input.on("input", report), kind.on("change", report), meaning);
}

function groupControl(param: GroupParam, value: unknown, onChange: OnChange): JQuery {
  if (!isBlank(value) && !isRecord(value)) return textControl(param, value, onChange);
  const fields = { ...(isRecord(value) ? value : {}) };
  const parts = Object.entries(param.fields).map(([name, type]) => {
    const control = controlFor(
      type,
      fields[name],
      (part) => {
        if (isBlank(part)) delete fields[name];
        else fields[name] = part;
        onChange(Object.keys(fields).length > 0 ? { ...fields } : "");
      },
      true,
    );
    return element("div", `led-field led-field-${type.type}`).append(
      element("span", "", param.labels?.[name] ?? t(`field.${name}`, { defaultValue: name })),
      control.attr("data-field", name),
    );
  });
  return element("div", "led-group").append(parts);
}

/** Without a `param`, the model is not known and any text goes. */
export function controlFor(param: Param | undefined, value: unknown, onChange: OnChange, isOptional = false): JQuery {
  const toggle = ["toggle", t("switch.toggle")] as const;
  switch (param?.type) {
    case "choice":
      return selectControl(
        [
          ...choicesOf(param).map((choice) => [choice, choiceLabel(param, choice)] as const),
          ...(param.offOn ? [toggle] : []),
        ],
        value,
        onChange,
        isOptional,
      );
    case "switch": {
      const state = readSwitch(value);
      return selectControl(
        [[true, t("switch.on")], [false, t("switch.off")], toggle],
        typeof state === "boolean" ? state : value,
        onChange,
        isOptional,
      );
    }
    case "level":
      return levelControl(param, value, onChange);
    case "number":
      if (!param.names) return numberControl(param, value, onChange);
      return selectControl(
        choicesOf(param).map((choice) => [choice, String(choice)] as const),
        value,
        onChange,
        isOptional,
      );
    case "group":
      return groupControl(param, value, onChange);
    case "action":
    case "password":
      return element("span");
    default:
      return textControl(param, value, onChange);
  }
}

/** What a command starts out with when it is chosen. */
export function firstValue(param: Param | undefined): unknown {
  if (param?.type === "choice") return choicesOf(param)[0] ?? "";
  // On a range such as 0 to 255, people who type 30 mean percent.
  if (param?.type === "level") return param.max > 100 ? "50%" : roundToStep(param.max / 2, param);
  if (param?.type === "number") return param.min;
  if (param?.type === "dateTime") return "now";
  return param?.type === "switch" || param?.type === "action" || param?.type === "password" ? true : "";
}
