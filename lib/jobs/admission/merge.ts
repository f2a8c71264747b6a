// A newer message may take the place of a waiting one: levels are merged, and a scene replaces one that it covers.
import { isOnlyLevels, mergeLevels, paramInForce, shapeOf } from "../../commands/levels";
import { covers } from "../../commands/look";
import { commandsOf } from "../../devices/steps";
import { needsPresent } from "../../values/relative";
import type { UnitWork } from "../context";
import { Message, type MessageOptions, Turn } from "../message";
import type { Work } from "../work";

const mayBeRefused = ({ context, work }: UnitWork): boolean =>
  commandsOf(context.unit.model.commands, work.values).some((command) => command.refusable);

/** The waiting message that this share makes pointless, unless something whose order matters stands after it. */
export function replacedBy({ context, work }: UnitWork): Message | undefined {
  const { model, known, address } = context.unit;
  const isLevels = (each: Work): boolean =>
    (each.kind === "command" || each.kind === "rampStep") && isOnlyLevels(model, each.values, known.values);
  if (work.kind !== "scene" && !isLevels(work)) return undefined;
  // Behind a fade to black, a refusal comes too late for the older scene to step in.
  if (work.values.transition && mayBeRefused({ context, work })) return undefined;
  for (const turn of context.link.queue.commandsFor(address).toReversed()) {
    const older = turn instanceof Turn ? turn.parts.find((part) => part.context === context)?.work : undefined;
    if (!(turn instanceof Turn) || !older) return undefined;
    const { message } = turn;
    if (work.kind === "scene" && (message.replacement || older.kind === "rampStep")) continue;
    if (work.kind === "scene")
      return older.kind === "scene" && turn.lane !== "passing" && covers(model, work.values, older.values)
        ? message
        : undefined;
    if (!isLevels(older)) return undefined;
    if (older.kind === "command" && turn.lane !== "passing" && shapeOf(older.values) === shapeOf(work.values))
      return message;
    if (message.groupRun ?? Object.keys(older.values).some((name) => name in work.values)) return undefined;
  }
  return undefined;
}

function haveSameRanges(works: readonly UnitWork[]): boolean {
  const rangesOf = ({ context: { unit }, work }: UnitWork): string =>
    JSON.stringify(commandsOf(unit.model.commands, work.values).map((each) => paramInForce(each, unit.known.values)));
  return new Set(works.map(rangesOf)).size === 1;
}

/** The waiting message that each of these works would replace, if that is one and the same, and may still be replaced. */
function replaceable(works: readonly UnitWork[], options: MessageOptions): Message | undefined {
  const [older, ...others] = works.map(replacedBy);
  const isSame = older?.parts.length === works.length && others.every((each) => each === older);
  // A group's step is agreed among its units. A sum for each is the same only where their ranges are.
  const isStepOnLevel = needsPresent(works[0]?.work.values) && !needsPresent(older?.parts[0]?.work.values);
  if (isStepOnLevel && !haveSameRanges(works)) return undefined;
  return isSame && !older.isPinned && !older.hasStarted && !older.groupRun === !options.group ? older : undefined;
}

function mergeInto(older: Message, works: readonly UnitWork[], options: MessageOptions): Message {
  const merged = works.map(({ context, work }): UnitWork => {
    const olderValues = older.parts.find((part) => part.context === context)?.work.values ?? {};
    return { context, work: { kind: "command", values: mergeLevels(olderValues, work.values), origin: work } };
  });
  // A step that builds on the older value must not keep that value alive past its expiry.
  const deadline = needsPresent(works[0]?.work.values) ? older.deadline : undefined;
  const message = new Message(merged, { ...options, deadline }).enqueue(older);
  older.supersede();
  return message;
}

/** If the newer scene may be refused, the older one waits behind it, to be played in that case. */
function replaceScene(older: Message, works: readonly UnitWork[], options: MessageOptions): Message {
  const message = new Message(works, options).enqueue(older);
  older.fallbackScene?.supersede();
  if (works.some(mayBeRefused)) {
    [older.replacement, older.fallbackScene, message.fallbackScene] = [message, undefined, older];
    older.enqueue();
  } else older.supersede();
  return message;
}

/** Queues a message in the place of one that it makes pointless, or else at the end. */
export function enqueue(works: readonly UnitWork[], options: MessageOptions): Message {
  const older = replaceable(works, options);
  if (!older) return new Message(works, options).enqueue();
  return works[0]?.work.kind === "scene" ? replaceScene(older, works, options) : mergeInto(older, works, options);
}
