// The payloads of the four single-purpose nodes, translated into commands.
import { invalid, LedError } from "../errors";
import { parseChoice, parseNumber, readSwitch } from "../values/parse";
import { whole } from "../values/param";
import { fold, isBlank, quote, readFields, unwrap } from "../values/text";
import { isRecord } from "../values/value";
import type { Model } from "../devices/device";
import { parseCommands } from "./parse";

type Fields = Record<string, unknown>;

export interface Shorthand {
  family: string;
  /** The form's properties. One that is set wins over the message. */
  properties: readonly string[];
  /** Whether the form says all that is needed, so that the payload is only a trigger. */
  isFixed(form: Fields): boolean;
  translate(form: Fields, payload: unknown): Fields;
}

const given = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value)));

/** A plain payload is the first field. */
function fieldsOf(payload: unknown, names: readonly [string, ...string[]]): Fields {
  return isRecord(payload) ? readFields("payload", payload, names) : { [names[0]]: payload };
}

export const OVP_SOURCE: Shorthand = {
  family: "OVP",
  properties: ["source", "window"],
  isFixed: (form) => "source" in form,
  translate(form, payload) {
    const { source, window } = { ...fieldsOf(payload, ["source", "window"]), ...form };
    const number = parseNumber("window", whole(1, 255), window ?? 1);
    if (number > 2)
      throw new LedError("UNSUPPORTED", `window: got ${number}. Allowed: 1, and 2 on the H8XL, H4XL and H2XL.`);
    return { [number === 1 ? "input" : "input2"]: source };
  },
};

const USER_MODE_COMMANDS = { recall: "userMode", save: "saveUserMode", clear: "clearUserMode" };

export const OVP_USER_MODE: Shorthand = {
  family: "OVP",
  properties: ["mode", "action"],
  isFixed: (form) => "mode" in form,
  translate(form, payload) {
    const { mode, action } = { ...fieldsOf(payload, ["mode", "action"]), ...form };
    return {
      [USER_MODE_COMMANDS[parseChoice("action", ["recall", "save", "clear"] as const, action ?? "recall")]]:
        mode ?? undefined,
    };
  },
};

export const LVP615_TAKE: Shorthand = {
  family: "LVP615",
  properties: ["action", "input", "fade"],
  isFixed: (form) => "input" in form || form.action === "take" || form.action === "exit",
  translate(form, payload) {
    const word = typeof payload === "string" ? fold(payload) : "";
    const { input, preview, take, fade } = { ...fieldsOf(payload, ["input", "preview", "take", "fade"]), ...form };
    const byPayload = word === "take" || word === "exit" ? word : "switch";
    const action = parseChoice("action", ["switch", "preview", "take", "exit"], form.action ?? byPayload);
    if (action === "exit") return { preview: "off" };
    if (action === "take") return given({ take: true, fade });
    if (action === "preview") return { preview: preview ?? input };
    if (input !== undefined && preview !== undefined)
      throw invalid(`payload: got both input and preview (${quote(preview)}). Send one of them.`);
    if (preview !== undefined || (take !== undefined && input === undefined)) return given({ preview, take, fade });
    return { input, take: take ?? true, ...given({ fade }) };
  },
};

export const LBM808_PIP: Shorthand = {
  family: "LBM808",
  properties: ["mode", "input", "position"],
  isFixed: (form) => "mode" in form,
  translate(form, payload) {
    const fields = { ...fieldsOf(payload, ["mode", "input", "position"]), ...form };
    const { mode, input, position } = fields;
    // The form's input and position say how to open, so they do not stand in the way of closing.
    if (readSwitch(mode) === false) return { pip: "off" };
    const rest = given({ pipInput: input, pipPosition: position });
    return "mode" in fields || Object.keys(rest).length === 0 ? { pip: mode, ...rest } : rest;
  },
};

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
  const form = given(Object.fromEntries(shorthand.properties.map((name) => [name, config[name]])));
  if (shorthand.isFixed(form)) parseCommands(model, expand(shorthand, form, undefined));
  return form;
}
