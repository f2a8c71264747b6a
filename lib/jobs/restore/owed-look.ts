// One attempt to give a unit what it is owed.
import { blackKeys, isDarkIn } from "../../commands/blackout";
import { keysChangedBy, routingKeys } from "../../commands/look";
import type { Model } from "../../devices/device";
import { commandsOf } from "../../devices/steps";
import type { UnitSession } from "../../exchange/session";
import { Requeue } from "../../exchange/transaction";
import type { UnitState } from "../../unit/unit-state";
import { only, type Values, without } from "../../values/value";
import { keysToLeave } from "./keep";
import type { LookWriter } from "./look-writer";

/** Whether a running ramp would move a level that is owed. */
export function isRampInTheWay({ wanted: { owed, underWay } }: UnitState): boolean {
  if (!underWay.hasRamps || !owed) return false;
  return owed.keys === "all" || owed.keys.some((key) => key in underWay.targets);
}

/** Reads the unit, and writes what differs from `look`. */
export async function writeOwedLook(
  unit: UnitState,
  session: UnitSession,
  writer: LookWriter,
  look: Values,
): Promise<void> {
  const { model, wanted } = unit;
  const { owed } = wanted;
  if (isDarkIn(model, look)) await writer.write(session, only(look, blackKeys(model)));
  await session.read(keysChangedBy(model, look));
  if (!owed || wanted.owed !== owed) throw new Requeue(0);

  const mayHaveRestarted = owed.cause !== "unwritten";
  for (const { name, holdsFrame } of mayHaveRestarted ? commandsOf(model.commands, look) : [])
    if (holdsFrame && look[name] && !session.state[name])
      writer.givenUp.set(name, session.hasRead(name) ? "its frame is gone" : "its frame may be gone");
  await writer.write(session, without(look, mayHaveRestarted ? keysToLeave(model, session, look, owed.lastShown) : []));
  if (setsRouting(model, look)) await writePreview(unit, session, writer);
}

/** A switch leaves TAKE mode. */
export const setsRouting = (model: Model, look: Values): boolean => routingKeys(model).some((key) => key in look);

export async function writePreview({ wanted }: UnitState, session: UnitSession, writer: LookWriter): Promise<void> {
  const preview = wanted.previewToShow;
  if (Object.keys(preview).length === 0) return;
  await session.read(Object.keys(preview));
  await writer.write(session, preview);
}
