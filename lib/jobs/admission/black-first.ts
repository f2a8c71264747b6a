// With `holdBlackout`, the black of a message does not queue. The rest of the message keeps its place.
import { blackoutIn, hasOwnBlackout, isHeldBlackout } from "../../commands/blackout";
import type { LedError } from "../../errors";
import { fieldsOf, only, type Values, without } from "../../values/value";
import type { UnitWork } from "../context";
import { Message, type MessageOptions } from "../message";
import type { Part } from "../part";
import type { Result } from "../work";

export const goesBlackFirst = ({ context: { unit }, work }: UnitWork): boolean =>
  isHeldBlackout(unit.model, work.values);

/** Whether anything is left for its place in the queue. */
export const hasRest = (unitWork: UnitWork): boolean =>
  !goesBlackFirst(unitWork) ||
  unitWork.work.kind === "scene" ||
  Object.keys(without(unitWork.work.values, ["transition"])).length > 1;

export function sendBlack(works: readonly UnitWork[], options: MessageOptions & { arrival: number }): Message {
  const black = works.map(({ context, work }): UnitWork => {
    const { model, isBroadcast } = context.unit;
    const values = only(work.values, [blackoutIn(model).name, "transition"]);
    for (const { wanted } of isBroadcast ? context.link.units() : [context.unit])
      wanted.blackoutWentAhead(options.arrival);
    // The transition belongs to the blackout, and not to the levels that are held behind it.
    if (!hasOwnBlackout(model)) work.values = without(work.values, ["transition"]);
    return { context, work: { kind: "command", values } };
  });
  const message = new Message(black, { ...options, lane: "blackout" }).enqueue();
  for (const [index, { context, result }] of message.parts.entries())
    if (hasRest(works[index] as UnitWork))
      result.catch((error: LedError) => context.missed?.blackFailed(error, options.arrival));
  return message;
}

/**
 * One result for the black and the rest of a message. The rest has the blackout too, so its failure is the one that
 * counts.
 */
export async function joined(black: Part, rest: Promise<Result>): Promise<Result> {
  const wasBlack = black.context.unit.wanted.isHolding;
  const [first, second] = await Promise.allSettled([black.result, rest]);
  const { set = {}, frames = [] } = first.status === "fulfilled" ? first.value : {};
  if (second.status === "rejected") {
    const error = second.reason as LedError;
    if (first.status === "fulfilled") error.message += " The blackout holds.";
    const cause = fieldsOf(error.cause as Values);
    cause.set = { ...set, ...fieldsOf(cause.set) };
    throw error;
  }
  const { value } = second;
  const changed = value.changed && [...new Set([...(wasBlack ? [] : Object.keys(set)), ...value.changed])];
  return { ...value, set: { ...set, ...value.set }, ...(changed && { changed }), frames: [...frames, ...value.frames] };
}
