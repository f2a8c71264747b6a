import type { NodeAPI } from "node-red";

const listeners = new Set<() => void>();
const watched = new WeakSet<object>();
let isUnderWay = false;

/** Whether some nodes are stopped, and may be about to start again. */
export const isDeploying = (): boolean => isUnderWay;

/** Calls back whenever the flows have started, after any type of deploy. */
export function onFlowsStarted({ events }: NodeAPI, listener: () => void): () => void {
  if (!watched.has(events)) {
    watched.add(events);
    events.on("flows:stopping", () => (isUnderWay = true));
    events.on("flows:started", () => {
      isUnderWay = false;
      for (const each of [...listeners]) if (listeners.has(each)) each();
    });
  }
  listeners.add(listener);
  return () => listeners.delete(listener);
}
