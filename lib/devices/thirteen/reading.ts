// A page's reply does not say which page it is. On a line that others use too, it may be the answer to their read.
import { LedError } from "../../errors";
import type { Reading } from "../../link/other-clients";
import { same, type Values } from "../../values/value";
import type { Session } from "../session";

const TRIES = 4;

export interface PageReader {
  /** The reply's parameters, or undefined for a refusal. */
  read(): Promise<Buffer | undefined>;
  decode(bytes: Buffer): Values;
  /** The state was made from these very bytes. */
  isAsBefore?(bytes: Buffer): boolean;
  /** An exchange whose answer comes after every reply that is still on its way. Not every family has one. */
  barrier?(): Promise<unknown>;
  /** The unit may lack the page, and then no second reply would give another controller's away. */
  mayBeMissing?: boolean;
}

/** Another page's bytes would not happen to spell what we know already. */
function agrees(values: Values, state: Values): boolean {
  const keys = Object.keys(values).filter((key) => values[key] !== undefined);
  const known = keys.filter((key) => state[key] !== undefined);
  return 2 * known.length >= keys.length && known.every((key) => same(values[key], state[key]));
}

/**
 * Reads a page. News is believed only when no second reply follows it or, failing that, when it is read twice.
 * Junk ahead of a reply can make a shifted frame that passes the checksum, so with junk about once is never enough.
 */
export async function readForSure(session: Session, reader: PageReader): Promise<Buffer | undefined> {
  let previous: { bytes: Buffer; reading: Reading } | undefined;
  let repeats = 0;
  for (let tries = 0; tries < TRIES; tries++) {
    const { junkBytes } = session.line;
    const bytes = await reader.read();
    if (!bytes || reader.isAsBefore?.(bytes) || agrees(reader.decode(bytes), session.state)) return bytes;
    const reading = session.line.lastReading;
    repeats = previous && !previous.reading.isContested && previous.bytes.equals(bytes) ? repeats + 1 : 0;
    if (repeats === 0 || session.line.isShared) await reader.barrier?.();
    const isOnceEnough = reader.barrier && !reader.mayBeMissing && !session.line.isShared;
    const repeatsNeeded = session.line.junkBytes !== junkBytes ? 2 : isOnceEnough ? 0 : 1;
    if (!reading.isContested && repeats >= repeatsNeeded) return bytes;
    previous = { bytes, reading };
  }
  throw new LedError(
    "TIMEOUT",
    "The unit's answers could not be told from those to another controller on the same adapter. Close that one, or send absolute values.",
  );
}
