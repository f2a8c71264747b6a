import type { Frame } from "../protocol/frame";

export interface Request {
  bytes: Buffer;
  /** The unit's address. Within one lane, replies come in the order of their requests. */
  lane: number;
  /** Whether a frame could be the answer. Absent where none will come. */
  accepts?: (frame: Frame) => boolean;
  /** A `barrier` is a read whose answer cannot be mistaken for any other. */
  kind: "write" | "read" | "barrier";
}

/**
 * Why a request has no answer. `doubt`: one came, but it may belong to an earlier request.
 * `yielded`: the wait was cut short for more urgent work.
 */
export type Miss = "silence" | "doubt" | "broken" | "yielded";

export interface Outcome {
  reply?: Frame;
  miss?: Miss;
  /** Without a reply: the first bytes that arrived instead. */
  heard: Buffer;
  ms: number;
}
