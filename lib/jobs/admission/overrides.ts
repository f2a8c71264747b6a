// An override starts and ends whatever becomes of its message: a unit that cannot be given it now is owed it.
import { asLedError, LedError } from "../../errors";
import type { UnitContext, UnitWork } from "../context";
import { type Message, Turn } from "../message";
import { changeLayers } from "../override";
import type { Result } from "../work";

export const isEmergency = ({ work }: UnitWork): boolean =>
  work.kind === "override" && work.start?.priority === "emergency";

/** An emergency does not wait for its turn. Nor does a unit that is away, or its normal look would be restored first. */
export function changeLayersEarly(unitWork: UnitWork, arrival: number): void {
  const { context, work } = unitWork;
  const isAway = context.unit.wanted.hasBeenAway || !context.isOnline();
  if (work.kind !== "override" || !(isEmergency(unitWork) || isAway)) return;
  // An end would uncover a normal look that earlier messages have yet to change.
  if (!work.start && context.link.queue.commandsFor(context.unit.address).length > 0) return;
  changeLayers(context.unit, work, arrival);
  context.turnEnded(false);
}

function waitingBefore({ link, unit }: UnitContext, arrival: number): Message[] {
  const waiting = link.queue.commandsFor(unit.address).flatMap((job) => (job instanceof Turn ? job.message : []));
  return waiting.filter((message) => message.arrival < arrival);
}

export async function changingLayersAnyway(
  { context, work }: UnitWork,
  arrival: number,
  result: Promise<Result>,
): Promise<Result> {
  try {
    return await result;
  } catch (thrown) {
    if (work.kind !== "override") throw thrown;
    // An end would uncover a normal look that earlier messages have yet to change.
    if (!work.start) await Promise.all(waitingBefore(context, arrival).map(({ released }) => released));
    changeLayers(context.unit, work, arrival);
    context.turnEnded(false);
    const error = asLedError(thrown);
    if (error.code === "REFUSED" || !context.unit.wanted.needsRestore) throw thrown;
    throw new LedError(error.code, `${error.message} The wall will follow as soon as it can.`, error.cause);
  }
}
