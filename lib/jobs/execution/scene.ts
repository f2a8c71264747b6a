// A scene's turn on the line. What the unit is read to show already is skipped, and what is written is read back.
import { blackoutIn } from "../../commands/blackout";
import { keysOf, stepsOf } from "../../devices/steps";
import { LedError } from "../../errors";
import type { UnitSession } from "../../exchange/session";
import type { AskedValues } from "../../values/relative";
import { changedKeys, only, type Values } from "../../values/value";
import type { UnitContext } from "../context";
import { startEagerly } from "./eager-start";
import { type Executed, Execution, type GroupCheck, type Remainder } from "./execution";
import { resolveValues } from "./resolve";
import { NotTakenError, verify } from "./verify";

export async function runScene(
  context: UnitContext,
  session: UnitSession,
  asked: AskedValues,
  checkWithGroup?: GroupCheck,
): Promise<Executed> {
  const { unit } = context;
  const execution = new Execution(context, session);
  const atStart = { ...session.state };
  try {
    const triedInputs = checkWithGroup ? undefined : await startEagerly(execution, asked);
    const values = await resolveValues(context, session, asked);
    if (checkWithGroup) await checkWithGroup(values);
    const asRead = { ...session.state };

    const { change, ...executed } = await execution.carryOut(values, (toWrite) => write(execution, values, toWrite));
    const isAtRest = executed.ramps.length === 0;
    if (isAtRest && blackoutIn(unit.model).levels.some((level) => level in session.report.set))
      execution.reportBlackout(change);
    // The result says what is shown of a level that the limit holds back, also if that needed no write.
    if (isAtRest && change.held?.brightness !== undefined && Number(change.values.brightness) > 0)
      session.report.addSet(only(change.values, ["brightness"]));
    execution.succeeded(change);
    if (triedInputs) unit.proven.add(triedInputs);
    unit.presetFingerprint = isAtRest ? await fingerprintOf(execution, values) : undefined;

    const differs = [atStart, asRead].flatMap((state) => changedKeys(state, session.state));
    const changed = Object.keys(session.report.set).filter((name) => differs.includes(name) || !session.hasRead(name));
    return { ...executed, changed };
  } catch (error) {
    await execution.failed(error);
    // It did take, but the unit has lost it again. As a missed message, it follows with the look.
    if (error instanceof NotTakenError && unit.wanted.needsRestore)
      throw new LedError("TIMEOUT", "The unit was away in the middle of the scene.");
    throw error;
  }
}

async function write(execution: Execution, scene: Values, toWrite: Values): Promise<Remainder> {
  const remainder = (await isPresetShowing(execution, scene)) ? { ramps: [] } : await execution.writer.write(toWrite);
  await verify(execution.writer, toWrite);
  return remainder;
}

/** A preset with adjustments on top cannot be recognised by reading, so how the last such scene read is remembered. */
async function fingerprintOf({ context, session }: Execution, scene: Values): Promise<string | undefined> {
  const preset = stepsOf(context.unit.model.commands, scene).find(({ command }) => command.preset);
  if (!preset || !session.hasRead(preset.command.name)) return undefined;
  const watched = [...Object.keys(scene), ...keysOf(preset)];
  await session.read(watched);
  return JSON.stringify([scene, watched.map((name) => session.state[name])]);
}

async function isPresetShowing(execution: Execution, scene: Values): Promise<boolean> {
  const { presetFingerprint, wanted } = execution.context.unit;
  if (!presetFingerprint || !wanted.underWay.isEmpty || !wanted.layers.isEmpty) return false;
  return presetFingerprint === (await fingerprintOf(execution, scene));
}
