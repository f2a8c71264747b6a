import type { Node, NodeAPI } from "node-red";
import { parseCommands } from "../../lib/commands/parse";
import { checkForm, expand, type Shorthand } from "../../lib/commands/shorthands";
import { Binding } from "./binding";
import type { Config } from "./types";

/** A node that translates its short payload into commands, and from there on is a `led-command`. */
export const shorthandNode =
  (type: string, shorthand: Shorthand) =>
  (RED: NodeAPI): void => {
    RED.nodes.registerType(type, function (this: Node, config: Config) {
      RED.nodes.createNode(this, config);
      Binding.start(RED, this, config, (binding) => {
        const { model } = binding.unit;
        const form = checkForm(shorthand, model, config);
        return (msg) => {
          const values = parseCommands(model, expand(shorthand, form, msg.payload));
          const unit = binding.unitFor(msg);
          return binding.answer(msg, unit, unit.submit({ kind: "command", values }, binding.owner));
        };
      });
    });
  };
