// All that we use of Node-RED that it does not promise, in the runtime and the editor. Each part says why it is
// needed, and what happens without it. It imports only types, so that both sides can use it.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Node, NodeAPI } from "node-red";

type Listener = (event: { id: string; status?: { fill?: string } }) => void;
interface Emitter {
  on?(name: string, listener: Listener): unknown;
  off?(name: string, listener: Listener): unknown;
}
export type ErrorHandler = (
  error: unknown,
  request: IncomingMessage,
  response: ServerResponse,
  next: (error: unknown) => void,
) => void;

function listen(RED: NodeAPI, name: string, listener: Listener): () => void {
  const events = RED.events as Emitter | undefined;
  events?.on?.(name, listener);
  return () => events?.off?.(name, listener);
}

/** 1. Only when all nodes have started is it known which units there are. Without it, a timer stands in. */
export const onFlowsStartedEvent = (RED: NodeAPI, listener: () => void): unknown =>
  listen(RED, "flows:started", listener);

/** 2. Tells a deploy from a deletion. Without it, Home Assistant may lose a scene for the moment of a deploy. */
export const onFlowsStopping = (RED: NodeAPI, listener: () => void): unknown => listen(RED, "flows:stopping", listener);

/** 3. Shows that an `mqtt out` node has connected. Without it, a restarted broker gets the state at its next change. */
export const onNodeStatus = (RED: NodeAPI, listener: Listener): (() => void) => listen(RED, "node-status", listener);

/** 4. The broker of an `mqtt out` node, and a fixed topic. Without it, a deleted node's `online` stays retained. */
export function destinationOf(
  node: Node & { broker?: unknown; topic?: string },
): { broker: string; topic?: string } | undefined {
  return node.type === "mqtt out" && typeof node.broker === "string"
    ? { broker: node.broker, topic: node.topic }
    : undefined;
}

/** Two config nodes may be one broker. Without its address, they count as two. */
export const addressOf = (RED: NodeAPI, id: string): string =>
  (RED.nodes.getNode(id) as { brokerurl?: string } | null)?.brokerurl ?? id;

/** 5. Publishes for a node that is gone. False while the broker is not connected. Without it, as for 4. */
export function publishOn(RED: NodeAPI, id: string, publications: readonly object[]): boolean {
  const broker: (Node & { connected?: boolean; publish?(publication: object): void }) | null = RED.nodes.getNode(id);
  if (broker?.connected === false) return false;
  for (const publication of publications) broker?.publish?.(publication);
  return true;
}

/** 6. Offers an error to Catch nodes without logging it. Without it, an uncaught error is logged with its stack. */
export function catcherOf(node: Node): ((error: Error, msg: object) => boolean) | undefined {
  const flow = (node as { _flow?: { handleError?(node: Node, error: Error, msg: object): boolean } })._flow;
  return flow?.handleError && ((error, msg) => flow.handleError?.(node, error, msg) ?? false);
}

/** 7. The editor's body parser fails before any node's route runs. Without it, such a body gets Express's own error. */
export function onAppError({ httpNode }: NodeAPI, handler: ErrorHandler): void {
  (httpNode as { parent?: { use?(handler: ErrorHandler): void } }).parent?.use?.(handler);
}

/** 8. The editor does not count a list of config nodes as a use of them. Without it, it calls those unused. */
export function setAsUser<N extends object>(config: { users?: unknown }, node: N, isUser: boolean): boolean {
  const users = config.users as N[] | undefined;
  if (!Array.isArray(users) || isUser === users.includes(node)) return false;
  config.users = isUser ? [...users, node] : users.filter((user) => user !== node);
  return true;
}

/**
 * 9. Registering a type drops the property `inputLabels`, which flow nodes use for their ports, so it is added to the
 * registered type. Without that the editor loses it, and `inputNames`, which the form saves beside it, takes over.
 */
export const lateDefaultsScript = (type: string): string =>
  `Object.assign(RED.nodes.getType?.(${JSON.stringify(type)})?.defaults ?? {}, definition.lateDefaults);`;
