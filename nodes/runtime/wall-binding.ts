// For the nodes that take a group in place of a processor.
import type { Node, NodeAPI } from "node-red";
import { asLedError, invalid, type LedError } from "../../lib/errors";
import { poll, UnitWall, type Wall } from "../../lib/group/wall";
import type { PendingWork } from "../../lib/jobs/pending-work";
import { DEFAULT_INTERVAL, INTERVAL } from "../../lib/processor/settings";
import type { Unit } from "../../lib/processor/unit";
import { checkResolved } from "../../lib/values/environment";
import { parseNumber } from "../../lib/values/parse";
import { isBlank } from "../../lib/values/text";
import { type Handler, startNode } from "./attachment";
import { Binding } from "./binding";
import { showGroupStatus } from "./group-status";
import { groupNodes, processorNodes } from "./registry";
import type { Status } from "./status";
import type { Config, Message } from "./types";

export interface WallBinding {
  readonly wall: Wall;
  /** Of its config node or its group. */
  readonly name: string;
  readonly pendingWork: PendingWork;
  /** On a chain, a message may name another unit. */
  wallFor(msg: Message): Wall;
  onClose(cleanUp: (removed: boolean) => unknown): void;
  showError(error: LedError | undefined): void;
  /** The node's own status takes the place of the wall's while all is well with that. */
  showInstead(status: () => Status): void;
  refresh(): void;
}

function unitBinding(binding: Binding, config: Config): WallBinding {
  const walls = new Map<Unit, Wall>();
  const wallOf = (unit: Unit): Wall => {
    if (unit.isBroadcast)
      throw invalid(
        "address: got 0, which reaches all units and gets no answer, so it has no state. Allowed: 1 to 255.",
      );
    return walls.get(unit) ?? (walls.set(unit, new UnitWall(unit)).get(unit) as Wall);
  };
  return {
    wall: wallOf(binding.unit),
    name: processorNodes.get(String(config.processor))?.name || binding.unit.model.name,
    pendingWork: binding.pendingWork,
    wallFor: (msg) => wallOf(binding.unitFor(msg)),
    onClose: (cleanUp) => binding.onClose(cleanUp),
    showError: (error) => binding.showError(error),
    showInstead: (status) => binding.showInstead(status),
    refresh: () => binding.refresh(),
  };
}

export function startOnWall(RED: NodeAPI, node: Node, config: Config, setUp: (binding: WallBinding) => Handler): void {
  if (isBlank(config.group)) return Binding.start(RED, node, config, (binding) => setUp(unitBinding(binding, config)));
  const running = (): ReturnType<typeof groupNodes.get> => groupNodes.get(String(config.group));
  startNode(
    RED,
    node,
    () => [running()],
    (attachment) => {
      checkResolved("group", config.group);
      const { name, group } = running() ?? {};
      if (!group)
        throw invalid("No group: its led-group node is missing, disabled or at fault. Choose one in this node's form.");
      showGroupStatus(attachment, group);
      return setUp({
        wall: group,
        name: name ?? "",
        pendingWork: attachment.pendingWork,
        wallFor: () => group,
        onClose: (cleanUp) => attachment.onClose(cleanUp),
        showError: (error) => attachment.showError(error),
        showInstead: (status) => void (attachment.ownStatus = status),
        refresh: () => attachment.show(),
      });
    },
  );
}

/** For a node that acts by itself, a mistake in its form has no message to show it, and goes to the log. */
export function loggingFaults(node: Node, setUp: (binding: WallBinding) => Handler): (binding: WallBinding) => Handler {
  return (binding) => {
    try {
      return setUp(binding);
    } catch (error) {
      node.error(asLedError(error).toString());
      throw error;
    }
  };
}

/** Polls the node's wall at the node's `interval`, and says whether that is above 0. */
export function startPolling(binding: WallBinding, config: Config, onInterval?: () => void): boolean {
  checkResolved("interval", config.interval);
  const seconds = isBlank(config.interval) ? DEFAULT_INTERVAL : parseNumber("interval", INTERVAL, config.interval);
  if (seconds > 0) binding.onClose(poll(binding.wall, seconds * 1000, onInterval));
  return seconds > 0;
}
