import type { UnitSession } from "../exchange/session";
import { parseValue } from "../values/parse";
import type { Value, Values } from "../values/value";
import type { Target } from "./context";

/** Reads what the audience sees and hears, as far as it can be set again. */
export async function captureLook({ unit, driver }: Target, session: UnitSession): Promise<Values> {
  const commands = unit.model.commands.filter((command) => command.look);
  await session.read(commands.map((command) => command.name));
  await driver.beforeCapture?.(session);
  const look: Values = {};
  for (const command of commands) {
    const { name, param } = command;
    const value = command.present ? command.present(session.state) : session.state[name];
    try {
      look[name] = parseValue(name, param, value) as Value;
    } catch {
      // Not known, or a value that only the unit's own panel can set.
    }
  }
  for (const command of commands) if (command.fitsLook?.(look) === false) delete look[command.name];
  return look;
}
