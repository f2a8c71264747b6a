import { blackoutIn, darknessOf } from "../../commands/blackout";
import { paramInForce } from "../../commands/levels";
import { findCommand } from "../../commands/parse";
import type { Command } from "../../devices/device";
import type { LevelParam } from "../../values/param";
import { roundToStep } from "../../values/relative";
import { only, type Value, type Values, without } from "../../values/value";
import { toShow } from "../layers/to-show";
import { Blackout, type Change, type Situation } from "./blackout";

const aboveZero = (levels: Values): Values => Object.fromEntries(Object.entries(levels).filter(([, level]) => level));

/** The unit goes black by taking some levels to 0, so we keep the levels that it has to come back to. */
export class BlackoutByLevels extends Blackout {
  private readonly names = blackoutIn(this.model).levels;
  /** The level that alone leaves nothing to see. */
  private readonly main = this.names[0] ?? "";

  get heldLevels(): Values {
    return Object.fromEntries(this.names.map((name) => [name, this.data.levels[name] ?? this.halfRange(name)]));
  }

  get isReady(): boolean {
    return this.names.every((name) => name in this.data.levels);
  }

  changeFor(asked: Values, situation: Situation): Change {
    const blackout = asked[blackoutIn(this.model).name];
    const named = only(asked, this.names);
    const isBehindBlack = situation.isOvertaken || this.isHolding;
    if (blackout === undefined && isBehindBlack && Object.keys(named).length > 0) return this.holding(asked, situation);
    if (blackout) return this.goingBlack(asked, situation);
    const lightsByLevel = this.isWanted && Object.keys(aboveZero(named)).length > 0;
    if (blackout === false || lightsByLevel) return this.lifting(asked, situation);
    return { values: asked, isBlack: this.isWanted, levels: { ...this.levelsToKeep(situation), ...aboveZero(named) } };
  }

  /** If no levels are known to be behind the black, those that the unit has started with will do. */
  prepareRestore(plain: (levels: Values) => Values): void {
    const { values } = this.known;
    this.data.levels = { ...(values[this.main] ? only(values, this.names) : {}), ...plain(this.data.levels) };
  }

  protected adopt(shown: Values): void {
    const { data, names } = this;
    const level = shown[this.main];
    if (typeof level === "number" && this.underWay.targets[this.main] === undefined)
      this.move({ type: "levelRead", level });
    // A main level of 0 is none to come back to.
    const lit = level ? names : names.filter((name) => shown[name]);
    if (!this.isWanted && lit.some((name) => shown[name] !== data.levels[name]))
      data.levels = { ...data.levels, ...only(shown, lit) };
  }

  /** The message's levels are kept for later, and the rest of it is set up behind the black. */
  private holding(asked: Values, situation: Situation): Change {
    const { model, known, underWay, names } = this;
    const { isOvertaken, wouldBeHeld } = situation;
    // On a lit wall a 0 would have been written, and is no level to come back to.
    const held = isOvertaken && !wouldBeHeld ? aboveZero(only(asked, names)) : only(asked, names);
    // Unless the wall is certainly black, it is made so again. The message's transition was not meant for that.
    const isCertain = (isOvertaken && this.isWanted) || darknessOf(model, { ...known.values, ...underWay.targets });
    const rest = without(asked, isCertain ? names : [...names, "transition"]);
    const values = toShow(model, rest, { isBlack: !isCertain });
    return { values, isBlack: true, levels: { ...this.levelsToKeep(situation), ...held }, held };
  }

  /** A level that goes with a blackout is the one for the lit wall. */
  private goingBlack(asked: Values, situation: Situation): Change {
    const lit = aboveZero(only(asked, this.names));
    return {
      values: toShow(this.model, asked, { isBlack: true }),
      isBlack: true,
      levels: { ...this.levelsToKeep(situation), ...lit },
      held: this.model.holdsBlackout && lit,
    };
  }

  /** The levels that the message does not name come back as they were. */
  private lifting(asked: Values, situation: Situation): Change {
    const { model, names } = this;
    const levels = { ...this.levelsToKeep(situation), ...aboveZero(only(asked, names)) };
    const toComeBack = { ...this.data.levels, ...levels };
    const values = { ...asked };
    // The known level counts too, since a fade from black may not have taken its first step yet.
    if (this.isDark(situation) || this.known.values[this.main] === 0)
      for (const name of names)
        values[name] ??= (this.isWanted ? toComeBack[name] : toComeBack[name] || undefined) ?? this.halfRange(name);
    // With levels of 0 the wall stays dark, and the result must not say otherwise.
    const isStillDark = darknessOf(model, values);
    return {
      values: isStillDark ? without(values, [blackoutIn(model).name]) : values,
      isBlack: false,
      levels: toComeBack,
    };
  }

  /**
   * On a lit wall, the levels to come back to as the message finds them: a ramp that it ends would leave others. While
   * a unit is away they come from the look that it is owed. Behind a black, other messages may be changing them.
   */
  private levelsToKeep(situation: Situation): Values {
    const { needsRestore, view } = situation;
    if (this.isWanted) return {};
    return { ...this.data.levels, ...(needsRestore && !this.isDark(situation) && only(view, this.names)) };
  }

  private isDark({ view }: Situation): boolean {
    return this.isWanted || !view[this.main];
  }

  private halfRange(name: string): Value {
    const param = paramInForce(findCommand(this.model, name) as Command, this.known.values) as LevelParam;
    return roundToStep(param.max / 2, param);
  }
}
