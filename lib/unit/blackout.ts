import { paramInForce } from "../commands/levels";
import type { Command, Model } from "../devices/device";
import type { LevelParam } from "../values/param";
import { roundToStep } from "../values/relative";
import { type Values, without } from "../values/value";
import type { UnitMemory } from "./memory";

/** Black for a model that has no command for it: its levels go to 0, and those from before are remembered. */
export class Blackout {
  private readonly levels: Command[];

  static of(model: Model, memory: UnitMemory): Blackout | undefined {
    const command = model.commands.find(({ madeOf }) => madeOf);
    return command && new Blackout(command, model, memory);
  }

  private constructor(
    private readonly command: Command,
    model: Model,
    private readonly memory: UnitMemory,
  ) {
    this.levels = model.commands.filter(({ name }) => command.madeOf?.includes(name));
  }

  get name(): string {
    return this.command.name;
  }

  /** Brings the switch in the state into line with its levels. The steps of a ramp are no levels to come back to. */
  update(state: Values, isRamping: boolean): void {
    const { memory } = this;
    const { name } = this;
    const isBlack = this.isBlack(state);
    if (isBlack === false && !isRamping) {
      if (state[name] === true) memory.isBlackedOut = false;
      if (!memory.isBlackedOut) for (const level of this.levels) memory.litLevels[level.name] = state[level.name];
    }
    if (isBlack !== undefined) state[name] = isBlack;
    else if (name in state) delete state[name];
  }

  /** A message's values with the levels that its blackout stands for. A level that it names is the one for the lit wall. */
  expand(values: Values, state: Values): Values {
    const { memory } = this;
    const on = values[this.name];
    const named = this.levels.filter(({ name }) => values[name] !== undefined);
    if (on === undefined) {
      if (named.length > 0) memory.isBlackedOut = false;
      return values;
    }
    const result = { ...values };
    const isDark = memory.isBlackedOut || this.isBlack(state) !== false;
    for (const level of this.levels) {
      const { name } = level;
      if (on && typeof values[name] === "number" && values[name] > 0) memory.litLevels[name] = values[name];
      if (on) result[name] = 0;
      else if (isDark) result[name] ??= memory.litLevels[name] ?? halfRange(level, state);
    }
    memory.isBlackedOut = on === true;
    return !on && this.isBlack(result) ? without(result, [this.name]) : result;
  }

  private isBlack(state: Values): boolean | undefined {
    if (this.levels.some(({ name }) => state[name])) return false;
    return this.levels.every(({ name }) => state[name] === 0) || undefined;
  }
}

function halfRange(command: Command, state: Values): number {
  const param = paramInForce(command, state) as LevelParam;
  return roundToStep(param.max / 2, param);
}
