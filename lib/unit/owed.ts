import type { Values } from "../values/value";

/** More than a unit is likely to refuse in a row. */
const EARLIER_LOOKS = 8;

export type OwedCause =
  /** The unit was offline. */
  | "outage"
  /** It shows something else after a short time out of our sight. */
  | "gap"
  /** Some of its cabinets have started again. */
  | "cabinets"
  /** Something that we had begun or accepted has not been written. */
  | "unwritten";

/** What a unit has not been given yet. It is never changed in place, so a writer can tell that it has changed. */
export interface Owed {
  readonly keys: readonly string[] | "all";
  readonly cause: OwedCause;
  /** The look as the unit last showed it. */
  readonly lastShown: Values;
  /** The look before each message that it has missed since, newest first. */
  readonly earlier: readonly Values[];
}

const CAUSES_BY_WEIGHT: readonly OwedCause[] = ["outage", "gap", "cabinets", "unwritten"];

/** `look` is the look as it stands before whatever is owed now. */
export function owingMore(owed: Owed | undefined, keys: Owed["keys"], cause: OwedCause, look: Values): Owed {
  if (!owed) return { keys, cause, lastShown: look, earlier: [] };
  return {
    keys: keys === "all" || owed.keys === "all" ? "all" : [...new Set([...owed.keys, ...keys])],
    cause: CAUSES_BY_WEIGHT.find((each) => each === cause || each === owed.cause) ?? cause,
    lastShown: owed.lastShown,
    earlier: owed.earlier[0] === look ? owed.earlier : [look, ...owed.earlier].slice(0, EARLIER_LOOKS),
  };
}
