// Why a message that is next in its unit's queue may still have to wait. These are questions, and change nothing.
import { blackoutIn, mayLight } from "../commands/blackout";
import {
  type Fade,
  isBeingRestored,
  isSlowToRestore,
  type UnitContext,
  unitsReachedBy,
  type UnitWork,
} from "./context";

export type WaitReason =
  /** It is an older scene, and is played only if the scene that replaces it is refused. */
  | "newerScene"
  /** It is one unit's share of a group's message, and the other units have not taken theirs yet. */
  | "restOfGroup"
  /** The unit gets its look back first. */
  | "restoring"
  /** An earlier message has missed the unit, and is not in its look yet. */
  | "missedMessage"
  /** Its picture must not show in a fade to black. */
  | "fadeToBlack";

export const goesBlack = ({ context, work }: UnitWork): boolean =>
  work.values[blackoutIn(context.unit.model).name] === true;

/** The units whose fade to black has to end first. */
export function fadingBefore({ context, work }: UnitWork): UnitContext[] {
  if (work.kind === "read") return [];
  const turnsRound = ({ isBare }: Fade): boolean => isBare && mayLight(context.unit.model, work.values);
  return unitsReachedBy(context).filter(({ fade }) => fade && !turnsRound(fade));
}

export function waitReasonOfUnit(unitWork: UnitWork): WaitReason | undefined {
  const { context, work } = unitWork;
  // While the unit has not been heard, the message itself finds out whether it is back.
  if (isBeingRestored(context) && context.isOnline()) return "restoring";
  if (context.missed?.hasOneBefore(work)) return "missedMessage";
  return fadingBefore(unitWork).length > 0 ? "fadeToBlack" : undefined;
}

export function waitReasonOfMember(unitWork: UnitWork): WaitReason | undefined {
  const goesOnWithoutIt = goesBlack(unitWork) || isSlowToRestore(unitWork.context);
  if (isBeingRestored(unitWork.context) && !goesOnWithoutIt) return "restoring";
  return fadingBefore(unitWork).length > 0 ? "fadeToBlack" : undefined;
}
