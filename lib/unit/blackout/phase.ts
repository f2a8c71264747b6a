// The life of a blackout, as a state machine. It knows nothing of models, lines or clocks.

export type Phase =
  /** No blackout is wanted. The wall may still be dark, since a level of 0 is no blackout. */
  | { name: "lit" }
  /** A blackout was asked for with a transition, and the unit has not been read since that ended. */
  | { name: "fading" }
  | { name: "black" }
  /** Its fade was cut short at this level, by a deploy for example. */
  | { name: "stopped"; level: number };

export type BlackoutEvent =
  /** A message has made the wall black, or has left it so. */
  | { type: "blackApplied"; fades: boolean }
  | { type: "liftApplied" }
  /** The main level of a unit whose black is made of levels, read while nothing of ours moves it. */
  | { type: "levelRead"; level: number }
  /** A unit's own blackout switch. */
  | { type: "switchRead"; isOn: boolean }
  /** The unit has had its look back after an outage. */
  | { type: "restored" };

export const LIT: Phase = { name: "lit" };
export const BLACK: Phase = { name: "black" };
const FADING: Phase = { name: "fading" };

function afterLevelRead(phase: Phase, level: number): Phase {
  if (phase.name === "lit") return phase;
  if (level === 0) return BLACK;
  if (phase.name === "fading") return { name: "stopped", level };
  // A level that we did not leave it at comes from the front panel, which lifts a blackout.
  return phase.name === "stopped" && phase.level === level ? phase : LIT;
}

export function nextPhase(phase: Phase, event: BlackoutEvent): Phase {
  switch (event.type) {
    case "blackApplied":
      if (event.fades) return FADING;
      return phase.name === "lit" ? BLACK : phase;
    case "liftApplied":
      return LIT;
    case "levelRead":
      return afterLevelRead(phase, event.level);
    case "switchRead":
      return event.isOn ? BLACK : LIT;
    case "restored":
      return phase.name === "lit" ? phase : BLACK;
  }
}
