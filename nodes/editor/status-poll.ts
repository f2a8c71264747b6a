import { DEFAULT_INTERVAL, INTERVAL } from "../../lib/processor/settings";
import { choice } from "../../lib/values/param";
import { registerActionNode } from "./shared/action-node";
import { fillSelect, optional } from "./shared/form";
import { field } from "./shared/node-definition";
import { t } from "./shared/text";

const EMIT = ["change", "always"];

registerActionNode({
  type: "status-poll",
  icon: "led-status.svg",
  takesGroup: true,
  defaults: {
    interval: optional("interval", INTERVAL, DEFAULT_INTERVAL),
    emit: optional("emit", choice(EMIT), "change"),
  },
  prepare(node) {
    fillSelect(
      field("emit"),
      EMIT.map((emit) => [emit, t(`emit.${emit}`)]),
      node.emit || "change",
    );
  },
});
