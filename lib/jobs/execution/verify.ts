import { blackKeys } from "../../commands/blackout";
import { type Step, stepsOf } from "../../devices/steps";
import { LedError } from "../../errors";
import { Overtaken } from "../../exchange/transaction";
import type { Values } from "../../values/value";
import type { MoveWriter } from "./move-writer";

/** The unit acknowledged a scene, and does not show it. */
export class NotTakenError extends LedError {}

/** Compares what has been written with what the unit now says. What did not take leaves the message's `set`. */
export async function verify({ context, session, move }: MoveWriter, values: Values): Promise<void> {
  const { model } = context.unit;
  const written = stepsOf(model.commands, values).filter(
    ({ command }) => command.kind === "setting" && command.name in session.report.set,
  );
  const names = written.map(({ command }) => command.name);
  if (move) await session.readAgain(names);
  if (session.purpose.isOutdated) throw new Overtaken();

  const canBeCompared = ({ command, value }: Step): boolean => {
    const { name } = command;
    // A preset may no longer read as itself once anything else has been changed.
    const isOverridden = command.preset
      ? names.at(-1) !== name
      : command.overrides?.(value).some((other) => names.includes(other));
    const isBlackedOutSince = session.purpose.isOvertaken && blackKeys(model).includes(name);
    return !isOverridden && !isBlackedOutSince && !command.isTransient?.(values) && session.hasRead(name);
  };
  const failed: Values = {};
  for (const { command, value } of written.filter(canBeCompared)) {
    if (!session.needs(command.name, value)) continue;
    failed[command.name] = { wanted: value, found: session.state[command.name] ?? null };
    session.report.withdraw([command.name]);
  }
  if (Object.keys(failed).length === 0) return;
  const text = `The unit acknowledged the scene, but this did not take: ${JSON.stringify(failed)}.`;
  throw new NotTakenError("REFUSED", `${text} Check its front panel.`, { failed });
}
