import type { Node } from "node-red";
import type { LedError } from "../../lib/errors";
import { hidePasswords } from "./secrets";
import type { Message } from "./types";

interface WithFlow {
  _flow?: { handleError?(node: Node, error: Error, msg: Message): boolean };
}

/**
 * Ends a message as an error. A Catch node needs the error object, for its `code` and `cause`, but Debug shows an object
 * cut short and with its stack. Node-RED gives both the same value, so one that nobody catches is swapped for its text.
 */
export function endWithError(node: Node, msg: Message, error: LedError, done: (error?: Error) => void): void {
  hidePasswords(msg);
  const flow = (node as WithFlow)._flow;
  const log = node.error.bind(node);
  if (flow?.handleError) node.error = () => void (flow.handleError?.(node, error, msg) || log(error.toString()));
  try {
    done(error);
  } finally {
    Reflect.deleteProperty(node, "error");
  }
}
