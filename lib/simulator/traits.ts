import { xor } from "../protocol/frame";
import type { Answer } from "./answer";

/** The ways in which a unit may differ from the first reading of its document. None is set by default. */
export interface Traits {
  /** The commands, or registers, that it obeys without an answer. */
  silent?: readonly number[] | "all";
  /** The commands, or registers, that it acknowledges and does not obey. */
  ignored?: readonly number[];
  /** How many ms it works on a command before it answers. */
  slow?: Readonly<Record<number, number>>;
  /** It refuses writes for this long after each one. */
  busyMs?: number;
  /** It is still starting, and refuses writes until this time on the `performance.now()` clock. */
  refusesWritesUntil?: number;
  /** The same for its status pages. */
  refusesReadsUntil?: number;
  /** LVP615: its status shows a switch only this long after the acknowledgement. */
  statusLagMs?: number;
  /** The status pages, or registers, whose reads it never answers. */
  deadPages?: readonly number[];
  /** The only checksum that it takes. */
  checksum?: "xor" | "fixed";
  /** LVP615: page 00 codes the inputs as page 05 does. */
  usesAudioCodes?: boolean;
  /** LVP615: the text key is read in the order in which it is written. */
  readsKeyAsWritten?: boolean;
  /** OVP: it takes only frames with the sequence number 0. */
  needsSequenceZero?: boolean;
  /** OVP: any write ends the user mode, not only one of what a mode stores. */
  leavesModeOnAnyWrite?: boolean;
  /** OVP: saving or clearing takes the whole bitmap as given, and so changes other modes. */
  overwritesBitmap?: boolean;
}

/** The answer to a write, as a unit with these traits gives it. */
export function withTraits({ silent, slow }: Traits, operation: number, { reply, delayMs = 0 }: Answer): Answer {
  const isSilent = silent === "all" || silent?.includes(operation);
  return isSilent ? {} : { reply, delayMs: delayMs + (slow?.[operation] ?? 0) };
}

export const isBefore = (time: number | undefined): boolean => time !== undefined && performance.now() < time;

export function takesChecksum({ checksum }: Traits, wire: Buffer): boolean {
  if (checksum === undefined) return true;
  return checksum === "fixed" ? wire.at(-1) === wire[0] : xor(wire) === 0;
}
