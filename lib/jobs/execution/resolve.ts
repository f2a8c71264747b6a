// From what a message asks for to plain values that are checked against the unit.
import { blackKeys, blackoutIn } from "../../commands/blackout";
import { exceedsRange, paramInForce } from "../../commands/levels";
import { resolveUnderLimit } from "../../commands/limit";
import { lookKeys } from "../../commands/look";
import type { Command } from "../../devices/device";
import { commandsOf } from "../../devices/steps";
import { invalid } from "../../errors";
import type { UnitSession } from "../../exchange/session";
import type { UnitState } from "../../unit/unit-state";
import { parseValue } from "../../values/parse";
import { isGroup, LevelChange, needsPresent, resolve, type Asked, type AskedValues } from "../../values/relative";
import { fieldsOf, type Value, type Values, without } from "../../values/value";
import type { UnitContext } from "../context";

const isPartial = ({ whole, param }: Command, asked: Asked | undefined): boolean =>
  whole === true &&
  param.type === "group" &&
  isGroup(asked) &&
  Object.keys(asked).length < Object.keys(param.fields).length;

/** Whether a command cannot be sent without first hearing from the unit. */
export const dependsOnUnit = (command: Command, asked: Asked | undefined): boolean =>
  needsPresent(asked) || isPartial(command, asked);

/** A level of 0 hides the one before it, which `blackout: false` brings back. The front panel may have changed that. */
export function hidesUnreadLevel({ model, known }: UnitState, name: string, asked: Asked | undefined): boolean {
  const isZero = asked === 0 || (asked instanceof LevelChange && !asked.fromPresent && asked.share === 0);
  return isZero && blackoutIn(model).levels.includes(name) && !known.mayBuildOn(name);
}

function plainValue(command: Command, asked: Asked, state: Values, limit: number | undefined): Value {
  const { name } = command;
  const param = paramInForce(command, state);
  if (exceedsRange(command.maxKey, asked, state)) return parseValue(name, param, asked) as Value;
  if (name === "brightness" && limit !== undefined && param.type === "level")
    return resolveUnderLimit(param, asked, state[name], limit);
  const value = resolve(name, param, asked, state[name]);
  if (!isPartial(command, asked)) return value;
  try {
    const whole = parseValue(name, param, { ...fieldsOf(state[name]), ...fieldsOf(value) });
    if (!isPartial(command, whole)) return whole as Value;
  } catch {
    // Falls through to the one error, since the fault is in what the unit told us.
  }
  throw invalid(`${name}: the fields that are left out could not be read from the unit. Send all of them.`);
}

/** Reads what the message depends on, and turns it into plain values that are checked against the unit. */
export async function resolveValues(
  { unit, driver, link }: UnitContext,
  session: UnitSession,
  asked: AskedValues,
): Promise<Values> {
  const commands = commandsOf(unit.model.commands, asked);
  const toRead: string[] = [];
  for (const command of commands) {
    const { name, maxKey } = command;
    // A held blackout does not wait for a reading, as long as it has levels to come back to.
    const isReady = session.purpose.isUrgent && unit.wanted.blackout.isReady;
    if ((command.madeOf && !isReady) || (session.purpose.isScene && command.kind === "setting")) toRead.push(name);
    // The front panel may have lifted the blackout.
    else if (unit.wanted.isBlack && blackoutIn(unit.model).levels.includes(name) && !unit.known.mayBuildOn(name))
      toRead.push(name);
    else if (hidesUnreadLevel(unit, name, asked[name])) toRead.push(name);
    // A refusal after a fade to black would come too late.
    else if (name === "input" && asked.transition) toRead.push(name);
    if (maxKey && (session.state[maxKey] === undefined || exceedsRange(maxKey, asked[name], session.state)))
      toRead.push(maxKey);
  }
  const needed = commands.filter((command) => dependsOnUnit(command, asked[command.name])).map(({ name }) => name);
  if (needed.length > 0) await session.read(needed, true);
  if (toRead.length > 0) await (session.purpose.isInGroup ? session.readings.readFresh(toRead) : session.read(toRead));
  for (const { name, maxKey } of commands) {
    const level = asked[name];
    const isShare = level instanceof LevelChange && level.sequence.some(({ share }) => share !== 0);
    if (isShare && maxKey && session.state[maxKey] === undefined && !session.isOneWay)
      throw invalid(
        `${name}: the unit does not tell its range, so a share of it is not known. Send the unit's own number.`,
      );
  }
  // Half way through a held blackout, a unit has a level of 0 and none behind it.
  while (needed.length > 0 && !session.purpose.isUrgent && link.queue.urgentWork) await link.queue.urgentWork;
  const values: Values = {};
  // A level that is about to go may be the one to come back to.
  const touchesBlack = commands.some(({ name, madeOf }) => madeOf ?? blackKeys(unit.model).includes(name));
  if (touchesBlack || unit.wanted.followsUnitClosely) unit.wanted.adoptFrontPanelChanges();
  const { layers } = unit.wanted;
  const view = unit.wanted.viewAt(session.purpose.arrival);
  for (const command of commands)
    values[command.name] = plainValue(command, asked[command.name] ?? null, view, layers.limit);
  if (layers.isEmpty) return (await driver.prepare?.(session, values, asked)) ?? values;

  // The unit is asked only about what it will be sent.
  const toWrite = unit.wanted.changeFor(values).values;
  const prepared = (await driver.prepare?.(session, toWrite, asked)) ?? toWrite;
  const ofLook = [...lookKeys(unit.model), blackoutIn(unit.model).name];
  const dropped = Object.keys(without(toWrite, [...ofLook, ...Object.keys(prepared)]));
  return { ...without(values, dropped), ...without(prepared, ofLook) };
}
