import { keysChangedBy, overlayKeys } from "../../commands/look";
import { findCommand } from "../../commands/parse";
import { type Move, type Plan, plan } from "../../commands/plan";
import { commandsOf } from "../../devices/steps";
import type { UnitSession } from "../../exchange/session";
import { FRESH_MS } from "../../unit/known";
import type { Values } from "../../values/value";
import type { UnitContext } from "../context";

/** Gives a message's plan to the driver, one move at a time, and remembers what the unit showed before. */
export class MoveWriter {
  /** What the unit showed before, as far as that is certain. */
  readonly before: Values = {};
  /** The moves whose frames may have reached the unit. */
  readonly begun: Move[] = [];
  /** The move that is being written, or was when the unit refused. */
  private current: Move | undefined;
  /** The keys that have been dealt with. */
  private done: string[] = [];

  constructor(
    readonly context: UnitContext,
    readonly session: UnitSession,
  ) {}

  get move(): Move | undefined {
    return this.current;
  }

  /** Plans anew after each move, since that may have taught something. `prepare` comes before each move. */
  async write(values: Values, prepare?: (move: Move) => Promise<unknown>): Promise<Plan> {
    const { session } = this;
    const asked = new Set<string>();
    for (;;) {
      if (values.transition) await this.readLevels(values);
      const planned = this.plan(values);
      const [move] = planned.moves;
      if (!move) return planned;
      const doubtful = [...this.stale([...move.restsOn, ...risksOf(planned)]), ...this.unknown(move.restsOn)];
      const toRead = doubtful.filter((key) => !asked.has(key));
      if (toRead.length > 0) {
        for (const key of toRead) asked.add(key);
        await session.read(toRead);
        continue;
      }
      await this.writeFirstMove(planned, values, prepare);
      this.keepShowingPreset(planned, values);
    }
  }

  plan(values: Values): Plan {
    const { session, done } = this;
    const { model, wanted } = this.context.unit;
    const maySkip = (key: string): boolean =>
      session.purpose.isScene && session.hasRead(key) && !this.context.driver.isUneven?.(key);
    return plan(model, { values, maySkip, done, mayBeDark: wanted.needsRestore || wanted.isBlack }, session.state);
  }

  /** Those of the keys that need a fresh reading before a write may rest on them. */
  stale(keys: readonly string[]): string[] {
    return keys.filter((key) => !this.done.includes(key) && !this.context.unit.known.mayBuildOn(key));
  }

  async writeFirstMove(planned: Plan, values: Values, prepare?: (move: Move) => Promise<unknown>): Promise<void> {
    const { session } = this;
    const { unit } = this.context;
    const move = (this.current = planned.moves[0] as Move);
    this.remember([...risksOf(planned), ...keysChangedBy(unit.model, move.values), ...overlayKeys(unit.model)]);
    if (prepare) await prepare(move);
    this.begun.push(move);
    await session.applyMove(move, values);
    if (move.isRampStart) session.report.withdraw(Object.keys(move.values));
    else this.done.push(...Object.keys(move.values));
  }

  /** Only what has taken effect counts as dealt with from now on. Gives those keys. */
  startAgain(): string[] {
    this.current = undefined;
    return (this.done = Object.keys(this.session.report.set));
  }

  private unknown(keys: readonly string[]): string[] {
    return keys.filter((key) => !(key in this.session.state));
  }

  /** A fade starts from the present level, which a preset may just have changed. */
  private async readLevels(values: Values): Promise<void> {
    const { session } = this;
    const { model } = this.context.unit;
    const levels = keysChangedBy(model, values).filter((key) => findCommand(model, key)?.param.type === "level");
    await session.read(levels);
    if (this.done.length > 0) await session.readAgain(this.unknown(levels));
  }

  /** A preset that was showing no longer reads as itself after a move, and must not be recalled over that move. */
  private keepShowingPreset({ moves }: Plan, values: Values): void {
    for (const { name, preset } of commandsOf(this.context.unit.model.commands, values))
      if (preset && !moves.some((move) => name in move.values)) this.done.push(name);
  }

  private remember(keys: readonly string[]): void {
    const { before, session } = this;
    const { model, known } = this.context.unit;
    const touched = keysChangedBy(model, session.report.set);
    const since = performance.now() - FRESH_MS;
    for (const key of keys) {
      if (key in before || touched.includes(key) || session.state[key] === undefined) continue;
      if (session.readings.isCertain(key) || known.isSure(key, since) || !known.isReadable(key))
        before[key] = session.state[key];
    }
  }
}

/** What would be lost if a later move were refused. */
export const risksOf = ({ moves }: Plan): string[] => moves.flatMap(({ risks }) => risks);
