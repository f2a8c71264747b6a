// How a message enters the queue, for a unit and a group alike: refused, merged with a waiting one, or added.
import { blackoutIn } from "../commands/blackout";
import { isOnlyLevels, mergeLevels, shapeOf } from "../commands/levels";
import { covers } from "../commands/look";
import { commandsOf } from "../devices/steps";
import { asLedError, closed, invalid, LedError, NotSentError, notSent, refused, stillStarting } from "../errors";
import { isBackground, MOST_WAITING } from "../link/queue";
import type { UnitState } from "../unit/unit-state";
import { needsPresent } from "../values/relative";
import { goesBlackFirst, hasRest, joined, sendBlack } from "./black-first";
import { isBeingRestored, isSlowToRestore, type UnitContext, type UnitWork } from "./context";
import { Entrance } from "./entrance";
import { Message, type MessageOptions, Turn } from "./message";
import type { Part } from "./part";
import { dependsOnUnit } from "./execution/resolve";
import type { PendingWork } from "./pending-work";
import type { Result, Work } from "./work";

/** What the shares of one message have in common. */
interface Envelope {
  pendingWork: PendingWork;
  arrival: number;
  group: { broadcast: boolean } | undefined;
}

function checkOneWay({ model, isBroadcast }: UnitState, { kind, values }: Work): void {
  const needy = commandsOf(model.commands, values).find(
    (command) =>
      command.kind === "query" ||
      (isBroadcast && command.name === "transition") ||
      dependsOnUnit(command, values[command.name]),
  );
  if (!needy && kind !== "capture") return;
  const remedy = isBroadcast
    ? "address 0 gets none. Use one unit's address, or whole, absolute values."
    : 'the processor\'s replies are set to "none". Send whole, absolute values.';
  throw invalid(`${needy?.name ?? kind}: this needs an answer, and ${remedy}`);
}

function wouldLiftHold({ context: { unit, link }, work: { values } }: UnitWork): boolean {
  const { name, levels } = blackoutIn(unit.model);
  const isLevel = !(name in values) && levels.some((level) => values[level]);
  return isLevel && !unit.wanted.isHolding && link.units().some(({ wanted }) => wanted.isHolding);
}

/** Why a unit cannot be given its share, if so. A group does not wait for one that is known to be out of reach. */
function obstacleTo({ context, work }: UnitWork, pendingWork: PendingWork, isInGroup: boolean): LedError | undefined {
  const { unit, link } = context;
  const { fault } = link.connection;
  if (pendingWork.isClosed || !link.isRunning()) return closed();
  if (fault?.kind === "shared") return invalid(fault.message);
  const isAway = fault !== undefined || (unit.health.status === "offline" && !unit.health.mayIgnoreReads);
  const isOwedLook =
    work.kind === "capture" && unit.wanted.needsRestore && unit.wanted.keepsLook && !context.isOnline();
  const isNext = (): boolean => link.queue.jobs.every((job) => isBackground(job) || job.address !== unit.address);
  if ((isInGroup && isAway) || (isOwedLook && isNext()))
    return new LedError("OFFLINE", `Not sent: ${fault?.message ?? "the unit is offline."}`);
  if (unit.isBroadcast && wouldLiftHold({ context, work }))
    return refused(
      "A level for address 0 would light a unit whose blackout is held. Lift that first, or use a led-group.",
    );
  try {
    if (unit.isOneWay && !isInGroup) checkOneWay(unit, work);
  } catch (error) {
    return asLedError(error);
  }
}

/** The limit is for each unit, so that a dead one cannot fill the queue for its neighbours. */
function overload({ unit, link }: UnitContext): LedError | undefined {
  if (link.queue.length < MOST_WAITING) return undefined;
  const own = link.queue.commandsFor(unit.address).filter((job) => job.members ?? job.address === unit.address);
  const text = `Not sent: ${MOST_WAITING} messages already wait for this unit. Send fewer, or check that it is online.`;
  return own.length < MOST_WAITING ? undefined : new LedError("OVERLOAD", text);
}

const mayBeRefused = ({ context, work }: UnitWork): boolean =>
  commandsOf(context.unit.model.commands, work.values).some((command) => command.refusable);

/** The waiting message that this share makes pointless, unless something whose order matters stands after it. */
function replacedBy({ context, work }: UnitWork): Message | undefined {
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

function enqueue(works: readonly UnitWork[], options: Message["options"]): Message {
  const [older, ...others] = works.map(replacedBy);
  const isSame = older?.parts.length === works.length && others.every((each) => each === older);
  if (!older || !isSame || older.isPinned || older.hasStarted || !older.groupRun !== !options.group)
    return new Message(works, options).enqueue();

  const olderValues = (context: UnitContext): Work["values"] =>
    older.parts.find((part) => part.context === context)?.work.values ?? {};
  const isScene = works[0]?.work.kind === "scene";
  // A step that builds on the older value must not keep that value alive past its expiry.
  const deadline = !isScene && needsPresent(works[0]?.work.values) ? older.deadline : undefined;
  const merge = ({ context, work }: UnitWork): UnitWork => ({
    context,
    work: { kind: "command", values: mergeLevels(olderValues(context), work.values), origin: work },
  });
  const message = new Message(isScene ? works : works.map(merge), { ...options, deadline }).enqueue(older);
  older.fallbackScene?.supersede();
  if (!isScene || !works.some(mayBeRefused)) older.supersede();
  else [older.replacement, older.fallbackScene, message.fallbackScene] = [message, undefined, older];
  if (older.replacement) older.enqueue();
  return message;
}

function obstaclesTo(works: readonly UnitWork[], { pendingWork, group }: Envelope): (LedError | undefined)[] {
  return works.map((unitWork) => {
    const isLeftOut = group && !goesBlackFirst(unitWork) && isSlowToRestore(unitWork.context);
    const full = overload(unitWork.context);
    return (
      obstacleTo(unitWork, pendingWork, group !== undefined) ??
      (isLeftOut ? stillStarting() : undefined) ??
      (full && hasRest(unitWork) && !replacedBy(unitWork) ? full : undefined)
    );
  });
}

function optionsFor(envelope: Envelope, away: readonly UnitWork[]): MessageOptions & { arrival: number } {
  return { ...envelope, group: envelope.group && { ...envelope.group, away } };
}

/** Sends the held blackout in a message, if it has one. That waits for nothing. */
function sendHeldBlackout(works: readonly UnitWork[], envelope: Envelope): Message | undefined {
  if (!works.some(goesBlackFirst)) return undefined;
  const errors = obstaclesTo(works, envelope);
  const first = works.filter((unitWork, index) => !errors[index] && goesBlackFirst(unitWork));
  const away = works.filter((_, index) => errors[index]);
  return first.length > 0 ? sendBlack(first, optionsFor(envelope, away)) : undefined;
}

/** A group does not wait for a member that is being restored. That gets its share afterwards, if the others took it. */
function queueAfterGroup(unitWork: UnitWork, { pendingWork, arrival }: Envelope, others: Message | undefined): Part {
  const message = new Message([unitWork], { pendingWork, arrival });
  const part = message.parts[0] as Part;
  message.waitsForGroup = others !== undefined;
  void others?.released.then(() => {
    if (others.isRefused) part.fail(notSent("REFUSED"));
    message.waitsForGroup = false;
  });
  message.enqueue();
  return part;
}

/** Queues all of a message but the `black` that has gone ahead. Gives each share's end. */
function queueRest(works: readonly UnitWork[], envelope: Envelope, black: Message | undefined): Promise<Result>[] {
  const blackPartOf = (unitWork: UnitWork): Part | undefined =>
    black?.parts.find(({ context }) => context === unitWork.context);
  const isDone = (unitWork: UnitWork): boolean => blackPartOf(unitWork) !== undefined && !hasRest(unitWork);
  const errors = obstaclesTo(works, envelope).map((error, index) =>
    isDone(works[index] as UnitWork) ? undefined : error,
  );
  const reached = works.filter((_, index) => !errors[index]);
  const late = reached.filter((unitWork) => !isDone(unitWork) && isBeingRestored(unitWork.context));
  const here = late.length < reached.length ? reached.filter((unitWork) => !late.includes(unitWork)) : reached;
  const away = works.filter((unitWork) => !here.includes(unitWork));
  for (const { context } of away)
    for (const turn of context.link.queue.commandsFor(context.unit.address))
      if (turn instanceof Turn) turn.message.isPinned ||= envelope.group !== undefined;
  const rest = here.every(isDone) ? undefined : enqueue(here, optionsFor(envelope, away));
  const fail = async (error: LedError): Promise<Result> => {
    const message = rest ?? black;
    await message?.released;
    // What the others would not take must not reach this one later.
    throw message?.isRefused ? new NotSentError(error.code, error.message) : error;
  };
  const endOf = (unitWork: UnitWork): Promise<Result> => {
    const blackPart = blackPartOf(unitWork);
    const restPart = here.includes(unitWork)
      ? rest?.parts[here.indexOf(unitWork)]
      : queueAfterGroup(unitWork, envelope, rest);
    return blackPart && restPart ? joined(blackPart, restPart.result) : ((restPart ?? blackPart) as Part).result;
  };
  return works.map((unitWork, index) => {
    const [error, { pendingWork, arrival }] = [errors[index], envelope];
    const result = error ? fail(error) : endOf(unitWork);
    return (
      unitWork.context.missed?.track(unitWork.work, result, pendingWork, { arrival, isUnsent: error !== undefined }) ??
      result
    );
  });
}

/** The one way into the queue. Gives each share's end. With `group`, the picture changes on all the units at once. */
export function admit(
  works: readonly UnitWork[],
  pendingWork: PendingWork,
  group?: { broadcast: boolean },
): Promise<Result>[] {
  const entrances = works.map(({ context }) => context.entrance);
  const envelope = { pendingWork, group, arrival: Entrance.arrivalAt(entrances) };
  const black = sendHeldBlackout(works, envelope);
  const enter = (): Promise<Result>[] => queueRest(works, envelope, black);
  if (!Entrance.isBlocked(entrances)) return enter();

  // The blackout may fail before the rest has entered and looks at its result.
  for (const { result } of black?.parts ?? []) result.catch(() => undefined);
  const entered = Entrance.wait(entrances, undefined, enter);
  return works.map(async (_, index) => (await entered)[index] as Promise<Result>);
}
