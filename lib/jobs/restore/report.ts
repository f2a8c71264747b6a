// The one line in the log for a look that has been put back. It says "restored" only of what was seen to take.
import type { OwedCause } from "../../unit/owed";

export interface Restored {
  cause: OwedCause;
  /** Without `restore`, only what is held comes back. */
  isWholeLook: boolean;
  isBlack: boolean;
  /** The keys that were written, and whether the unit was seen to take each. */
  written: ReadonlyMap<string, boolean>;
  /** The keys that were left out, each with the reason. */
  givenUp: ReadonlyMap<string, string>;
}

const OPENINGS: Readonly<Record<OwedCause, string>> = {
  outage: "Back online",
  gap: "It has changed while it could not be read",
  cabinets: "Cabinets have started again",
  unwritten: "",
};

export function lineFor({ cause, isWholeLook, isBlack, written, givenUp }: Restored): string | undefined {
  const keysThat = (isSeen: boolean): string =>
    [...written].flatMap(([key, seen]) => (seen === isSeen && !givenUp.has(key) ? key : [])).join(", ");
  const [seen, unseen] = [keysThat(true), keysThat(false)];
  const left = [...givenUp].map(([key, reason]) => `${key} (${reason})`).join(", ");
  const notRestored = left && ` Not restored: ${left}.`;
  if (cause === "unwritten" || !isWholeLook) {
    if (cause === "unwritten" || !isBlack || written.size === 0) return notRestored.trim() || undefined;
    return `Its blackout had not been lifted, so ${unseen ? "black has been sent again" : "it is black again"}.`;
  }
  const isAsItWas = written.size === 0 && !left;
  if (isAsItWas && cause !== "outage") return undefined;
  const restored = seen ? `, and ${cause === "cabinets" ? "their" : "its"} look is restored: ${seen}` : "";
  const sent = unseen && ` Sent again, but not seen to take: ${unseen}.`;
  return `${OPENINGS[cause]}${restored}${isAsItWas ? ", with its look as it was" : ""}.${sent}${notRestored}`;
}
