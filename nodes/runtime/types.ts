import type { Node, NodeDef, NodeMessage } from "node-red";
import type { LedError } from "../../lib/errors";
import type { Recorder } from "../../lib/history/recorder";
import type { Processor } from "../../lib/processor/processor";

/** A node's properties come from a file that anyone can edit, so each is unknown until checked. */
export type Config = NodeDef & Record<string, unknown>;

export type Message = NodeMessage & Record<string, unknown>;

export interface ProcessorNode extends Node<{ password?: string }> {
  /** The running processor, or what is wrong with its settings. */
  processor: Processor | LedError;
  recorder: Recorder;
}
