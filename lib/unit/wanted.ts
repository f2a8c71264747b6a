import { blackoutIn, blackValues, darknessOf } from "../commands/blackout";
import { paramInForce } from "../commands/levels";
import { absoluteLook, alsoSet, lookIn, merged, shows } from "../commands/look";
import { findCommand } from "../commands/parse";
import type { Command, Model } from "../devices/device";
import { commandsOf, stepsOf } from "../devices/steps";
import type { LevelParam } from "../values/param";
import { parseValue } from "../values/parse";
import { type AskedValues, resolve, roundToStep } from "../values/relative";
import { only, type Value, type Values, without } from "../values/value";
import { type BlackoutEvent, nextPhase, type Phase } from "./blackout/phase";
import type { Known } from "./known";
import { UnderWay } from "./under-way";

/** What people have asked of a unit, as plain data. */
export interface WantedData {
  /** What the wall should show. A level may still be a share, such as "50%", until the unit has told its range. */
  look: Values;
  blackout: Phase;
  /** For a blackout that is made of levels: those that lifting it brings back. */
  levels: Values;
  /** The tops of its ranges, as it last told them. */
  ranges?: Values;
  /** The scene last recalled, and what the state has to say for it to be showing. */
  scene?: { name: string; shows: Values };
  /** It is from before a restart of Node-RED, and neither the unit nor a message has borne it out since. */
  isUnverifiedSinceRestart?: boolean;
  /** The unit has been away, and has not had its look back yet. */
  needsRestore: boolean;
}

/** A message's values as the unit needs them, and what they make of the blackout once they are in force. */
export interface Change extends Pick<WantedData, "levels"> {
  isBlack: boolean;
  values: Values;
  /** The levels that are kept for when the blackout is lifted. */
  held?: Values;
}

/** Keeps what a unit should show: from messages, and from its front panel while it is online and settled. */
export class Wanted {
  readonly underWay = new UnderWay();
  /** The arrival number of the newest held blackout, which goes ahead of the messages before it. */
  private blackoutArrival = 0;
  private followed = -1;

  constructor(
    private readonly model: Model,
    private readonly known: Known,
    readonly data: WantedData,
    /** Only restoring needs the whole look. */
    readonly keepsLook: boolean,
  ) {}

  /** What messages build on: the state as it will be when all that was asked before them has been done. */
  get view(): Values {
    const { model, known, data } = this;
    if (!data.needsRestore && this.underWay.isEmpty && !this.isHolding) return known.values;
    const view = { ...known.values, ...(data.needsRestore && data.look), ...this.underWay.targets };
    const { name } = blackoutIn(model);
    return this.isHolding
      ? { ...view, ...this.heldLevels, [name]: true }
      : { ...view, [name]: darknessOf(model, view) };
  }

  /** A blackout was asked for and has not been lifted. A level of 0 is not one. */
  get isBlack(): boolean {
    return this.data.blackout.name !== "lit";
  }

  /** With `holdBlackout`, and until it is lifted. */
  get isHolding(): boolean {
    return this.isBlack && this.model.holdsBlackout === true;
  }

  /** A held blackout whose fade was cut short, by a deploy for example. */
  get isUnfinished(): boolean {
    return this.isHolding && this.underWay.isEmpty && this.data.blackout.name === "stopped";
  }

  /** The levels that lifting the blackout brings back. */
  get heldLevels(): Values {
    const { levels } = blackoutIn(this.model);
    return Object.fromEntries(levels.map((level) => [level, this.data.levels[level] ?? this.halfRange(level)]));
  }

  /** With `holdBlackout`, it is the look behind the black. */
  get capture(): Values {
    const { model, look } = this;
    if (!model.holdsBlackout) return look;
    return { ...without(look, [blackoutIn(model).name]), ...(this.isHolding && this.heldLevels) };
  }

  private get look(): Values {
    const { model, known, data } = this;
    return data.needsRestore ? data.look : merged(model, lookIn(model, known.values), this.underWay.targets);
  }

  blackoutWentAhead(arrival: number): void {
    this.blackoutArrival = Math.max(this.blackoutArrival, arrival);
  }

  /** Whether a held blackout has gone ahead of the message with this arrival number. */
  isOvertaken(arrival: number): boolean {
    return arrival < this.blackoutArrival;
  }

  /** Takes what the unit is seen to show for what is wanted, unless it may be showing its boot defaults. */
  adoptFrontPanelChanges(): void {
    const { model, known, data } = this;
    if (data.needsRestore || this.followed === known.version + this.underWay.version) return;
    this.followed = known.version + this.underWay.version;
    const { name, levels } = blackoutIn(model);
    const view = !this.underWay.isEmpty ? { ...known.values, ...this.underWay.targets } : known.values;
    const main = view[levels[0] ?? ""];
    if (darknessOf(model, view) !== undefined) data.isUnverifiedSinceRestart = undefined;
    if (levels.length === 0 && typeof view[name] === "boolean") this.move({ type: "switchRead", isOn: view[name] });
    if (typeof main === "number" && this.underWay.targets[levels[0] ?? ""] === undefined)
      this.move({ type: "levelRead", level: main });
    const lit = main ? levels : levels.filter((level) => view[level]);
    if (!this.isBlack && lit.some((level) => view[level] !== data.levels[level]))
      data.levels = { ...data.levels, ...only(view, lit) };
    if (!this.keepsLook) return;
    const { look } = this;
    data.ranges = {
      ...data.ranges,
      ...only(
        view,
        model.commands.flatMap(({ maxKey }) => maxKey ?? []),
      ),
    };
    // What the unit has told, and is no look (a preset that has ended, an input that could be either of two), is gone.
    const gone = Object.keys(data.look).filter((key) => !(key in look) && known.isSure(key, -Infinity));
    data.look = merged(model, without(data.look, gone), look);
  }

  /**
   * Spells out a blackout that is made of levels. A level that goes with it is the one for the lit wall.
   * With `isOvertaken`, a later blackout has gone ahead of the message, and has the last word.
   */
  changeFor(asked: Values, isOvertaken = false): Change {
    const { model, data, view } = this;
    const { name, levels: names } = blackoutIn(model);
    const given = isOvertaken ? without(asked, [name]) : asked;
    const on = given[name] as boolean | undefined;
    const named = only(given, names);
    const lit = Object.fromEntries(Object.entries(named).filter(([, level]) => level));
    const isDark = this.isBlack || !view[names[0] ?? ""];
    const kept = data.needsRestore && !isDark ? { ...data.levels, ...only(view, names) } : data.levels;
    if (on === undefined && (isOvertaken || this.isHolding) && Object.keys(named).length > 0) {
      const held = isOvertaken ? lit : named;
      // A level is held only behind a black that is certain.
      const isBlack =
        (isOvertaken && this.isBlack) || darknessOf(model, { ...this.known.values, ...this.underWay.targets });
      const values = { ...without(given, names), ...(!isBlack && blackValues(model)) };
      return { values, isBlack: true, levels: { ...kept, ...held }, held };
    }
    if (names.length === 0 || (on === undefined && !(this.isBlack && Object.keys(lit).length > 0)))
      return { values: given, isBlack: on ?? this.isBlack, levels: kept };

    const levels = { ...kept, ...lit };
    if (on)
      return { values: { ...given, ...blackValues(model) }, isBlack: true, levels, held: model.holdsBlackout && lit };
    const values = { ...given };
    // A fade from black may not have taken its first step yet.
    for (const level of isDark || this.known.values[names[0] ?? ""] === 0 ? names : [])
      values[level] ??= (this.isBlack ? levels[level] : levels[level] || undefined) ?? this.halfRange(level);
    return { values: darknessOf(model, values) ? without(values, [name]) : values, isBlack: false, levels };
  }

  /** The change is in force, on its way, or owed to a unit that is away. */
  accept({ values, isBlack, levels }: Change): void {
    const { model, data } = this;
    this.move(isBlack ? { type: "blackApplied", fades: Boolean(values.transition) } : { type: "liftApplied" });
    data.levels = levels;
    if (darknessOf(model, values) !== undefined) data.isUnverifiedSinceRestart = undefined;
    this.followed = -1;
    if (this.keepsLook) data.look = merged(model, data.look, absoluteLook(model, values) as Values);
  }

  /** The scene has been written, or will be. Of a preset with adjustments on top, there is only what it has brought. */
  recalled(name: string, values: Values): void {
    const { model, view } = this;
    const claims: Values = {};
    const steps = stepsOf(model.commands, { ...values, ...only(alsoSet(model, values), ["input"]) });
    for (const { command, value } of steps.filter((step) => step.command.kind === "setting")) {
      const brought = command.preset ? (command.overrides?.(value) ?? []) : [];
      const isAdjusted = brought.some((key) => key in this.underWay.targets);
      // A blackout has gone ahead, and keeps another level than the scene's.
      const isCovered = this.isHolding && !values.blackout && blackoutIn(model).levels.includes(command.name);
      if (this.data.needsRestore || isCovered || (shows(model, view, command.name, value) && !isAdjusted))
        claims[command.name] = value;
      else Object.assign(claims, only(view, brought));
    }
    this.data.scene = Object.keys(claims).length > 0 ? { name, shows: claims } : undefined;
  }

  /** Whether a message may end a blackout. */
  mayLight(values: AskedValues): boolean {
    const { name, levels } = blackoutIn(this.model);
    if (this.model.holdsBlackout) return name in values && values[name] !== true;
    return name in values || levels.some((level) => level in values);
  }

  /** The look to restore, now that the unit has told its ranges, and its levels if none were known to be behind a black. */
  settle(): Values {
    const { model, known, data } = this;
    const { levels } = blackoutIn(model);
    const look = this.keepsLook ? this.withoutShares(data.look, true) : {};
    data.levels = {
      ...(known.values[levels[0] ?? ""] ? only(known.values, levels) : {}),
      ...this.withoutShares(data.levels, true),
    };
    return (data.look = this.isHolding && !data.isUnverifiedSinceRestart ? { ...look, ...blackValues(model) } : look);
  }

  restored(): void {
    this.data.needsRestore = false;
    this.move({ type: "restored" });
    this.followed = -1;
  }

  /** A share becomes a level once its range is known. With `isLastChance`, the catalogue's range has to do. */
  withoutShares(values: Values, isLastChance = false): Values {
    const ranges = { ...this.data.ranges, ...this.known.values };
    const plain = { ...values };
    for (const command of commandsOf(this.model.commands, values)) {
      const { name, maxKey } = command;
      const param = paramInForce(command, ranges);
      const isRangeKnown = !maxKey || maxKey in ranges || values[name] === "0%";
      if (JSON.stringify(values[name]).includes("%") && (isLastChance || isRangeKnown))
        plain[name] = resolve(name, param, parseValue(name, param, values[name]), undefined);
    }
    return plain;
  }

  private move(event: BlackoutEvent): void {
    this.data.blackout = nextPhase(this.data.blackout, event);
  }

  private halfRange(name: string): Value {
    const param = paramInForce(findCommand(this.model, name) as Command, this.known.values) as LevelParam;
    return roundToStep(param.max / 2, param);
  }
}
