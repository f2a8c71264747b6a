import type { Node, NodeAPI } from "node-red";
import { commandsIn } from "../lib/commands/parse";
import { withPlusSigns } from "../lib/commands/query-steps";
import { invalid, type LedError } from "../lib/errors";
import { Group, type NamedUnit } from "../lib/group/group";
import { parseSelection } from "../lib/group/selection";
import { groupSummary } from "../lib/group/summary";
import { recallIn } from "../lib/scenes/request";
import { parseSwitch } from "../lib/values/environment";
import { fold, listed, unwrap } from "../lib/values/text";
import { isRecord } from "../lib/values/value";
import { startNode } from "./runtime/attachment";
import { groupNodes, namedUnits, processorOf, selectedIds, uniqueUnits } from "./runtime/registry";
import { errorStatus, marked, type Status } from "./runtime/status";
import type { Config, Message } from "./runtime/types";

function groupStatus(members: readonly NamedUnit[], error: LedError | undefined): Status {
  const { online, total, inputs, scene, blackout, differ } = groupSummary(members);
  const shown = differ
    ? `units differ${inputs.length > 1 ? `: ${listed(inputs)}` : ""}`
    : inputs.length === 1 && inputs[0];
  const text = [`${online} of ${total}`, scene, shown, blackout && "blackout"].filter(Boolean).join(" · ");
  const isConnecting = members.every(({ unit }) => unit.problem === undefined);
  // A unit that is offline explains any error.
  if (online < total) return { fill: isConnecting ? "yellow" : "red", shape: "ring", text };
  return error ? errorStatus(error) : { fill: differ ? "yellow" : "green", shape: "dot", text };
}

/** A plain value is for the command, or the scene, that ends the topic. */
function objectIn({ members }: Group, msg: Message): Record<string, unknown> {
  const lastSegment = typeof msg.topic === "string" ? (msg.topic.split("/").at(-1) ?? "") : "";
  const value = unwrap(msg.payload);
  if (isRecord(value) && recallIn(value)) return value;
  if (fold(lastSegment) === "scene" && !isRecord(value)) return { scene: value };
  return withPlusSigns(commandsIn((members[0] as NamedUnit).unit.model, value, msg.topic), msg.req);
}

export = (RED: NodeAPI): void => {
  RED.nodes.registerType("led-group", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    startNode(RED, this, selectedIds(config), (attachment) => {
      const members = uniqueUnits(parseSelection(config).flatMap(namedUnits));
      if (members.length === 0)
        throw invalid("processors: the group has none. Add its processors in this node's form.");
      const group = new Group(members, parseSwitch("broadcast", config.broadcast));
      const isSimulated = members.some(({ unit }) => unit.isSimulated);

      // Every unit reports each message, and the status need only be worked out once for all.
      let pending: NodeJS.Immediate | undefined;
      let online = 0;
      const showStatus = (): void => {
        const now = members.filter(({ unit }) => unit.isOnline).length;
        if (now > online && attachment.error?.code !== "INVALID") attachment.error = undefined;
        [online, pending] = [now, undefined];
        attachment.show();
      };
      attachment.status = () => marked(groupStatus(members, attachment.error), isSimulated);
      attachment.onClose(() => clearImmediate(pending));
      for (const { processor, unit } of members)
        attachment.use(processorOf(processor), unit, () => (pending ??= setImmediate(showStatus)));

      const entry = {
        name:
          this.name ||
          members
            .map(({ name }) => name)
            .filter((name, index, all) => all.indexOf(name) === index)
            .join(" + "),
        group,
      };
      groupNodes.set(this.id, entry);
      attachment.onClose(() => groupNodes.get(this.id) === entry && groupNodes.delete(this.id));

      return async (msg) => Object.assign(msg, { payload: await group.send(objectIn(group, msg), attachment.sender) });
    });
  });
};
