import { OVP_USER_MODE } from "../../lib/devices/ovp/shorthands";
import { registerShorthandNode } from "./shared/shorthand-node";

registerShorthandNode("ovp-usermode", "led-usermode.svg", OVP_USER_MODE, {
  mode: { from: "userMode" },
  action: { from: ["recall", "save", "clear"], labels: "userModeAction" },
});
