import { keysOf, stepsOf } from "../devices/steps";
import { hasCode } from "../errors";
import type { UnitSession } from "../exchange/session";
import type { WantedValues } from "../values/relative";
import { only, without } from "../values/value";
import type { Target } from "./context";
import type { RampPlan } from "./ramp";
import { recall } from "./recall";
import { resolveValues } from "./resolve";
import { applyWithRamps } from "./transition";
import { lookBefore, undo } from "./undo";
import type { Executed } from "./work";

/** Carries out one message while it has the line. */
export async function execute(
  target: Target,
  session: UnitSession,
  wanted: WantedValues,
  isRampStep: boolean,
): Promise<Executed> {
  const { unit, driver } = target;
  const resolved = await resolveValues(target, session, wanted);
  const values = (!isRampStep && unit.blackout?.expand(resolved, session.state)) || resolved;
  const steps = stepsOf(unit.model.commands, values);
  if (!isRampStep) target.cancelRamps(steps.flatMap(keysOf));
  const apply = async (): Promise<RampPlan[]> => {
    const before = steps.length > 1 ? await lookBefore(unit, session, steps) : undefined;
    unit.presetFingerprint = undefined;
    try {
      if (values.transition) return await applyWithRamps(target, session, values);
      // Black comes first, to cover the other changes.
      const cover = steps.find(({ command, value }) => command.madeOf && value === true);
      const first = cover ? keysOf(cover) : [];
      if (cover) await driver.apply(session, only(values, first));
      await driver.apply(session, cover ? without(values, first) : values);
      return [];
    } catch (error) {
      if (before && hasCode(error, "REFUSED")) await undo(target, session, before);
      throw error;
    }
  };
  return session.isScene ? recall(unit, session, values, apply) : { ramps: await apply() };
}
