import { type Step, stepsOf } from "../devices/steps";
import type { UnitSession } from "../exchange/session";
import type { LevelParam } from "../values/param";
import { satisfies, type Values, without } from "../values/value";
import type { Target } from "./context";
import type { RampPlan } from "./ramp";

/** Applies everything but the levels that are to be ramped, and plans those. */
export async function applyWithRamps(
  { unit, driver }: Target,
  session: UnitSession,
  values: Values,
): Promise<RampPlan[]> {
  const steps = stepsOf(unit.model.commands, values);
  const made = steps.find(({ command }) => command.madeOf)?.command;
  const levels = steps.filter(
    ({ command }) => command !== made && (command.ramps || made?.madeOf?.includes(command.name)),
  );
  const levelNames = levels.map(({ command }) => command.name);
  // What comes after a level and overrides it (mute) or builds on it (saving a user mode) waits for the end of its ramp.
  const endings = levels.map((level) => {
    const waits = ({ command, value }: Step): boolean | undefined =>
      command.kind === "action" ? level === levels.at(-1) : command.overrides?.(value).includes(level.command.name);
    const later = steps.slice(steps.indexOf(level) + 1).filter(waits);
    return Object.fromEntries([level, ...later].map(({ command, value }) => [command.name, value]));
  });
  await driver.apply(session, without(values, endings.flatMap(Object.keys)));
  await session.read(levelNames);

  const plans: RampPlan[] = [];
  for (const [index, { command, value }] of levels.entries()) {
    const { name } = command;
    const ending = endings[index] ?? {};
    const from = session.state[name];
    const rest = without(ending, made ? [name, made.name] : [name]);
    const isInaudible = Object.keys(rest).length > 0 && satisfies(session.state, rest);
    if (typeof from !== "number" || from === value || isInaudible) await driver.apply(session, ending);
    else
      plans.push({
        name,
        param: command.param as LevelParam,
        from,
        to: Number(value),
        seconds: Number(values.transition),
        ending,
      });
  }
  return plans;
}
