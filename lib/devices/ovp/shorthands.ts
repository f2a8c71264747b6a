// The payloads of `ovp-source` and `ovp-usermode`, translated into commands.
import { LedError } from "../../errors";
import { whole } from "../../values/param";
import { parseChoice, parseNumber } from "../../values/parse";
import { payloadFields, type Shorthand } from "../shorthand";

export const OVP_SOURCE: Shorthand = {
  family: "OVP",
  properties: ["source", "window"],
  isFixed: (form) => "source" in form,
  translate(form, payload) {
    const { source, window } = { ...payloadFields(payload, ["source", "window"]), ...form };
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
    const { mode, action } = { ...payloadFields(payload, ["mode", "action"]), ...form };
    return {
      [USER_MODE_COMMANDS[parseChoice("action", ["recall", "save", "clear"] as const, action ?? "recall")]]:
        mode ?? undefined,
    };
  },
};
