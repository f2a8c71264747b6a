// How a message enters the queue, for a unit and a group alike.
import { type LedError, NotSentError, notSent } from "../../errors";
import { isBeingRestored, unitsReachedBy, type UnitWork } from "../context";
import { Entrance } from "../entrance";
import { Message, type MessageOptions, Turn } from "../message";
import type { Part } from "../part";
import type { PendingWork } from "../pending-work";
import type { Result } from "../work";
import { goesBlackFirst, hasRest, joined, sendBlack } from "./black-first";
import { enqueue } from "./merge";
import { obstaclesTo, obstacleTo } from "./obstacles";
import { changeLayersEarly, changingLayersAnyway, isEmergency } from "./overrides";

/** What the shares of one message have in common. */
interface Envelope {
  pendingWork: PendingWork;
  arrival: number;
  group: { broadcast: boolean } | undefined;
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

/** An emergency waits for nothing, like a held blackout. */
function sendEmergency(works: readonly UnitWork[], envelope: Envelope): Promise<Result>[] {
  const errors = works.map((unitWork) => obstacleTo(unitWork, envelope.pendingWork, envelope.group !== undefined));
  const here = works.filter((_, index) => !errors[index]);
  const away = works.filter((_, index) => errors[index]);
  const message =
    here.length > 0 ? new Message(here, { ...optionsFor(envelope, away), lane: "blackout" }).enqueue() : undefined;
  return works.map(
    (unitWork, index) => message?.parts[here.indexOf(unitWork)]?.result ?? Promise.reject(errors[index] as LedError),
  );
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
    // A broadcast that cannot be sent is missed by every unit on the line.
    const tracked = unitsReachedBy(unitWork.context).flatMap(
      ({ missed }) =>
        missed?.track(unitWork.work, result, pendingWork, { arrival, isUnsent: error !== undefined }) ?? [],
    );
    for (const other of tracked.slice(1)) other.catch(() => undefined);
    return tracked[0] ?? result;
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
  for (const unitWork of works) {
    const { connection, loans } = unitWork.context.link;
    if (unitWork.work.kind !== "read") connection.takePortBack();
    for (const loan of loans) loan.messageCame(unitWork);
  }
  if (works[0]?.work.kind !== "override") return admitInOrder(works, envelope);
  for (const unitWork of works) changeLayersEarly(unitWork, envelope.arrival);
  const results = works.some(isEmergency) ? sendEmergency(works, envelope) : admitInOrder(works, envelope);
  return results.map((result, index) => changingLayersAnyway(works[index] as UnitWork, envelope.arrival, result));
}

function admitInOrder(works: readonly UnitWork[], envelope: Envelope): Promise<Result>[] {
  const entrances = works.map(({ context }) => context.entrance);
  const black = sendHeldBlackout(works, envelope);
  const enter = (): Promise<Result>[] => queueRest(works, envelope, black);
  if (!Entrance.isBlocked(entrances)) return enter();

  // The blackout may fail before the rest has entered and looks at its result.
  for (const { result } of black?.parts ?? []) result.catch(() => undefined);
  const entered = Entrance.wait(entrances, undefined, enter);
  return works.map(async (_, index) => (await entered)[index] as Promise<Result>);
}
