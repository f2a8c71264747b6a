// The audience waits for the picture, not for our reads. So a scene first writes what is right whatever they find.
import { blackKeys, blackoutIn } from "../../commands/blackout";
import { shows } from "../../commands/look";
import type { Plan } from "../../commands/plan";
import type { Command } from "../../devices/device";
import { commandsOf, stepsOf } from "../../devices/steps";
import { hasCode } from "../../errors";
import { Overtaken } from "../../exchange/transaction";
import type { UnitState } from "../../unit/unit-state";
import type { AskedValues } from "../../values/relative";
import type { Values } from "../../values/value";
import type { Execution } from "./execution";
import { type MoveWriter, risksOf } from "./move-writer";
import { dependsOnUnit, hidesUnreadLevel, resolveValues } from "./resolve";

/** Gives a key for the scene's combination of inputs, to be noted as proven if the whole scene takes. */
export async function startEagerly(execution: Execution, asked: AskedValues): Promise<string | undefined> {
  const { context, session, writer } = execution;
  const { unit } = context;
  if (mustReadFirst(unit, asked)) return undefined;
  let inputs: Inputs | undefined;
  try {
    await session.readings.assumingKnown(async () => {
      const plain = await resolveValues(context, session, asked);
      // A blackout has to be wanted before anything is held behind it, which the other attempt waits for.
      if (context.link.queue.urgentWork) throw new Overtaken();
      const { values } = execution.changeFor(plain);
      inputs = inputsIn(unit, values);
      await writeUntilInDoubt(writer, values, inputs.isProven);
    });
  } catch (error) {
    // A refusal may be due to a state that is out of date, so it is left to the attempt that reads first.
    const mayLearn = Object.keys(writer.move?.values ?? asked).some((key) => unit.known.isReadable(key));
    const isRefusal = hasCode(error, "REFUSED") || hasCode(error, "INVALID");
    if (!(error instanceof Overtaken) && !(mayLearn && isRefusal)) throw error;
  }
  await session.readAgain(writer.startAgain());
  return inputs?.key;
}

function mustReadFirst(unit: UnitState, asked: AskedValues): boolean {
  const { model, wanted, known, presetFingerprint } = unit;
  const isStale = (level: string): boolean => !(level in asked) && !known.mayBuildOn(level);
  // A lift has to end every ramp of a fade to black, also that of a level which has not moved yet.
  const isFadingOut = wanted.isBlack && wanted.underWay.hasRamps;
  const needsLevelsBehindBlack =
    wanted.isHolding || isFadingOut || (wanted.isBlack && blackoutIn(model).levels.some(isStale));
  const mustRead = (command: Command): boolean => {
    const { name } = command;
    if (command.kind === "action" || dependsOnUnit(command, asked[name])) return true;
    // The levels to come back to have to be known before the wall goes dark.
    if (hidesUnreadLevel(unit, name, asked[name]) || (command.madeOf && asked[name])) return true;
    if (needsLevelsBehindBlack && (command.madeOf ?? blackKeys(model).includes(name))) return true;
    // A preset that may be showing must not be played again.
    const isShown = (): boolean => shows(model, known.values, name, asked[name] as Values);
    if (command.preset) return presetFingerprint !== undefined || isShown();
    return command.installation === true && !isShown();
  };
  // Under a layer, a reading between two writes would pass for a person's change.
  return (
    Object.keys(known.values).length === 0 || !wanted.layers.isEmpty || commandsOf(model.commands, asked).some(mustRead)
  );
}

interface Inputs {
  key: string;
  /** The unit has taken them together before, or cannot refuse them, so a refusal need not be prepared for. */
  isProven: boolean;
}

function inputsIn({ model, proven }: UnitState, values: Values): Inputs {
  const steps = stepsOf(model.commands, values).filter(({ command }) => command.refusable ?? command.name === "input");
  const key = JSON.stringify(steps.map(({ command, value }) => [command.name, value]));
  return { key, isProven: proven.has(key) || !steps.some(({ command }) => command.refusable) };
}

/** Once adjusted, a preset that was left out no longer reads as itself, and the second attempt would recall it on top. */
function skipsPreset({ context, session }: MoveWriter, { moves }: Plan, values: Values): boolean {
  const isWritten = (name: string): boolean => name in session.report.set || moves.some((move) => name in move.values);
  return commandsOf(context.unit.model.commands, values).some(({ name, preset }) => preset && !isWritten(name));
}

/** Stops at the first move that needs a reading. */
async function writeUntilInDoubt(writer: MoveWriter, values: Values, isProven: boolean): Promise<void> {
  for (;;) {
    const planned = writer.plan(values);
    const [move] = planned.moves;
    // A fade without a ramp means that its level is not known, or only seems to be in force.
    const isFadeInDoubt = Boolean(values.transition) && planned.ramps.length === 0;
    if (!move || isFadeInDoubt || skipsPreset(writer, planned, values)) return;
    if (writer.stale([...move.restsOn, ...(isProven ? [] : risksOf(planned))]).length > 0) return;
    await writer.writeFirstMove(planned, values);
  }
}
