import type { NodeAPI } from "node-red";
import { onNodeStatus } from "../private-parts";

const listeners = new Set<() => void>();
let stopListening: (() => void) | undefined;

/**
 * Calls back when an `mqtt out` node has connected. It drops what it is given while it is not, and a restarted broker
 * may have lost what was retained. This is the event that a Status node would pass on, without needing one.
 */
export function onBrokerConnect(RED: NodeAPI, listener: () => void): () => void {
  stopListening ??= onNodeStatus(RED, ({ id, status }) => {
    if (status?.fill !== "green") return;
    if (RED.nodes.getNode(id)?.type === "mqtt out") for (const each of listeners) each();
  });
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (listeners.size > 0) return;
    stopListening?.();
    stopListening = undefined;
  };
}
