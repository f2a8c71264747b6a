// Writes as much of a look as the unit takes: the same plan as for a scene, with each refusal costing only its key.
import { blackKeys } from "../../commands/blackout";
import { merged, shows } from "../../commands/look";
import { findCommand } from "../../commands/parse";
import { commandsOf, stepsOf } from "../../devices/steps";
import { hasCode, NoEffectError } from "../../errors";
import type { UnitSession } from "../../exchange/session";
import { Requeue } from "../../exchange/transaction";
import type { Owed } from "../../unit/owed";
import { only, same, type Values, without } from "../../values/value";
import type { UnitContext } from "../context";
import { MoveWriter } from "../execution/move-writer";
import { NotTakenError, verify } from "../execution/verify";

export class LookWriter {
  /** The keys that are left out, each with the reason. */
  readonly givenUp = new Map<string, string>();

  /** What is written in the place of a value that the unit has refused. */
  private fallbacks: Values = {};
  private readonly refused: Values[] = [];
  private readonly ignoredOnce = new Set<string>();
  /** A preset is recalled once for what is owed, although it no longer reads as itself under an adjustment. */
  private recalled: { owed: Owed | undefined; presets: Values } | undefined;

  constructor(private readonly context: UnitContext) {}

  get refusedKeys(): string[] {
    return [...new Set(this.refused.flatMap(Object.keys))];
  }

  /** A key that the unit refuses while it takes others costs that key alone. Any other refusal is thrown. */
  async write(session: UnitSession, look: Values): Promise<void> {
    const { unit, driver } = this.context;
    const { owed } = unit.wanted;
    for (let isTakingWrites = false; ; isTakingWrites = true) {
      const values = this.toWrite(look);
      const writer = new MoveWriter(this.context, session);
      // The driver has refused the value without asking the unit.
      let isRefusedUnsent = false;
      try {
        await writer.write(values, async (move) => {
          // A missed message has changed the look meanwhile, and the rest of the old one must not show.
          if (unit.wanted.owed !== owed) throw new Requeue(0);
          isRefusedUnsent = true;
          await driver.prepare?.(session, move.values, move.values);
          isRefusedUnsent = false;
        });
        return await verify(writer, values);
      } catch (error) {
        this.noteRecalled(session, owed);
        const tried = writer.move?.values ?? {};
        const names = commandsOf(unit.model.commands, tried)
          .map(({ name }) => name)
          .filter((name) => !this.givenUp.has(name) || name in this.fallbacks);
        // What cannot be read is written although it seems to show, and may be refused too.
        const key = names.findLast((name) => !shows(unit.model, session.state, name, tried[name])) ?? names.at(-1);
        const isRefusal = (hasCode(error, "REFUSED") || hasCode(error, "INVALID")) && !(error instanceof NotTakenError);
        if (key === undefined || !(isRefusal || this.isIgnoredAgain(key, error))) throw error;
        // The harmless write proves nothing of a unit that never answers, so it may still be starting.
        if (unit.writes.isAlwaysSilent && !isRefusedUnsent && !findCommand(unit.model, key)?.refusable) throw error;
        if (isTakingWrites || Object.keys(session.report.set).length > 0) this.giveUp(key, tried, owed?.earlier ?? []);
        else await this.writeHarmless(session, look, error);
      }
    }
  }

  private noteRecalled(session: UnitSession, owed: Owed | undefined): void {
    const written = commandsOf(this.context.unit.model.commands, session.report.set);
    const presets = written.flatMap(({ name, preset }) => (preset ? name : []));
    if (presets.length > 0) this.recalled = { owed, presets: only(session.report.set, presets) };
  }

  /** A unit may say no by silence. Once, that may be a lost frame. */
  private isIgnoredAgain(key: string, error: unknown): boolean {
    if (!(error instanceof NoEffectError) || !findCommand(this.context.unit.model, key)?.refusable) return false;
    const isAgain = this.ignoredOnce.has(key);
    this.ignoredOnce.add(key);
    return isAgain;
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

  /** A missed message has brought the refused value, so the last good one is in an earlier look. */
  private giveUp(key: string, tried: Values, earlier: readonly Values[]): void {
    const { commands } = this.context.unit.model;
    this.givenUp.set(key, "the unit refused it");
    this.refused.push({ [key]: tried[key] });
    const isUntried = (look: Values): boolean =>
      look[key] !== undefined && !this.refused.some((each) => same(each[key], look[key]));
    // A preset has brought a value of its own, which is newer than those before it.
    const isOfPreset = (look: Values): boolean =>
      look[key] === undefined &&
      stepsOf(commands, look).some(({ command, value }) => command.preset && command.overrides?.(value).includes(key));
    const last = earlier.find((look) => isUntried(look) || isOfPreset(look))?.[key];
    this.fallbacks = last === undefined ? without(this.fallbacks, [key]) : { ...this.fallbacks, [key]: last };
  }

  private toWrite(look: Values): Values {
    const { model, wanted } = this.context.unit;
    const presets = this.recalled && this.recalled.owed === wanted.owed ? this.recalled.presets : {};
    const recalled = Object.keys(presets).filter((name) => same(presets[name], look[name]));
    const keys = [...this.givenUp.keys()].filter((key) => !(key in this.fallbacks));
    const overlays = model.commands.filter(({ overlay }) => overlay && keys.includes(overlay.input));
    const closing = Object.fromEntries(overlays.map(({ name, overlay }) => [name, overlay?.off]));
    return without(merged(model, { ...look, ...this.fallbacks }, closing), [...keys, ...recalled]);
  }
}
