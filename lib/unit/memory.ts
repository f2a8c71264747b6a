import type { AskedValues } from "../values/relative";
import type { Values } from "../values/value";

/** What is remembered of a unit across a deploy, though not across a restart. */
export class UnitMemory {
  /** The levels that a blackout is made of, as they were while the wall was last lit. */
  litLevels: Values = {};
  /** A blackout was asked for and has not been lifted, so `litLevels` stands still. */
  isBlackedOut = false;
  /** The scene last recalled, and what the state has to say for it to be showing. */
  scene: { name: string; shows: Values } | undefined;
  /** For `restore`: what the unit last showed, and what it has missed since. */
  look: AskedValues = {};
  /** It has been offline, and has not had its look back yet. */
  isLookDue = false;
  /** The last scene that it has missed. */
  missedScene: { name: string; values: AskedValues } | undefined;
}
