import { blackoutIn, darknessOf, hasOwnBlackout } from "../commands/blackout";
import { paramInForce } from "../commands/levels";
import { absoluteLook, alsoSet, lookIn, merged, shows } from "../commands/look";
import type { Model } from "../devices/device";
import { commandsOf, stepsOf } from "../devices/steps";
import { parseValue } from "../values/parse";
import { type AskedValues, resolve } from "../values/relative";
import { only, type Values, without } from "../values/value";
import type { Blackout, BlackoutData, Change } from "./blackout/blackout";
import { BlackoutByLevels } from "./blackout/by-levels";
import { BlackoutBySwitch } from "./blackout/by-switch";
import type { Known } from "./known";
import { toShow } from "./to-show";
import { UnderWay } from "./under-way";

/** What people have asked of a unit, as plain data. */
export interface WantedData {
  /** What the wall should show. A level may still be a share, such as "50%", until the unit has told its range. */
  look: Values;
  blackout: BlackoutData;
  /** The tops of its ranges, as it last told them. */
  ranges?: Values;
  /** The scene last recalled, and what the state has to say for it to be showing. */
  scene?: { name: string; shows: Values };
  /** The unit has been away, and has not had its look back yet. */
  needsRestore: boolean;
}

/** Keeps what a unit should show: from messages, and from its front panel while it is online and settled. */
export class Wanted {
  readonly underWay = new UnderWay();
  readonly blackout: Blackout;
  /** The arrival number of the newest held blackout, which goes ahead of the messages before it. */
  private blackoutArrival = 0;
  private followed = -1;

  constructor(
    private readonly model: Model,
    private readonly known: Known,
    readonly data: WantedData,
    /** Only restoring needs the whole look. */
    readonly keepsLook: boolean,
  ) {
    const Kind = hasOwnBlackout(model) ? BlackoutBySwitch : BlackoutByLevels;
    this.blackout = new Kind(model, known, this.underWay, data.blackout);
  }

  /** What messages build on: the state as it will be when all that was asked before them has been done. */
  get view(): Values {
    const { model, known, data } = this;
    if (!data.needsRestore && this.underWay.isEmpty && !this.isHolding) return known.values;
    const view = { ...known.values, ...(data.needsRestore && data.look), ...this.underWay.targets };
    const { name } = blackoutIn(model);
    return this.isHolding
      ? { ...view, ...this.blackout.heldLevels, [name]: true }
      : { ...view, [name]: darknessOf(model, view) };
  }

  /** A blackout was asked for and has not been lifted. A level of 0 is not one. */
  get isBlack(): boolean {
    return this.blackout.isWanted;
  }

  /** With `holdBlackout`, and until it is lifted. */
  get isHolding(): boolean {
    return this.blackout.isHolding;
  }

  /** With `holdBlackout`, it is the look behind the black. */
  get capture(): Values {
    const { model, look } = this;
    if (!model.holdsBlackout) return look;
    return { ...without(look, [blackoutIn(model).name]), ...(this.isHolding && this.blackout.heldLevels) };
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
    const view = this.underWay.isEmpty ? known.values : { ...known.values, ...this.underWay.targets };
    this.blackout.unitRead(view);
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
    const given = isOvertaken ? without(asked, [blackoutIn(this.model).name]) : asked;
    return this.blackout.changeFor(given, { view: this.view, needsRestore: this.data.needsRestore, isOvertaken });
  }

  /** The change is in force, on its way, or owed to a unit that is away. */
  accept(change: Change): void {
    const { model, data } = this;
    const { values } = change;
    this.blackout.applied(change);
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
    const { model, data, blackout } = this;
    const look = this.keepsLook ? this.withoutShares(data.look, true) : {};
    blackout.prepareRestore((levels) => this.withoutShares(levels, true));
    return (data.look = toShow(model, look, { isBlack: blackout.outlastsOutage }));
  }

  restored(): void {
    this.data.needsRestore = false;
    this.blackout.restored();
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
}
