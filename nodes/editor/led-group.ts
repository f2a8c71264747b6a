import { switchBox } from "./shared/form";
import { countAsUser, editMembers, memberProperties } from "./shared/member-list";
import { defineFlowNode } from "./shared/node-definition";

defineFlowNode({
  type: "led-group",
  icon: "led-group.svg",
  defaults: { ...memberProperties(true), broadcast: { value: false } },
  onLoad: () => countAsUser("led-group"),
  prepare(node) {
    const saves = [editMembers(node), switchBox(node, "broadcast")];
    return () => saves.forEach((save) => save());
  },
});
