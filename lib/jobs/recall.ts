import { stepsOf } from "../devices/steps";
import { LedError } from "../errors";
import type { UnitSession } from "../exchange/session";
import type { UnitState } from "../unit/unit-state";
import { changedKeys, same, type Values, without } from "../values/value";
import { applyValues } from "./apply";
import type { Target } from "./context";
import type { Executed } from "./work";

/** The unit acknowledged a scene, and does not show it. */
export class NotTakenError extends LedError {}

/** Compares what a scene has written with what the unit now says. */
async function readBack(unit: UnitState, session: UnitSession, values: Values, hasWritten: boolean): Promise<void> {
  const written = stepsOf(unit.model.commands, values).filter(
    ({ command }) => command.kind === "setting" && command.name in session.set,
  );
  const names = written.map(({ command }) => command.name);
  if (hasWritten) await session.readAgain(names);
  const failed: Values = {};
  for (const { command, value } of written) {
    const { name } = command;
    // A preset may no longer read as itself once anything else has been changed.
    const isOverridden = command.preset
      ? names.at(-1) !== name
      : command.overrides?.(value).some((other) => names.includes(other));
    if (isOverridden || command.isTransient?.(values) || !session.hasRead(name) || !session.needs(name, value))
      continue;
    failed[name] = { wanted: value, found: session.state[name] ?? null };
    delete session.set[name];
  }
  if (Object.keys(failed).length === 0) return;
  throw new NotTakenError(
    "REFUSED",
    `The unit acknowledged the scene, but this did not take: ${JSON.stringify(failed)}. Check its front panel.`,
    { failed },
  );
}

/** Wraps a scene's writes in the reads that tell what changed and what did not take. */
export async function recall(
  target: Target,
  session: UnitSession,
  values: Values,
  beforeHeadStart: Values | undefined,
): Promise<Executed> {
  const { unit } = target;
  const before = { ...session.state };
  // A preset with adjustments on top cannot be recognised by reading, so the last such scene is remembered.
  const preset = stepsOf(unit.model.commands, values).find(({ command }) => command.preset);
  const held = preset?.command.overrides?.(preset.value) ?? [];
  const watched = [...Object.keys(values), ...held];
  const fingerprint = async (): Promise<string | undefined> => {
    if (!preset || !session.hasRead(preset.command.name)) return undefined;
    await session.read(watched);
    return JSON.stringify([values, watched.map((name) => session.state[name])]);
  };
  if (unit.presetFingerprint !== undefined && unit.presetFingerprint === (await fingerprint()))
    return { values, ramps: [], changed: [] };

  // What has been written already and cannot be read would only be written again.
  const done = Object.keys(session.set).filter(
    (name) => !session.hasRead(name) && same(session.set[name], values[name]),
  );
  const { writesSent } = session;
  const ramps = await applyValues(target, session, without(values, done));
  await readBack(unit, session, values, session.writesSent > writesSent);
  // While its ramps are still to run, the scene is not showing yet.
  if (ramps.length === 0) unit.presetFingerprint = await fingerprint();
  const differs = [before, beforeHeadStart ?? before].flatMap((state) => changedKeys(state, session.state));
  const changed = Object.keys(session.set).filter((name) => differs.includes(name) || !session.hasRead(name));
  return { values, ramps, changed: [...changed, ...ramps.flatMap((ramp) => Object.keys(ramp.ending))] };
}
