import { OVP_USER_MODE } from "../lib/devices/ovp/shorthands";
import { shorthandNode } from "./runtime/shorthand-node";

export = shorthandNode("ovp-usermode", OVP_USER_MODE);
