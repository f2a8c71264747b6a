import { LBM808_PIP } from "../../lib/devices/lbm808/shorthand";
import { registerShorthandNode } from "./shared/shorthand-node";

registerShorthandNode("lbm808-pip", "led-pip.svg", LBM808_PIP, {
  mode: { from: "pip", labels: "pipMode" },
  input: { from: "pipInput" },
  position: { from: "pipPosition", labels: "pipPosition" },
});
