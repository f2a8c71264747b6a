import { lookIn } from "../commands/look";
import type { UnitSession } from "../exchange/session";
import type { Values } from "../values/value";
import type { Target } from "./context";

/** Reads what the audience sees and hears, as far as it can be set again. */
export async function captureLook({ unit, driver }: Target, session: UnitSession): Promise<Values> {
  const commands = unit.model.commands.filter((command) => command.look);
  await session.read(commands.map((command) => command.name));
  await driver.beforeCapture?.(session);
  return lookIn(unit.model, session.state);
}
