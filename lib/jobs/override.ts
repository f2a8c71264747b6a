// An override's start or end on one unit. The layers change first, and then the unit gets what that makes it owed.
import { absoluteLook, alsoSet, routingKeys } from "../commands/look";
import { commandsOf } from "../devices/steps";
import { LedError } from "../errors";
import type { UnitSession } from "../exchange/session";
import type { UnitState } from "../unit/unit-state";
import { changedKeys, only, type Values } from "../values/value";
import type { UnitContext } from "./context";
import { LookWriter } from "./restore/look-writer";
import { writePreview } from "./restore/owed-look";
import type { OverrideWork, Result } from "./work";

/** The unit has refused a part of an override. The rest is on the wall. */
export class PartlyShownError extends LedError {}

/** Harmless when repeated, so it is called as early as it may be, and again wherever it has to have happened. */
export function changeLayers({ wanted }: UnitState, { id, start }: OverrideWork, arrival: number): void {
  if (start) wanted.layers.overrideStarted(start, arrival);
  else wanted.layers.overrideEnded(id, arrival);
}

/** The settings in its scene that are no part of a look, such as a PIP's window. They are written once. */
function otherSettings({ model }: UnitState, { start }: OverrideWork): Values {
  const scene = start?.scene ?? {};
  const look = { ...absoluteLook(model, scene), ...alsoSet(model, scene) };
  const others = commandsOf(model.commands, scene).filter(
    ({ name, kind, madeOf, whenAbsent }) =>
      kind === "setting" && !madeOf && whenAbsent === undefined && !(name in look),
  );
  return only(
    scene,
    others.map(({ name }) => name),
  );
}

/** The picture does not wait for a read. What was skipped for being known is read afterwards. */
async function writeThenCheck(context: UnitContext, session: UnitSession, look: Values): Promise<LookWriter> {
  const { unit } = context;
  const first = new LookWriter(context);
  // What a preset brings has to be read before anything is adjusted on top of it.
  if (commandsOf(unit.model.commands, look).some(({ preset }) => preset)) {
    await session.read(Object.keys(look));
    await first.write(session, look);
  } else await session.readings.assumingKnown(() => first.write(session, look));
  await session.read(Object.keys(look));
  const isToCheck = (key: string): boolean =>
    key in session.report.set ? false : session.hasRead(key) || first.givenUp.has(key);
  const open = Object.keys(look).filter(isToCheck);
  const routing = routingKeys(unit.model);
  const keys = open.some((key) => routing.includes(key))
    ? [...open, ...routing.filter((key) => session.hasRead(key))]
    : open;
  const second = new LookWriter(context);
  await second.write(session, only(look, keys));
  // The preview may have been lost while an override was in its way, with or without a switch now.
  await writePreview(unit, session, second);
  for (const [key, reason] of first.givenUp) if (!keys.includes(key)) second.givenUp.set(key, reason);
  return second;
}

export async function runOverride(
  context: UnitContext,
  session: UnitSession,
  work: OverrideWork,
  arrival: number,
): Promise<Partial<Result>> {
  const { unit, link } = context;
  const { wanted } = unit;
  if (session.purpose.isUrgent && link.queue.isLineTaken) {
    // The message that it overtakes has a frame on the wire, and what that changes has to be known.
    await link.line.whenFree();
    await session.line.pause(1);
  }
  changeLayers(unit, work, arrival);
  const before = { ...session.state };
  const isNew = wanted.layers.overrides.some(({ id, hasShown }) => id === work.id && !hasShown);
  const others = isNew ? otherSettings(unit, work) : {};
  let givenUp = new Map<string, string>();
  if (wanted.needsRestore) {
    await session.read([
      ...wanted.layers.keysToReadFirst,
      ...wanted.rangeKeys.filter((key) => !(key in session.state)),
    ]);
    const { owed } = wanted;
    const look = wanted.restoreStarted();
    session.purpose.catchUp();
    unit.presetFingerprint = undefined;
    ({ givenUp } = await writeThenCheck(context, session, { ...look, ...others }));
    wanted.layers.refused([...givenUp.keys()]);
    // After an outage, restoring has its own rules and its line in the log.
    if (wanted.owed === owed && owed?.cause === "unwritten") wanted.restoreEnded();
  } else wanted.layers.aboutToShow();

  const left = [...givenUp].map(([key, reason]) => `${key} (${reason})`).join(", ");
  if (left) throw new PartlyShownError("REFUSED", `Not shown: ${left}.`);
  const differs = changedKeys(before, session.state);
  const changed = Object.keys(session.report.set).filter((key) => differs.includes(key) || !session.hasRead(key));
  const unknown = work.start ? [...wanted.layers.unknownUnder(work.id), ...Object.keys(otherSettings(unit, work))] : [];
  return { changed, ...(unknown.length > 0 && { unknown }) };
}
