// A command's turn on the line. Every value is written, and the unit's answer is taken at its word.
import { blackKeys, hasOwnBlackout } from "../../commands/blackout";
import { absoluteLook } from "../../commands/look";
import { commandsOf } from "../../devices/steps";
import type { UnitSession } from "../../exchange/session";
import { Overtaken } from "../../exchange/transaction";
import type { UnitState } from "../../unit/unit-state";
import type { AskedValues } from "../../values/relative";
import type { Values } from "../../values/value";
import type { UnitContext } from "../context";
import { type Executed, Execution, type GroupCheck, wasOvertaken } from "./execution";
import { resolveValues } from "./resolve";

export function runCommand(
  context: UnitContext,
  session: UnitSession,
  asked: AskedValues,
  checkWithGroup?: GroupCheck,
): Promise<Executed> {
  return !checkWithGroup && isPlain(context.unit, asked)
    ? runPlain(context, session, asked)
    : runPlanned(context, session, asked, checkWithGroup);
}

async function runPlanned(
  context: UnitContext,
  session: UnitSession,
  asked: AskedValues,
  checkWithGroup?: GroupCheck,
): Promise<Executed> {
  const { unit } = context;
  const execution = new Execution(context, session);
  try {
    const values = await resolveValues(context, session, asked);
    if (checkWithGroup) await checkWithGroup(values);
    const { change, ...executed } = await execution.carryOut(values, (toWrite) => execution.writer.write(toWrite));
    if (executed.ramps.length === 0 && !hasOwnBlackout(unit.model)) execution.reportBlackout(change);
    execution.succeeded(change);
    unit.presetFingerprint = undefined;
    return executed;
  } catch (error) {
    await execution.failed(error);
    throw error;
  }
}

/** One command that has nothing to do with a black, a layer, a ramp or a preset. Most messages are. */
function isPlain({ model, wanted, presetFingerprint }: UnitState, asked: AskedValues): boolean {
  const [command, other] = commandsOf(model.commands, asked);
  const isQuiet =
    !wanted.isBlack && !wanted.needsRestore && wanted.underWay.isEmpty && wanted.layers.isEmpty && !presetFingerprint;
  if (model.holdsBlackout && blackKeys(model).includes(command?.name ?? "")) return false;
  return isQuiet && !!command && !other && !command.madeOf && !command.refusable && !command.overlay;
}

/** Fast path for one plain command: skips planning, since CPU time here leaves the line idle. */
async function runPlain(context: UnitContext, session: UnitSession, asked: AskedValues): Promise<Executed> {
  const values = await resolveValues(context, session, asked);
  try {
    await context.driver.apply(session, values, values);
  } catch (error) {
    throw wasOvertaken(session, error) ? new Overtaken() : error;
  }
  const { model, wanted } = context.unit;
  // Usually the value becomes wanted by being known. Not if it is in doubt, owed, or has been covered meanwhile.
  if (session.report.status === "sent" || wanted.needsRestore || session.purpose.isOutdated)
    wanted.messageApplied(wanted.changeFor(absoluteLook(model, values) as Values));
  return { values, ramps: [] };
}
