// A message to address 0 is a message to each unit on the line. Its frames carry what is right for all that we know of.
import { blackKeys, blackoutIn, hasOwnBlackout } from "../../commands/blackout";
import { keysChangedBy, overlayKeys } from "../../commands/look";
import type { UnitSession } from "../../exchange/session";
import { Overtaken } from "../../exchange/transaction";
import type { Change } from "../../unit/blackout/blackout";
import type { UnitState } from "../../unit/unit-state";
import type { AskedValues } from "../../values/relative";
import { only, same, type Values } from "../../values/value";
import type { UnitContext } from "../context";
import type { Executed } from "./execution";
import { MoveWriter } from "./move-writer";
import { resolveValues } from "./resolve";

interface Share {
  unit: UnitState;
  change: Change;
}

/** A unit that has never answered may not exist, and has no say. One whose levels are known did, before a deploy. */
function hasSay({ unit: { health, wanted } }: Share): boolean {
  if (health.lastHeard > -Infinity || !wanted.layers.isEmpty) return true;
  return wanted.blackout.isReady && (wanted.isBlack || health.status === "unknown");
}

/** Lifting its blackout to this level does not dim it, as that would early in a fade to black. */
const isLiftedBy = ({ unit }: Share, key: string, level: number): boolean =>
  unit.wanted.isBlack && !(Number(unit.known.values[key]) > level);

/** Some units are to go dark by this level, and those that are `holding` it are black already. */
function mayAllGoToZero(key: string, shares: readonly Share[], holding: readonly Share[]): boolean {
  const others = shares.filter((share) => !holding.includes(share));
  const isAtZero = ({ unit }: Share): boolean => unit.wanted.isBlackToShow && blackKeys(unit.model).includes(key);
  return others.length > 0 && others.every(({ change }) => change.values[key] === 0) && holding.every(isAtZero);
}

/**
 * A value goes to all if each unit is to have it, or has it already. Of different levels the lowest does, unless that
 * would dim a unit for which no level was asked.
 */
function commonValues(asked: Values, own: Change, shares: readonly Share[]): Values {
  const common: Values = {};
  for (const key of new Set(
    [own, ...shares.map(({ change }) => change)].flatMap(({ values }) => Object.keys(values)),
  )) {
    const toWrite = shares.map(({ change }) => change.values[key]);
    const toHave = shares.map(
      ({ unit }, index) => toWrite[index] ?? (unit.known.mayBuildOn(key) ? unit.known.values[key] : undefined),
    );
    const isMeant = key in own.values || toWrite.some((value) => value !== undefined);
    const holding = shares.filter(({ change }) => change.held && key in change.held && !(key in change.values));
    if (holding.length > 0) {
      if (asked[key] === 0 && mayAllGoToZero(key, shares, holding)) common[key] = 0;
      continue;
    }
    // Making sure of one unit's black must not darken the units that we do not know of.
    if (toWrite.includes(0) && own.values[key] !== 0 && shares.some(({ change }) => change.held?.[key])) continue;
    if (isMeant && toHave[0] !== undefined && toHave.every((value) => same(value, toHave[0]))) common[key] = toHave[0];
    else if (toWrite.every((value) => typeof value === "number")) {
      const lowest = Math.min(...toWrite);
      if (key in asked || shares.every((share) => isLiftedBy(share, key, lowest))) common[key] = lowest;
    }
  }
  return common;
}

export async function runBroadcast(context: UnitContext, session: UnitSession, asked: AskedValues): Promise<Executed> {
  const { unit: all, link } = context;
  const { model } = all;
  const { arrival, isUrgent } = session.purpose;
  const values = await resolveValues(context, session, asked);
  const blackoutsDone = async (): Promise<void> => {
    while (!isUrgent && link.queue.urgentWork) await link.queue.urgentWork;
  };
  const overtakenUnits = (): number => link.units().filter(({ wanted }) => wanted.isOvertaken(arrival)).length;
  await blackoutsDone();

  const changeOf = ({ wanted }: UnitState): Change => {
    wanted.adoptFrontPanelChanges();
    return wanted.changeFor(values, !isUrgent && wanted.isOvertaken(arrival) ? arrival : undefined);
  };
  const own = changeOf(all);
  const shares = link.units().flatMap((unit) => (unit === all ? [] : { unit, change: changeOf(unit) }));
  const voters = shares.filter(hasSay);
  const common = voters.length > 0 ? commonValues(values, own, voters) : own.values;
  for (const { unit, change } of shares) unit.wanted.changeStarted(change);
  const overtakenBefore = overtakenUnits();
  // Its values are absolute, so it simply starts again.
  const checkNotOvertaken = async (): Promise<void> => {
    await blackoutsDone();
    if (!isUrgent && overtakenUnits() !== overtakenBefore) throw new Overtaken();
  };
  // If it has to start again, no step of a fade that it has replaced may come in between.
  const endReplacedFades = (): void => {
    const written = Object.keys(session.report.set);
    for (const { unit, change } of shares)
      if (!unit.wanted.isHolding) unit.wanted.underWay.cancel(written.filter((key) => key in change.values));
  };
  await new MoveWriter(context, session).write(common, checkNotOvertaken).finally(endReplacedFades);
  await checkNotOvertaken();

  if (!hasOwnBlackout(model)) session.report.addSet(only(common, [blackoutIn(model).name]));
  all.wanted.messageApplied(own);
  // Closing an overlay takes its input with it.
  const changed = keysChangedBy(model, common);
  const doubted = changed.some((key) => overlayKeys(model).includes(key))
    ? [...changed, ...overlayKeys(model)]
    : changed;
  for (const share of shares) {
    const { unit, change } = share;
    const keys = keysChangedBy(model, change.values);
    unit.known.doubt(doubted);
    unit.known.expect(common);
    // An offline unit is owed already whatever is put back after an outage.
    if (hasSay(share) && unit.health.status !== "offline")
      unit.wanted.leftUnwritten(keys.filter((key) => !same(change.values[key], common[key])));
    unit.wanted.messageApplied(change, keys);
  }
  const { held, heldBy } = voters.find(({ change }) => change.heldBy)?.change ?? voters[0]?.change ?? own;
  return { values, ramps: [], held, heldBy };
}
