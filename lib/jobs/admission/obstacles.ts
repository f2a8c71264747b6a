// Why a message may not be queued for a unit at all.
import { blackoutIn } from "../../commands/blackout";
import { commandsOf } from "../../devices/steps";
import { asLedError, closed, invalid, LedError, refused, stillStarting } from "../../errors";
import { isBackground, MOST_WAITING } from "../../link/queue";
import type { UnitState } from "../../unit/unit-state";
import { isSlowToRestore, type UnitContext, type UnitWork } from "../context";
import { dependsOnUnit } from "../execution/resolve";
import type { PendingWork } from "../pending-work";
import type { Work } from "../work";
import { goesBlackFirst, hasRest } from "./black-first";
import { replacedBy } from "./merge";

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
export function obstacleTo(
  { context, work }: UnitWork,
  pendingWork: PendingWork,
  isInGroup: boolean,
): LedError | undefined {
  const { unit, link } = context;
  const { fault, isTakingPortBack } = link.connection;
  if (pendingWork.isClosed || !link.isRunning()) return closed();
  if (fault?.kind === "shared") return invalid(fault.message);
  const isSilent = unit.health.status === "offline" && !unit.health.mayIgnoreReads;
  const isAway = !isTakingPortBack && (fault !== undefined || isSilent);
  const isOwedLook =
    work.kind === "capture" && unit.wanted.needsRestore && unit.wanted.restoresLook && !context.isOnline();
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

/** For each unit, the error that ends its share of the message now, if any. */
export function obstaclesTo(
  works: readonly UnitWork[],
  { pendingWork, group }: { pendingWork: PendingWork; group?: object },
): (LedError | undefined)[] {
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
