import { LVP615_TAKE } from "../lib/devices/lvp615/shorthand";
import { shorthandNode } from "./runtime/shorthand-node";

export = shorthandNode("lvp615-take", LVP615_TAKE);
