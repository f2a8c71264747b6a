// The payloads of `lbm808-pip`, translated into commands.
import { readSwitch } from "../../values/parse";
import { payloadFields, type Shorthand, withoutBlanks } from "../shorthand";

export const LBM808_PIP: Shorthand = {
  family: "LBM808",
  properties: ["mode", "input", "position"],
  isFixed: (form) => "mode" in form,
  translate(form, payload) {
    const fields = { ...payloadFields(payload, ["mode", "input", "position"]), ...form };
    const { mode, input, position } = fields;
    // The form's input and position say how to open, so they do not stand in the way of closing.
    if (readSwitch(mode) === false) return { pip: "off" };
    const rest = withoutBlanks({ pipInput: input, pipPosition: position });
    return "mode" in fields || Object.keys(rest).length === 0 ? { pip: mode, ...rest } : rest;
  },
};
