import { findCommand } from "../../lib/commands/parse";
import { OVP_SOURCE } from "../../lib/devices/ovp/shorthands";
import { chosenModel, onModelChange } from "./shared/action-node";
import { field } from "./shared/node-definition";
import { registerShorthandNode } from "./shared/shorthand-node";

registerShorthandNode(
  "ovp-source",
  "led-source.svg",
  OVP_SOURCE,
  { source: { from: "input" }, window: { from: [1, 2] } },
  () =>
    onModelChange(() => {
      const model = chosenModel();
      const hasTwoWindows = !model || findCommand(model, "input2") !== undefined;
      field("window")
        .closest(".form-row")
        .toggle(hasTwoWindows || field("window").val() === "2");
    }),
);
