import { LBM808_PIP } from "../lib/devices/lbm808/shorthand";
import { shorthandNode } from "./runtime/shorthand-node";

export = shorthandNode("lbm808-pip", LBM808_PIP);
