// How a message enters the queue, for a unit and a group alike: refused, merged with a waiting one, or added.
import { blackoutIn } from "../commands/blackout";
import { isOnlyLevels, mergeLevels, shapeOf } from "../commands/levels";
import { covers } from "../commands/look";
import { commandsOf } from "../devices/steps";
import { asLedError, closed, invalid, LedError, NotSentError, notSent, refused, stillStarting } from "../errors";
import { MOST_WAITING } from "../link/queue";
import type { UnitState } from "../unit/unit-state";
import { needsPresent } from "../values/relative";
import { goesBlackFirst, hasRest, joined, sendBlack } from "./black-first";
import { isBeingRestored, isSlowToRestore, type UnitContext } from "./context";
import { Entrance } from "./entrance";
import { Message, type MessageOptions, type Share, Turn } from "./message";
import type { Part } from "./part";
import { dependsOnUnit } from "./resolve";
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

function wouldLiftHold({ context: { unit, link }, work: { values } }: Share): boolean {
  const { name, levels } = blackoutIn(unit.model);
  const isLevel = !(name in values) && levels.some((level) => values[level]);
  return isLevel && !unit.wanted.isHolding && link.units().some(({ wanted }) => wanted.isHolding);
}

/** Why a unit cannot be given its share, if so. A group does not wait for one that is known to be out of reach. */
function obstacleTo({ context, work }: Share, pendingWork: PendingWork, isInGroup: boolean): LedError | undefined {
  const { unit, link } = context;
  const { fault } = link.connection;
  if (pendingWork.isClosed || !link.isRunning()) return closed();
  if (fault?.kind === "shared") return invalid(fault.message);
  const isAway = fault !== undefined || (unit.health.status === "offline" && !unit.health.mayIgnoreReads);
  const isOwedLook =
    work.kind === "capture" && unit.wanted.data.needsRestore && unit.wanted.keepsLook && !context.isOnline();
  const isNext = (): boolean => link.queue.jobs.every((job) => job.background || job.address !== unit.address);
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

const mayBeRefused = ({ context, work }: Share): boolean =>
  commandsOf(context.unit.model.commands, work.values).some((command) => command.refusable);

/** The waiting message that this share makes pointless, unless something whose order matters stands after it. */
function replacedBy({ context, work }: Share): Message | undefined {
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
      return older.kind === "scene" && !turn.passes && covers(model, work.values, older.values) ? message : undefined;
    if (!isLevels(older)) return undefined;
    if (older.kind === "command" && !turn.passes && shapeOf(older.values) === shapeOf(work.values)) return message;
    if (message.together ?? Object.keys(older.values).some((name) => name in work.values)) return undefined;
  }
  return undefined;
}

function enqueue(shares: readonly Share[], options: Message["options"]): Message {
  const [older, ...others] = shares.map(replacedBy);
  const isSame = older?.parts.length === shares.length && others.every((each) => each === older);
  if (!older || !isSame || older.isPinned || older.hasStarted || !older.together !== !options.group)
    return new Message(shares, options).enqueue();

  const olderValues = (context: UnitContext): Work["values"] =>
    older.parts.find((part) => part.context === context)?.work.values ?? {};
  const isScene = shares[0]?.work.kind === "scene";
  // A step that builds on the older value must not keep that value alive past its expiry.
  const deadline = !isScene && needsPresent(shares[0]?.work.values) ? older.deadline : undefined;
  const merge = ({ context, work }: Share): Share => ({
    context,
    work: { kind: "command", values: mergeLevels(olderValues(context), work.values), origin: work },
  });
  const message = new Message(isScene ? shares : shares.map(merge), { ...options, deadline }).enqueue(older);
  older.understudy?.supersede();
  if (!isScene || !shares.some(mayBeRefused)) older.supersede();
  else [older.replacement, older.understudy, message.understudy] = [message, undefined, older];
  if (older.replacement) older.enqueue();
  return message;
}

function obstaclesTo(shares: readonly Share[], { pendingWork, group }: Envelope): (LedError | undefined)[] {
  return shares.map((share) => {
    const isLeftOut = group && !goesBlackFirst(share) && isSlowToRestore(share.context);
    const full = overload(share.context);
    return (
      obstacleTo(share, pendingWork, group !== undefined) ??
      (isLeftOut ? stillStarting() : undefined) ??
      (full && hasRest(share) && !replacedBy(share) ? full : undefined)
    );
  });
}

function optionsFor(envelope: Envelope, away: readonly Share[]): MessageOptions & { arrival: number } {
  return { ...envelope, group: envelope.group && { ...envelope.group, away } };
}

/** Sends the held blackout in a message, if it has one. That waits for nothing. */
function sendHeldBlackout(shares: readonly Share[], envelope: Envelope): Message | undefined {
  if (!shares.some(goesBlackFirst)) return undefined;
  const errors = obstaclesTo(shares, envelope);
  const first = shares.filter((share, index) => !errors[index] && goesBlackFirst(share));
  const away = shares.filter((_, index) => errors[index]);
  return first.length > 0 ? sendBlack(first, optionsFor(envelope, away)) : undefined;
}

/** A group does not wait for a member that is being restored. That gets its share afterwards, if the others took it. */
function queueAfterGroup(share: Share, { pendingWork, arrival }: Envelope, others: Message | undefined): Part {
  const message = new Message([share], { pendingWork, arrival });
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
function queueRest(shares: readonly Share[], envelope: Envelope, black: Message | undefined): Promise<Result>[] {
  const blackPartOf = (share: Share): Part | undefined => black?.parts.find(({ context }) => context === share.context);
  const isDone = (share: Share): boolean => blackPartOf(share) !== undefined && !hasRest(share);
  const errors = obstaclesTo(shares, envelope).map((error, index) =>
    isDone(shares[index] as Share) ? undefined : error,
  );
  const reached = shares.filter((_, index) => !errors[index]);
  const late = reached.filter((share) => !isDone(share) && isBeingRestored(share.context));
  const here = late.length < reached.length ? reached.filter((share) => !late.includes(share)) : reached;
  const away = shares.filter((share) => !here.includes(share));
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
  const endOf = (share: Share): Promise<Result> => {
    const blackPart = blackPartOf(share);
    const restPart = here.includes(share) ? rest?.parts[here.indexOf(share)] : queueAfterGroup(share, envelope, rest);
    return blackPart && restPart ? joined(blackPart, restPart.result) : ((restPart ?? blackPart) as Part).result;
  };
  return shares.map((share, index) => {
    const [error, { pendingWork, arrival }] = [errors[index], envelope];
    const result = error ? fail(error) : endOf(share);
    return (
      share.context.missed?.track(share.work, result, pendingWork, { arrival, isUnsent: error !== undefined }) ?? result
    );
  });
}

/** The one way into the queue. Gives each share's end. With `group`, the picture changes on all the units at once. */
export function admit(
  shares: readonly Share[],
  pendingWork: PendingWork,
  group?: { broadcast: boolean },
): Promise<Result>[] {
  const entrances = shares.map(({ context }) => context.entrance);
  const envelope = { pendingWork, group, arrival: Entrance.arrivalAt(entrances) };
  const black = sendHeldBlackout(shares, envelope);
  const enter = (): Promise<Result>[] => queueRest(shares, envelope, black);
  if (!Entrance.isBlocked(entrances)) return enter();

  // The blackout may fail before the rest has entered and looks at its result.
  for (const { result } of black?.parts ?? []) result.catch(() => undefined);
  const entered = Entrance.wait(entrances, undefined, enter);
  return shares.map(async (_, index) => (await entered)[index] as Promise<Result>);
}
