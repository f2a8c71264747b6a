import { LBM808_PIP } from "../lib/commands/shorthands";
import { shorthandNode } from "./runtime/shorthand-node";

export = shorthandNode("lbm808-pip", LBM808_PIP);
