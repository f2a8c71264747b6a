import { LVP615_TAKE } from "../../lib/devices/lvp615/shorthand";
import { field } from "./shared/node-definition";
import { registerShorthandNode } from "./shared/shorthand-node";
import { textOf } from "./shared/text";

const SELECTORS = {
  action: { from: ["switch", "preview", "take", "exit"], labels: "takeAction" },
  input: { from: "preview", omit: ["off"] },
  fade: { from: "fade" },
};

registerShorthandNode("lvp615-take", "led-take.svg", LVP615_TAKE, SELECTORS, () =>
  field("action").on("change", () => {
    const action = textOf(field("action").val());
    field("input")
      .closest(".form-row")
      .toggle(action !== "take" && action !== "exit");
    field("fade")
      .closest(".form-row")
      .toggle(action !== "preview" && action !== "exit");
  }),
);
