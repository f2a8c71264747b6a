import { choice } from "../../lib/values/param";
import { registerActionNode } from "./shared/action-node";
import { fillSelect, optional } from "./shared/form";
import { field } from "./shared/node-definition";
import { t } from "./shared/text";

const EMIT = ["alarms", "all"];

registerActionNode({
  type: "led-events",
  icon: "led-events.svg",
  takesGroup: true,
  mayCoverAll: true,
  defaults: { emit: optional("emit", choice(EMIT), "alarms") },
  prepare(node) {
    fillSelect(
      field("emit"),
      EMIT.map((emit) => [emit, t(`emit.${emit}`)]),
      node.emit || "alarms",
    );
  },
});
