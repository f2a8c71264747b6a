export type Choice = string | number;

export interface ChoiceParam {
  type: "choice";
  choices: readonly Choice[];
  aliases?: Readonly<Record<string, Choice>>;
  /** The choices that "off" and "on" stand for, where the value is also used as a switch. */
  offOn?: readonly [Choice, Choice];
  /** Its choices are the unit's inputs, which may have labels. */
  isInput?: true;
  /** What people see and may send for a choice. */
  labels?: Readonly<Record<string, string>>;
  /** Left off lists, but still accepted. */
  hidden?: readonly Choice[];
}

/** Takes percentages and relative steps, and is rounded to its step. */
export interface LevelParam {
  type: "level";
  min: number;
  max: number;
  step?: number;
}

/** An absolute level, a share of the range, or "off". */
export interface LimitParam extends Omit<LevelParam, "type"> {
  type: "limit";
}

export interface NumberParam {
  type: "number";
  min: number;
  max: number;
  fractions?: boolean;
  /** Values beside the numbers, which have a name instead. */
  names?: readonly string[];
}

export interface GroupParam {
  type: "group";
  fields: Readonly<Record<string, Param>>;
  required?: readonly string[];
  /** Its fields are the unit's inputs. */
  isByInput?: true;
  labels?: Readonly<Record<string, string>>;
}

export interface PasswordParam {
  type: "password";
  /** `true` stands for the stored credential. */
  orStored?: boolean;
}

/** The type of a command's value. Checking, forms, the reference and Home Assistant entities are made from it. */
export type Param =
  | ChoiceParam
  | LevelParam
  | LimitParam
  | NumberParam
  | GroupParam
  | PasswordParam
  | { type: "switch" }
  | { type: "action" }
  | { type: "dateTime" }
  | { type: "timing" }
  | { type: "bytes" }
  | { type: "registers" };

export const SWITCH: Param = { type: "switch" };
export const ACTION: Param = { type: "action" };
export const BYTE: NumberParam = { type: "number", min: 0, max: 255 };

export const level = (min: number, max: number, step?: number): LevelParam => ({ type: "level", min, max, step });
export const whole = (min: number, max: number): NumberParam => ({ type: "number", min, max });
export const choice = (choices: readonly Choice[], aliases?: Record<string, Choice>): ChoiceParam => ({
  type: "choice",
  choices,
  aliases,
});
export const inputChoice = (choices: readonly Choice[], aliases?: Record<string, Choice>): ChoiceParam => ({
  ...choice(choices, aliases),
  isInput: true,
});
export const group = (fields: Record<string, Param>, required?: readonly string[]): GroupParam => ({
  type: "group",
  fields,
  required,
});

export const RECTANGLE = group(
  { x: whole(0, 65535), y: whole(0, 65535), width: whole(1, 65535), height: whole(1, 65535) },
  ["x", "y", "width", "height"],
);

/** Every value of a parameter that a drop-down can list. */
export function choicesOf(param: Param): readonly Choice[] {
  if (param.type === "number")
    return [
      ...Array.from({ length: param.max - param.min + 1 }, (_, index) => param.min + index),
      ...(param.names ?? []),
    ];
  return param.type === "choice" ? param.choices.filter((each) => !param.hidden?.includes(each)) : [];
}

/** A choice as people see it. */
export function choiceLabel(param: Param | undefined, value: Choice): string {
  const labels = param?.type === "choice" || param?.type === "group" ? param.labels : undefined;
  return labels && Object.hasOwn(labels, value) ? (labels[value] ?? "") : String(value);
}

/** What a parameter allows, in words for errors and the reference. */
export function allowed(param: Param): string {
  switch (param.type) {
    case "choice":
      return param.choices
        .map((each) => (choiceLabel(param, each) === String(each) ? each : `${each} (${choiceLabel(param, each)})`))
        .join(", ");
    case "level":
      return `${param.min} to ${param.max}${param.step ? ` in steps of ${param.step}` : ""}, a share such as "50%", or a step as text such as "+5"`;
    case "limit":
      return `${param.min} to ${param.max}, a share such as "30%", or "off"`;
    case "number":
      return [
        `${param.fractions ? "a" : "a whole"} number from ${param.min} to ${param.max}`,
        ...(param.names ?? []).map((name) => `"${name}"`),
      ].join(", or ");
    case "group":
      return `{${Object.keys(param.fields).join(", ")}}`;
    case "switch":
      return 'true, false, "on", "off", "toggle"';
    case "action":
      return "true";
    case "dateTime":
      return 'a Date, ISO text such as "2026-03-01T18:30:00", or "now", in the years 2015 to 2065';
    case "password":
      return param.orStored ? "six digits, or true for the stored password" : "six digits";
    case "timing":
      return 'width x height @ Hz, such as "1600x900@60"';
    case "bytes":
      return 'hex text such as "16 32", or an array of bytes';
    case "registers":
      return '[{address, value}, …] or {"0x06": 50, …}, with addresses 0 to 255 and values 0 to 65535';
  }
}
