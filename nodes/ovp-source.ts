import { OVP_SOURCE } from "../lib/devices/ovp/shorthands";
import { shorthandNode } from "./runtime/shorthand-node";

export = shorthandNode("ovp-source", OVP_SOURCE);
