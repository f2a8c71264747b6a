import { exceedsRange } from "../commands/levels";
import type { Command } from "../devices/device";
import { commandsOf, type Step, stepsOf } from "../devices/steps";
import { invalid } from "../errors";
import { parseValue } from "../values/parse";
import type { LevelParam, Param } from "../values/param";
import { isGroup, needsPresent, resolve, type Wanted, type WantedValues } from "../values/relative";
import { fieldsOf, satisfies, type Value, type Values, without } from "../values/value";
import type { RampPlan } from "./ramps";
import { recall } from "./recall";
import type { UnitSession } from "./session";
import type { Unit } from "./unit";

const isPartial = ({ whole, param }: Command, wanted: Wanted | undefined): boolean =>
  whole === true &&
  param.type === "group" &&
  isGroup(wanted) &&
  Object.keys(wanted).length < Object.keys(param.fields).length;

/** Whether a command cannot be sent without first hearing from the unit. */
export const dependsOnUnit = (command: Command, wanted: Wanted | undefined): boolean =>
  needsPresent(wanted) || isPartial(command, wanted);

function paramInForce({ param, maxKey }: Command, state: Values): Param {
  const max = maxKey === undefined ? undefined : state[maxKey];
  return param.type === "level" && typeof max === "number" ? { ...param, max } : param;
}

function plainValue(command: Command, wanted: Wanted, state: Values): Value {
  const { name } = command;
  const param = paramInForce(command, state);
  if (exceedsRange(command.maxKey, wanted, state)) return parseValue(name, param, wanted) as Value;
  const value = resolve(name, param, wanted, state[name]);
  if (!isPartial(command, wanted)) return value;
  try {
    const whole = parseValue(name, param, { ...fieldsOf(state[name]), ...fieldsOf(value) });
    if (!isPartial(command, whole)) return whole as Value;
  } catch {
    // Falls through to the one error, since the fault is in what the unit told us.
  }
  throw invalid(`${name}: the fields that are left out could not be read from the unit. Send all of them.`);
}

/** Reads what the message depends on, and turns it into plain values that are checked against the unit. */
async function settle(unit: Unit, session: UnitSession, wanted: WantedValues): Promise<Values> {
  const commands = commandsOf(unit.model.commands, wanted);
  const toRead: string[] = [];
  for (const command of commands) {
    const { name, maxKey } = command;
    if (dependsOnUnit(command, wanted[name]) || (session.isScene && command.kind === "setting")) toRead.push(name);
    if (maxKey && (session.state[maxKey] === undefined || exceedsRange(maxKey, wanted[name], session.state)))
      toRead.push(maxKey);
  }
  if (toRead.length > 0) await session.read(toRead);
  const values: Values = {};
  for (const command of commands)
    values[command.name] = plainValue(command, wanted[command.name] ?? null, session.state);
  return (await unit.driver.prepare?.(session, values)) ?? values;
}

/** Applies everything but the levels that are to be ramped, and plans those. */
async function applyWithRamps(unit: Unit, session: UnitSession, values: Values): Promise<RampPlan[]> {
  const steps = stepsOf(unit.model.commands, values);
  const levels = steps.filter(({ command }) => command.ramps);
  const levelNames = levels.map(({ command }) => command.name);
  // What comes after a level and overrides it (mute) or builds on it (saving a user mode) waits for the end of its ramp.
  const endings = levels.map((level) => {
    const waits = ({ command, value }: Step): boolean | undefined =>
      command.kind === "action" ? level === levels.at(-1) : command.overrides?.(value).includes(level.command.name);
    const later = steps.slice(steps.indexOf(level) + 1).filter(waits);
    return Object.fromEntries([level, ...later].map(({ command, value }) => [command.name, value]));
  });
  await unit.driver.apply(session, without(values, endings.flatMap(Object.keys)));
  await session.read(levelNames);

  const plans: RampPlan[] = [];
  for (const [index, { command, value }] of levels.entries()) {
    const { name } = command;
    const ending = endings[index] ?? {};
    const from = session.state[name];
    const rest = without(ending, [name]);
    const isInaudible = Object.keys(rest).length > 0 && satisfies(session.state, rest);
    if (typeof from !== "number" || from === value || isInaudible) await unit.driver.apply(session, ending);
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

export interface Executed {
  ramps: RampPlan[];
  /** For a scene: the keys whose value is not what it was. */
  changed?: string[];
}

/** Carries out one message while it has the line. */
export async function execute(
  unit: Unit,
  session: UnitSession,
  wanted: WantedValues,
  isRampStep: boolean,
): Promise<Executed> {
  const values = await settle(unit, session, wanted);
  if (!isRampStep && (unit.ramps.size > 0 || session.isBroadcast)) {
    const steps = stepsOf(unit.model.commands, values);
    unit.cancelRamps(steps.flatMap(({ command, value }) => [command.name, ...(command.overrides?.(value) ?? [])]));
  }
  const apply = async (): Promise<RampPlan[]> => {
    unit.lastScene = undefined;
    if (values.transition) return applyWithRamps(unit, session, values);
    await unit.driver.apply(session, values);
    return [];
  };
  return session.isScene ? recall(unit, session, values, apply) : { ramps: await apply() };
}
