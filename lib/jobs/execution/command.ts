// A command's turn on the line. Every value is written, and the unit's answer is taken at its word.
import { blackKeys, hasOwnBlackout } from "../../commands/blackout";
import { commandsOf } from "../../devices/steps";
import type { UnitSession } from "../../exchange/session";
import type { UnitState } from "../../unit/unit-state";
import type { AskedValues } from "../../values/relative";
import type { UnitContext } from "../context";
import { type Executed, Execution, type GroupCheck } from "./execution";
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

/** One command that has nothing to do with a black, a ramp or a preset. Most messages are. */
function isPlain({ model, wanted, presetFingerprint }: UnitState, asked: AskedValues): boolean {
  const [command, other] = commandsOf(model.commands, asked);
  const isQuiet = !wanted.isBlack && !wanted.needsRestore && wanted.underWay.isEmpty && !presetFingerprint;
  if (model.holdsBlackout && blackKeys(model).includes(command?.name ?? "")) return false;
  return isQuiet && !!command && !other && !command.madeOf && !command.refusable && !command.overlay;
}

/** Fast path for one plain command: skips planning, since CPU time here leaves the line idle. */
async function runPlain(context: UnitContext, session: UnitSession, asked: AskedValues): Promise<Executed> {
  const values = await resolveValues(context, session, asked);
  await context.driver.apply(session, values, values);
  const { wanted } = context.unit;
  // Usually the value becomes wanted by being known. Not if it is in doubt, or while the look is owed.
  if (session.report.status === "sent" || wanted.needsRestore) wanted.messageApplied(wanted.changeFor(values));
  return { values, ramps: [] };
}
