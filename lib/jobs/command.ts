import { stepsOf } from "../devices/steps";
import type { UnitSession } from "../exchange/session";
import type { WantedValues } from "../values/relative";
import type { Target } from "./context";
import type { RampPlan } from "./ramp";
import { recall } from "./recall";
import { resolveValues } from "./resolve";
import { applyWithRamps } from "./transition";
import type { Executed } from "./work";

/** Carries out one message while it has the line. */
export async function execute(
  target: Target,
  session: UnitSession,
  wanted: WantedValues,
  isRampStep: boolean,
): Promise<Executed> {
  const { unit, driver } = target;
  const values = await resolveValues(target, session, wanted);
  if (!isRampStep) {
    const steps = stepsOf(unit.model.commands, values);
    target.cancelRamps(steps.flatMap(({ command, value }) => [command.name, ...(command.overrides?.(value) ?? [])]));
  }
  const apply = async (): Promise<RampPlan[]> => {
    unit.presetFingerprint = undefined;
    if (values.transition) return applyWithRamps(target, session, values);
    await driver.apply(session, values);
    return [];
  };
  return session.isScene ? recall(unit, session, values, apply) : { ramps: await apply() };
}
