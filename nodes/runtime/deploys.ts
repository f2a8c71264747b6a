import type { NodeAPI } from "node-red";
import { onFlowsStartedEvent, onFlowsStopping } from "../private-parts";

/** If Node-RED has not said by then that the flows have started, they are taken to have. */
const STARTED_BY_MS = 3000;

const listeners = new Set<() => void>();
const watched = new WeakSet<object>();
let isUnderWay = false;
let hasBeenTold = false;
let fallback: NodeJS.Timeout | undefined;

/** Whether some nodes are stopped, and may be about to start again. */
export const isDeploying = (): boolean => isUnderWay;

function started(): void {
  clearTimeout(fallback);
  isUnderWay = false;
  for (const each of [...listeners]) if (listeners.has(each)) each();
}

/** One of our nodes is starting. */
export function expectFlowsToStart(): void {
  clearTimeout(fallback);
  if (!hasBeenTold) fallback = setTimeout(started, STARTED_BY_MS).unref();
}

/** Calls back whenever the flows have started, after any type of deploy. */
export function onFlowsStarted(RED: NodeAPI, listener: () => void): () => void {
  if (!watched.has(RED.events ?? RED)) {
    watched.add(RED.events ?? RED);
    onFlowsStopping(RED, () => (isUnderWay = true));
    onFlowsStartedEvent(RED, () => {
      hasBeenTold = true;
      started();
    });
  }
  expectFlowsToStart();
  listeners.add(listener);
  return () => listeners.delete(listener);
}
