import type { Node, NodeAPI } from "node-red";
import { checkForm, expand } from "../../lib/commands/shorthands";
import type { Shorthand } from "../../lib/devices/shorthand";
import { Binding } from "./binding";
import type { Config } from "./types";

/** A node that translates its short payload into commands, and from there on is a `led-command`. */
export const shorthandNode =
  (type: string, shorthand: Shorthand) =>
  (RED: NodeAPI): void => {
    RED.nodes.registerType(type, function (this: Node, config: Config) {
      RED.nodes.createNode(this, config);
      Binding.start(RED, this, config, (binding) => {
        const form = checkForm(shorthand, binding.unit.model, config);
        return (msg) => binding.command(msg, expand(shorthand, form, msg.payload));
      });
    });
  };
