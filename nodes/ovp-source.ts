import { OVP_SOURCE } from "../lib/commands/shorthands";
import { shorthandNode } from "./runtime/shorthand-node";

export = shorthandNode("ovp-source", OVP_SOURCE);
