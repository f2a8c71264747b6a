import { LVP615_TAKE } from "../lib/commands/shorthands";
import { shorthandNode } from "./runtime/shorthand-node";

export = shorthandNode("lvp615-take", LVP615_TAKE);
