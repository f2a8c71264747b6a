// The audience waits for the picture, not for our reads. So a scene first writes what is known to differ.
import { commandsOf, keysOf, stepsOf } from "../devices/steps";
import { hasCode } from "../errors";
import type { UnitSession } from "../exchange/session";
import type { UnitState } from "../unit/unit-state";
import type { AskedValues } from "../values/relative";
import { type Values, without } from "../values/value";
import type { Target } from "./context";
import { dependsOnUnit, resolveValues } from "./resolve";
import { lookBefore } from "./undo";

/** The part of a scene that is safe to write before reading, and to meet again afterwards. */
function safePart({ model, presetFingerprint }: UnitState, values: Values): Values {
  const steps = stepsOf(model.commands, values);
  // What follows a preset depends on what that brings.
  const preset = steps.findIndex(({ command }) => command.preset);
  if (preset >= 0 && presetFingerprint !== undefined) return {};
  const later = steps.filter(
    ({ command }, index) =>
      (preset >= 0 && index > preset) || (values.transition && (command.ramps || "overrides" in command)),
  );
  return without(values, ["transition", ...later.flatMap(keysOf)]);
}

/** Nothing is worked out from, and nothing is done twice on, a state that may be old. */
function allowsHeadStart(unit: UnitState, asked: AskedValues): boolean {
  return (
    unit.plan.known.size > 0 &&
    commandsOf(unit.model.commands, asked).every(
      (command) =>
        command.kind !== "action" &&
        !dependsOnUnit(command, asked[command.name]) &&
        !(command.madeOf && asked[command.name]),
    )
  );
}

/** Gives the state from before, if it has written anything. A refusal is left to the full recall, which reads first. */
export async function headStart(target: Target, session: UnitSession, asked: AskedValues): Promise<Values | undefined> {
  const { unit, driver } = target;
  if (!allowsHeadStart(unit, asked)) return undefined;
  let before: Values | undefined;
  await session
    .assumingKnown(async () => {
      const values = await resolveValues(target, session, asked);
      const steps = stepsOf(unit.model.commands, values);
      if (steps.some(({ command, value }) => command.installation && !unit.has(command.name, value))) return;
      before = await lookBefore(unit, session, steps);
      await driver.apply(session, safePart(unit, values));
    })
    .catch((error: unknown) => {
      if (!hasCode(error, "REFUSED") && !hasCode(error, "INVALID")) throw error;
    });
  const written = Object.keys(session.set);
  await session.readAgain(written);
  return written.length > 0 ? before : undefined;
}
