import type { Node } from "node-red";
import type { LedError } from "../../lib/errors";
import { catcherOf } from "../private-parts";
import { hidePasswords } from "./secrets";
import type { Message } from "./types";

/**
 * Ends a message as an error. A Catch node needs the error object, for its `code` and `cause`, but Debug shows an object
 * cut short and with its stack. Node-RED gives both the same value, so one that nobody catches is swapped for its text.
 */
export function endWithError(node: Node, msg: Message, error: LedError, done: (error?: Error) => void): void {
  hidePasswords(msg);
  const isCaught = catcherOf(node);
  const log = node.error.bind(node);
  if (isCaught) node.error = () => void (isCaught(error, msg) || log(error.toString()));
  try {
    done(error);
  } finally {
    Reflect.deleteProperty(node, "error");
  }
}
