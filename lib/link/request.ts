import type { Frame } from "../protocol/frame";
import type { Values } from "../values/value";

export interface Request {
  bytes: Buffer;
  /** The unit's address. A unit's replies come in the order of their requests. */
  address: number;
  /** Whether a frame could be the answer. Absent where none will come. */
  accepts?: (frame: Frame) => boolean;
  /** A `barrier` is a read whose answer cannot be mistaken for any other. */
  kind: "write" | "read" | "barrier";
  label: string;
  /** Asked for by the message, so listed in its result. */
  reported?: boolean;
  resend: boolean;
  /** Silence does not mean that the unit is gone. */
  optional?: boolean;
  /** It is optional, but was answered last time: after silence, whatever it asks about may have started again. */
  wasAnswered?: boolean;
  /** The unit has been seen to obey this kind of write in silence, so it is hardly waited for. */
  mayBeSilent?: boolean;
  /** Time that the unit may need on top of the timeout. */
  extraMs?: number;
  /** The least time before a resend. */
  resendAfterMs?: number;
  /** Carries a password. */
  secret?: boolean;
  /** How many bytes of a secret frame may be shown. */
  headerLength?: number;
  /** The state keys that are in doubt if no answer comes. */
  affects?: readonly string[];
  isRefusal(frame: Frame): boolean;
  /** What a reply that is no refusal says, for the traffic view. */
  decode?(frame: Frame): Values;
}

/**
 * Why a request has no answer. `ambiguous`: one came, but it may belong to an earlier request.
 * `yielded`: the wait was cut short for more urgent work.
 */
export type Miss = "silence" | "ambiguous" | "broken" | "yielded";

export const MOST_BYTES_HEARD = 64;

export interface Outcome {
  reply?: Frame;
  miss?: Miss;
  /** Without a reply: the first bytes that arrived instead. */
  heard: Buffer;
  ms: number;
}
