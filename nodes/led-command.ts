import type { Node, NodeAPI } from "node-red";
import { commandsIn, findCommand } from "../lib/commands/parse";
import { checkRows, type Row } from "../lib/commands/rows";
import { invalid, messageOf } from "../lib/errors";
import { HIDDEN } from "../lib/values/text";
import { Binding } from "./runtime/binding";
import type { Config, Message } from "./runtime/types";

export = (RED: NodeAPI): void => {
  function valueOf(node: Node, { source, value }: Row, msg: Message): Promise<unknown> {
    if (source === "fixed") return Promise.resolve(value);
    return new Promise((resolve, reject) => {
      RED.util.evaluateNodeProperty(String(value), source, node, msg, (error: Error | null, result: unknown) =>
        error ? reject(error) : resolve(result),
      );
    }).catch((error: unknown) => Promise.reject(invalid(messageOf(error))));
  }

  RED.nodes.registerType("led-command", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    Binding.start(RED, this, config, (binding) => {
      const { model } = binding.unit;
      const rows = checkRows(model, config.commands);
      const secretRows = rows.filter(
        ({ name, source }) =>
          source === "msg" && (name === "raw" || findCommand(model, name)?.param.type === "password"),
      );
      // A context store may answer out of order, and messages must keep theirs.
      let previous: Promise<unknown> = Promise.resolve();

      const fromForm = async (msg: Message): Promise<Record<string, unknown>> => {
        const values = Promise.all([previous, Promise.all(rows.map((row) => valueOf(this, row, msg)))]);
        previous = values.then(
          () => undefined,
          () => undefined,
        );
        for (const { value } of secretRows) RED.util.setMessageProperty(msg, String(value), HIDDEN);
        const [, found] = await values;
        return Object.fromEntries(rows.map((row, index) => [row.name, found[index]]));
      };

      return async (msg) =>
        binding.command(msg, rows.length > 0 ? await fromForm(msg) : commandsIn(model, msg.payload, msg.topic));
    });
  });
};
