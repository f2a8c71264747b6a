import type { Node, NodeAPI } from "node-red";
import { commandsIn, findCommand } from "../lib/commands/parse";
import { withPlusSigns } from "../lib/commands/query-steps";
import { invalid } from "../lib/errors";
import { Group } from "../lib/group/group";
import { checkCapture } from "../lib/group/group-scenes";
import { titleOf } from "../lib/group/member";
import { parseSelection } from "../lib/group/selection";
import { sceneVerbIn } from "../lib/scenes/request";
import { sceneProblems } from "../lib/scenes/scene";
import { sceneKey } from "../lib/scenes/scene-key";
import { parseSwitch } from "../lib/values/environment";
import { asText, fold, unwrap } from "../lib/values/text";
import { isRecord } from "../lib/values/value";
import { expectFlowsToStart } from "./runtime/deploys";
import { startNode } from "./runtime/attachment";
import { membersOf } from "./runtime/group-members";
import { showGroupStatus } from "./runtime/group-status";
import { addGroup, processorNodes, processorOf, selectedIds } from "./runtime/registry";
import { startScenes, storageWarner } from "./runtime/scene-node";
import type { Config, Message } from "./runtime/types";

/** A plain value is for the command that ends the topic, or else names a scene. */
function objectIn({ units, scenes }: Group, msg: Message): Record<string, unknown> {
  const model = units[0]?.model as Group["model"];
  const lastSegment = typeof msg.topic === "string" ? (msg.topic.split("/").at(-1) ?? "") : "";
  const text = asText(msg.payload);
  const isName = typeof text === "string" && scenes.names.some((name) => sceneKey(name) === sceneKey(text));
  if (isName && !findCommand(model, lastSegment)) return { scene: text };
  const value = unwrap(text);
  if (isRecord(value) && sceneVerbIn(value)) return value;
  if (fold(lastSegment) === "scene" && !isRecord(value)) return { scene: value };
  return withPlusSigns(commandsIn(model, value, msg.topic), msg.req);
}

export = (RED: NodeAPI): void => {
  RED.nodes.registerType("led-group", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    expectFlowsToStart();
    const ids = selectedIds(config);
    startNode(
      RED,
      this,
      () => ids.map((id) => processorNodes.get(id)),
      (attachment) => {
        const { members, disabled } = membersOf(RED, parseSelection(config));
        if (members.length === 0)
          throw invalid("processors: the group has none. Add its processors in this node's form.");
        const group = new Group(members, parseSwitch("broadcast", config.broadcast), disabled);
        const oneOfEach = members.filter(
          (member) => members.find(({ unit }) => unit.model === member.unit.model) === member,
        );
        group.scenes.own = startScenes(RED, this, config, {
          owner: members.map(({ processor, unit }) => `${processor} ${unit.address}`).join(", "),
          onClose: (cleanUp) => attachment.onClose(cleanUp),
          showError: (error) => attachment.showError(error),
          onChange: () => group.scenes.changed(),
          problemsOf: (scenes) =>
            oneOfEach.flatMap((member) =>
              sceneProblems(member.unit.model, scenes).map((problem) => `${titleOf(member)}: ${problem}`),
            ),
          check: (scene) => checkCapture(members, scene),
        });
        for (const { processor, unit } of members) attachment.use(processorOf(processor), unit);
        showGroupStatus(attachment, group);
        const name = this.name || [...new Set(members.map((member) => member.name))].join(" + ");
        attachment.onClose(addGroup(this.id, { name, group }));

        const warnOfStorage = storageWarner(this, (note) => attachment.showNote(note));
        return async (msg) => {
          const payload = await group.send(objectIn(group, msg), attachment.pendingWork);
          warnOfStorage(payload);
          return Object.assign(msg, { payload, state: group.snapshot() });
        };
      },
    );
  });
};
