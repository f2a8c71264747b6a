// Writes as much of a look as the unit takes: the same plan as for a scene, with each refusal costing only its key.
import { blackKeys } from "../../commands/blackout";
import { merged, shows } from "../../commands/look";
import { findCommand } from "../../commands/parse";
import { commandsOf } from "../../devices/steps";
import { hasCode } from "../../errors";
import type { UnitSession } from "../../exchange/session";
import { Requeue } from "../../exchange/transaction";
import { type Values, without } from "../../values/value";
import type { UnitContext } from "../context";
import { MoveWriter } from "../execution/move-writer";
import { NotTakenError, verify } from "../execution/verify";

export class LookWriter {
  /** The keys that are left out, each with the reason. */
  readonly givenUp = new Map<string, string>();

  constructor(private readonly context: UnitContext) {}

  /** A key that the unit refuses while it takes others costs that key alone. Any other refusal is thrown. */
  async write(session: UnitSession, look: Values): Promise<void> {
    const { unit, driver } = this.context;
    const { owed } = unit.wanted;
    for (let isTakingWrites = false; ; isTakingWrites = true) {
      const values = this.withoutGivenUp(look);
      const writer = new MoveWriter(this.context, session);
      try {
        await writer.write(values, async (move) => {
          // A missed message has changed the look meanwhile, and the rest of the old one must not show.
          if (unit.wanted.owed !== owed) throw new Requeue(0);
          await driver.prepare?.(session, move.values, move.values);
        });
        return await verify(writer, values);
      } catch (error) {
        const tried = writer.move?.values ?? {};
        const names = commandsOf(unit.model.commands, tried).map(({ name }) => name);
        const key = names.findLast(
          (name) => !shows(unit.model, session.state, name, tried[name]) && !this.givenUp.has(name),
        );
        const isRefusal = (hasCode(error, "REFUSED") || hasCode(error, "INVALID")) && !(error instanceof NotTakenError);
        if (!isRefusal || key === undefined) throw error;
        // The harmless write proves nothing of a unit that never answers, so it may still be starting.
        if (unit.writes.isAlwaysSilent && !findCommand(unit.model, key)?.refusable) throw error;
        if (isTakingWrites || Object.keys(session.report.set).length > 0) this.givenUp.set(key, "the unit refused it");
        else await this.writeHarmless(session, look, error);
      }
    }
  }

  /** Tells a unit that is still starting from one that refuses a value: it is sent what it shows already. */
  private async writeHarmless(session: UnitSession, look: Values, refusal: unknown): Promise<void> {
    const { unit, driver } = this.context;
    const [key = ""] = blackKeys(unit.model);
    const values = { [key]: session.state[key] ?? look[key] };
    const wasSet = key in session.report.set;
    if (values[key] === undefined) throw refusal;
    session.invalidate([key]);
    await driver.apply(session, values, values);
    if (!wasSet) session.report.withdraw([key]);
    await session.read([key]);
  }

  private withoutGivenUp(look: Values): Values {
    const { model } = this.context.unit;
    const keys = [...this.givenUp.keys()];
    const overlays = model.commands.filter(({ overlay }) => overlay && keys.includes(overlay.input));
    const closing = Object.fromEntries(overlays.map(({ name, overlay }) => [name, overlay?.off]));
    return without(merged(model, look, closing), keys);
  }
}
