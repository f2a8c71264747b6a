import { stepsOf } from "../devices/steps";
import { LedError } from "../errors";
import { parseValue } from "../values/parse";
import { changedKeys, type Value, type Values } from "../values/value";
import type { Executed } from "./execute";
import type { RampPlan } from "./ramps";
import type { UnitSession } from "./session";
import type { Unit } from "./unit";

/** Compares what a scene has written with what the unit now says. */
async function readBack(unit: Unit, session: UnitSession, values: Values): Promise<void> {
  const written = stepsOf(unit.model.commands, values).filter(
    ({ command }) => command.kind === "setting" && command.name in session.set,
  );
  const names = written.map(({ command }) => command.name);
  await session.readAgain(names);
  const failed: Values = {};
  for (const { command, value } of written) {
    const { name } = command;
    // A preset no longer reads as itself once something that it holds has been changed.
    const isOverridden = command.overrides?.(value).some((other) => names.includes(other));
    if (isOverridden || command.isTransient?.(values) || !session.hasRead(name) || !session.needs(name, value))
      continue;
    failed[name] = { wanted: value, found: session.state[name] ?? null };
    delete session.set[name];
  }
  if (Object.keys(failed).length === 0) return;
  throw new LedError(
    "REFUSED",
    `The unit acknowledged the scene, but this did not take: ${JSON.stringify(failed)}. Check its front panel.`,
    { failed },
  );
}

/** Wraps a scene's writes in the reads that tell what changed and what did not take. */
export async function recall(
  unit: Unit,
  session: UnitSession,
  values: Values,
  apply: () => Promise<RampPlan[]>,
): Promise<Executed> {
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
  if (unit.lastScene !== undefined && unit.lastScene === (await fingerprint())) return { ramps: [], changed: [] };

  const ramps = await apply();
  await readBack(unit, session, values);
  // While its ramps are still to run, the scene is not showing yet.
  if (ramps.length === 0) unit.lastScene = await fingerprint();
  const differs = changedKeys(before, session.state);
  const changed = Object.keys(session.set).filter((name) => differs.includes(name) || !session.hasRead(name));
  return { ramps, changed: [...changed, ...ramps.flatMap((ramp) => Object.keys(ramp.ending))] };
}

/** Reads what the audience sees and hears, as far as it can be set again. */
export async function captureLook(unit: Unit, session: UnitSession): Promise<Values> {
  const commands = unit.model.commands.filter((command) => command.look);
  await session.read(commands.map((command) => command.name));
  const look: Values = {};
  for (const command of commands) {
    const { name, param } = command;
    const value = command.present ? command.present(session.state) : session.state[name];
    try {
      look[name] = parseValue(name, param, value) as Value;
    } catch {
      // Not known, or a value that only the unit's own panel can set.
    }
  }
  for (const command of commands) if (command.fitsLook?.(look) === false) delete look[command.name];
  return look;
}
