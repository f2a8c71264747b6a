// The payloads of `lvp615-take`, translated into commands.
import { invalid } from "../../errors";
import { parseChoice } from "../../values/parse";
import { fold, quote } from "../../values/text";
import { payloadFields, type Shorthand, withoutBlanks } from "../shorthand";

export const LVP615_TAKE: Shorthand = {
  family: "LVP615",
  properties: ["action", "input", "fade"],
  isFixed: (form) => "input" in form || form.action === "take" || form.action === "exit",
  translate(form, payload) {
    const word = typeof payload === "string" ? fold(payload) : "";
    const { input, preview, take, fade } = { ...payloadFields(payload, ["input", "preview", "take", "fade"]), ...form };
    const byPayload = word === "take" || word === "exit" ? word : "switch";
    const action = parseChoice("action", ["switch", "preview", "take", "exit"], form.action ?? byPayload);
    if (action === "exit") return { preview: "off" };
    if (action === "take") return withoutBlanks({ take: true, fade });
    if (action === "preview") return { preview: preview ?? input };
    if (input !== undefined && preview !== undefined)
      throw invalid(`payload: got both input and preview (${quote(preview)}). Send one of them.`);
    if (preview !== undefined || (take !== undefined && input === undefined))
      return withoutBlanks({ preview, take, fade });
    return { input, take: take ?? true, ...withoutBlanks({ fade }) };
  },
};
