import type { NodeAPI } from "node-red";
import { onFlowsStartedEvent, onFlowsStopping } from "../private-parts";

/** If Node-RED has not said by then that the flows have started, they are taken to have. */
const STARTED_BY_MS = 3000;

const listeners = new Set<() => void>();
const watched = new WeakSet<object>();
let isUnderWay = false;
let isAnnouncing = false;
let hasBeenTold = false;
let hasStarted = false;
let fallback: NodeJS.Timeout | undefined;

/** Whether some nodes are stopped, and may be about to start again. */
export const isDeploying = (): boolean => isUnderWay;

/** Whether Node-RED itself is starting, rather than a deploy. */
export const isFirstStart = (): boolean => !hasStarted;

function started(): void {
  hasStarted = true;
  clearTimeout(fallback);
  isUnderWay = false;
  isAnnouncing = true;
  for (const each of [...listeners]) if (listeners.has(each)) each();
  isAnnouncing = false;
}

/** One of our nodes is starting. */
export function expectFlowsToStart(): void {
  clearTimeout(fallback);
  if (!hasBeenTold) fallback = setTimeout(started, STARTED_BY_MS).unref();
}

export function watchDeploys(RED: NodeAPI): void {
  if (watched.has(RED.events ?? RED)) return;
  watched.add(RED.events ?? RED);
  onFlowsStopping(RED, () => (isUnderWay = true));
  onFlowsStartedEvent(RED, () => {
    hasBeenTold = true;
    started();
  });
}

/** Calls back whenever the flows have started, after any type of deploy. */
export function onFlowsStarted(RED: NodeAPI, listener: () => void): () => void {
  watchDeploys(RED);
  expectFlowsToStart();
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/**
 * Calls back once all nodes have started, since only then are all scenes known, and again after each deploy and each
 * change of `scenes`. Gives the function that stops that.
 */
export function afterFlowsStarted(
  RED: NodeAPI,
  scenes: { watch(listener: () => void): () => void },
  listener: () => void,
): () => void {
  let isReady = false;
  let due: NodeJS.Immediate | undefined;
  // After the other nodes have had their turn at the same event.
  const soon = (): void => {
    clearImmediate(due);
    due = setImmediate(() => isUnderWay || listener());
  };
  const start = (): void => {
    isReady = true;
    soon();
  };
  const stops = [onFlowsStarted(RED, start), scenes.watch(() => isReady && soon())];
  // A node that follows a replaced processor starts anew in the middle of the event.
  if (isAnnouncing) start();
  return () => {
    clearImmediate(due);
    for (const stop of stops) stop();
  };
}
