import { blackKeys } from "../../commands/blackout";
import { keysChangedBy, lookIn, overlayKeys, shows } from "../../commands/look";
import { only } from "../../values/value";
import { MoveWriter } from "./move-writer";

/**
 * Undoes what a refused message has changed of the picture. What is put back leaves the message's `set`. What was not
 * certain before, or cannot be put back, stays in it with its present value.
 */
export async function putBack({ context, session, before }: MoveWriter): Promise<void> {
  const { model, wanted } = context.unit;
  const set = { ...session.report.set };
  // A wall that was lit must not keep a level of 0 from the blackout. If it was not known, it comes back as for a lift.
  const wasLit = !wanted.isBlack && Number(before[blackKeys(model)[0] ?? ""]) > 0;
  const blackened = wasLit ? blackKeys(model).filter((key) => set[key] === 0) : [];
  const look = wanted.layers.limited({ ...only(wanted.blackout.heldLevels, blackened), ...lookIn(model, before) });
  const isAsBefore = (key: string): boolean => shows(model, session.state, key, look[key] ?? before[key]);
  const overlays = overlayKeys(model);

  // An overlay that has been closed and opened again may have lost its input.
  const touched = [...keysChangedBy(model, set), ...(overlays.some((key) => key in set) ? overlays : [])];
  // An earlier fade to black was going there anyway.
  const isAtEndOfFade = (key: string): boolean =>
    blackKeys(model).includes(key) && set[key] === 0 && wanted.underWay.targets[key] === 0;
  const changed = touched.filter((key) => key in look && !isAsBefore(key) && !isAtEndOfFade(key));
  // An open overlay has to be named for the input under it to change.
  const keys = changed.some((key) => key === "input" || overlays.includes(key)) ? [...changed, ...overlays] : changed;

  // A refusal by silence may have used up the message's time.
  session.renewDeadline();
  // The first refusal is the message's error, whatever becomes of this.
  await new MoveWriter(context, session).write(only(look, keys)).catch(() => undefined);
  const isUndone = (key: string): boolean => !(key in set) || (key in before && isAsBefore(key));
  session.report.withdraw(Object.keys(session.report.set).filter(isUndone));
}
