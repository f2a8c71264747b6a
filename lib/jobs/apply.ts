import { Stage } from "../devices/device";
import { keysOf, stepsOf } from "../devices/steps";
import type { UnitSession } from "../exchange/session";
import { only, type Values, without } from "../values/value";
import type { Target } from "./context";
import type { RampPlan } from "./ramp";
import { applyWithRamps } from "./transition";

/** Writes a message's values, and plans the ramps of those that take a transition. */
export async function applyValues(target: Target, session: UnitSession, values: Values): Promise<RampPlan[]> {
  const { unit, driver } = target;
  unit.presetFingerprint = undefined;
  if (values.transition) return applyWithRamps(target, session, values);
  // Black comes first, to cover the other changes.
  const cover =
    unit.blackout &&
    stepsOf(unit.model.commands, values).find(({ command, value }) => command.madeOf && value === true);
  if (cover) {
    session.stage = Stage.Before;
    await driver.apply(session, only(values, keysOf(cover))).finally(() => (session.stage = undefined));
  }
  await driver.apply(session, cover ? without(values, keysOf(cover)) : values);
  return [];
}
