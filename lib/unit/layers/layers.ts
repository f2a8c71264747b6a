// The overrides and the brightness limit of one unit. They lie over its normal look, which `Wanted` keeps.
import { blackKeys, blackoutIn, darknessOf } from "../../commands/blackout";
import { brightnessRange, withoutShares } from "../../commands/levels";
import { absoluteLook, keysChangedBy, lookIn, merged, overlayKeys } from "../../commands/look";
import { findCommand } from "../../commands/parse";
import type { Model } from "../../devices/device";
import { commandsOf } from "../../devices/steps";
import { roundToStep } from "../../values/relative";
import { only, same, satisfies, type Values, without } from "../../values/value";
import type { Change } from "../blackout/blackout";
import type { Known } from "../known";
import type { UnderWay } from "../under-way";
import { keysToWrite, withCompanions } from "./differences";
import { splitMessage } from "./held";
import { inputInView, keysCoveredBy, type Override, type OverrideRequest, topFirst, valuesOf } from "./override";
import { toShow } from "./to-show";

export interface LayersData {
  /** Oldest first. */
  overrides: Override[];
  /** A level, or a share such as "30%". */
  limit?: number | string;
}

/** What the layers lie over. */
export interface Beneath {
  /** The normal look. */
  look(): Values;
  isBlack(): boolean;
  /** Those that lifting a blackout brings back. */
  litLevels(): Values;
  ranges(): Values;
  /** Takes in what the unit is known to show. */
  catchUp(): void;
  /** These values have turned out to be the normal ones. */
  learn(values: Values): void;
  owe(keys: readonly string[]): void;
}

export class Layers {
  /** Counts the starts and ends of overrides. What was planned before one is out of date. */
  version = 0;
  /** The limit has changed, and the message that has changed it has yet to write the brightness. */
  private isLimitUnwritten = false;
  /** By override: the arrival number of the last message about it. An older one comes too late. */
  private readonly lastArrivals = new Map<string, number>();
  /** From `returnTo`, for what the last reading before an override does not tell. */
  private fallbacks: Values = {};

  constructor(
    private readonly model: Model,
    private readonly known: Known,
    private readonly underWay: UnderWay,
    private readonly data: LayersData,
    private readonly beneath: Beneath,
  ) {}

  // Questions

  get isEmpty(): boolean {
    return this.data.overrides.length === 0 && this.data.limit === undefined && !this.isLimitUnwritten;
  }

  /** The one that is on top comes first. */
  get overrides(): readonly Readonly<Override>[] {
    return topFirst(this.data.overrides);
  }

  get hasEmergency(): boolean {
    return this.data.overrides.some(({ priority }) => priority === "emergency");
  }

  get limit(): number | undefined {
    const { limit } = this.data;
    if (limit === undefined) return undefined;
    return Number(withoutShares(this.model, { brightness: limit }, this.beneath.ranges(), "all").brightness);
  }

  get coveredKeys(): string[] {
    return this.data.overrides.flatMap((each) => keysCoveredBy(this.model, each));
  }

  /** The keys in which the wall may differ from the normal look. */
  get keys(): string[] {
    const isLimited = this.data.limit !== undefined || this.isLimitUnwritten;
    return isLimited ? [...this.coveredKeys, "brightness"] : this.coveredKeys;
  }

  /** What a new override will overwrite, and the unit has not been asked yet. */
  get keysToReadFirst(): string[] {
    const named = this.data.overrides.flatMap(({ hasShown, values }) =>
      hasShown ? [] : keysChangedBy(this.model, values),
    );
    return named.filter((key) => !(key in this.beneath.look()) && !this.known.isSure(key, -Infinity));
  }

  /** What the wall shows of a normal look. */
  over(look: Values = this.beneath.look(), isBlack = this.beneath.isBlack()): Values {
    const { model, limit } = this;
    const plain = (values: Values): Values => withoutShares(model, values, this.beneath.ranges(), "all");
    const overrides = this.data.overrides.map((each) => ({ ...each, values: plain(each.values) }));
    return toShow(model, plain(look), { isBlack, overrides, limit });
  }

  /** The values with no brightness above the limit. */
  limited(values: Values): Values {
    const { limit } = this;
    return limit !== undefined && !this.hasEmergency && Number(values.brightness) > limit
      ? { ...values, brightness: limit }
      : values;
  }

  /** The brightness to write so that the limit holds, where no normal one is known. */
  get cautiousBrightness(): Values {
    const { limit, known } = this;
    const isSafe = limit === undefined || this.hasEmergency || Number(known.values.brightness) <= limit;
    return isSafe ? {} : { brightness: limit };
  }

  /** From what a message means for the normal look, to what is written and what is held. */
  changeUnder(change: Change, asked: Values): Change {
    const { model, beneath } = this;
    const { held, heldBy, passing } = splitMessage(model, asked, this.data.overrides);
    const normal = absoluteLook(model, change.values) as Values;
    const look = merged(model, beneath.look(), normal);
    const [before, after] = [this.over(), this.over(look, change.isBlack)];
    const open = without(normal, this.coveredKeys);
    const keys = [...withCompanions(model, Object.keys(open), after), ...keysToWrite(model, before, after)];
    // What the look cannot hold, such as a PIP of the programme, is for the unit to refuse.
    const values = { ...open, ...only(after, keys), ...passing, ...this.brightnessForNewLimit(after, open) };
    const isLimited = values.brightness !== undefined && Number(look.brightness) > Number(values.brightness);
    const kept = isLimited && !this.coveredKeys.includes("brightness") ? only(look, ["brightness"]) : {};
    return {
      ...change,
      values,
      normal: {
        ...normal,
        ...without(held, blackoutIn(model).levels.length > 0 ? ["blackout", ...blackKeys(model)] : []),
      },
      held: { ...change.held, ...held, ...kept },
      heldBy,
    };
  }

  /** What an override has covered and cannot be returned to, since its normal value is not known. */
  unknownUnder(id: string): string[] {
    const { model } = this;
    const override = this.data.overrides.find((each) => each.id === id);
    if (!override) return [];
    const look = this.beneath.look();
    const returning = [...keysChangedBy(model, look), blackoutIn(model).name];
    const isOverlayInput = (key: string): boolean => model.commands.some(({ overlay }) => overlay?.input === key);
    const keys = keysChangedBy(model, override.values).filter((key) => {
      const command = findCommand(model, key);
      return command?.look && !command.preset && !isOverlayInput(key) && !returning.includes(key);
    });
    return [...new Set(keys)];
  }

  // Events

  /** Starting one that stands renews its time. */
  overrideStarted(request: OverrideRequest, arrival: number): void {
    const { model, data } = this;
    const { returnTo, ...asked } = request;
    if (!this.isNews(asked.id, arrival)) return;
    const standing = data.overrides.find(({ id }) => id === asked.id);
    const isAsBefore = standing?.priority === asked.priority && same(standing.scene, asked.scene);
    const values = valuesOf(model, request);
    // A contact that repeats itself does not undo a person's change, but a doorbell that rings again does.
    const isWhole = isAsBefore && (satisfies(standing.values, values) || (asked.priority === "notice" && !asked.time));
    if (isWhole) return void Object.assign(standing, asked);

    this.change(Object.keys(values), () => {
      const rest = asked.priority === "emergency" ? this.restOfLook() : undefined;
      const override: Override = { ...asked, values, rest, hasShown: standing?.hasShown ?? false };
      data.overrides = standing
        ? data.overrides.map((each) => (each === standing ? override : each))
        : [...data.overrides, override];
      this.fallbacks = {
        ...this.fallbacks,
        ...only(absoluteLook(model, returnTo) as Values, keysCoveredBy(model, override)),
      };
    });
  }

  overrideEnded(id: string, arrival: number): void {
    const { model, data, beneath } = this;
    const ending = data.overrides.find((each) => each.id === id);
    if (!this.isNews(id, arrival) || !ending) return;
    this.change([], () => {
      data.overrides = data.overrides.filter((each) => each !== ending);
      // What it has laid over the input goes with it, even if nobody knows what was there before.
      const off = { ...inputInView(model, "emergency"), ...(darknessOf(model, ending.values) && this.litValues) };
      const laid = keysCoveredBy(model, { ...ending, priority: "notice" });
      const isOpen = (key: string): boolean =>
        overlayKeys(model).includes(key) && overlayKeys(model).some((each) => each in beneath.look());
      const unknown = Object.keys(off).filter((key) => laid.includes(key) && !(key in beneath.look()) && !isOpen(key));
      beneath.learn(only(off, unknown));
    });
  }

  /** The overrides are about to be written, so this is the last reading that tells the normal look. */
  aboutToShow(): void {
    const { model, data, beneath } = this;
    const overwritten = data.overrides.flatMap((each) => (each.hasShown ? keysCoveredBy(model, each) : []));
    const seen = without(only(lookIn(model, this.known.values), this.coveredKeys), overwritten);
    const missing = (values: Values): Values => without(values, keysChangedBy(model, beneath.look()));
    if (data.overrides.some(({ hasShown }) => !hasShown)) beneath.learn(missing(seen));
    beneath.learn(missing(this.fallbacks));
    this.fallbacks = {};
    for (const override of data.overrides) override.hasShown = true;
  }

  /** The unit has refused these keys, so no override goes on asking for them. */
  refused(keys: readonly string[]): void {
    this.giveUp(keys, this.data.overrides);
  }

  limitSet(limit: Values[string]): void {
    this.data.limit = limit === "off" ? undefined : (limit as number | string);
    this.isLimitUnwritten = true;
  }

  /** The brightness has been written for the new limit, or is owed. */
  limitShown(): void {
    this.isLimitUnwritten = false;
  }

  /** The unit has been read while nothing was owed. What differs from what is to show is a person's change. */
  unitRead(): void {
    const { model, known, underWay, beneath } = this;
    if (this.isLimitUnwritten) return;
    const expected = this.over();
    const seen = without(lookIn(model, known.values), Object.keys(underWay.targets));
    const differing = Object.keys(seen).filter((key) => !satisfies(seen[key], expected[key]));
    const isPreset = (key: string): boolean => findCommand(model, key)?.preset === true;
    const changed = differing.filter((key) => key in expected || isPreset(key));
    const firstSeen = differing.filter((key) => !changed.includes(key));

    if (this.hasEmergency) beneath.owe(withCompanions(model, changed, expected));
    else this.adopt(only(seen, [...changed, ...keysChangedBy(model, only(seen, changed.filter(isPreset)))]), seen);
    if (!this.hasEmergency || changed.length === 0) this.complete(only(seen, firstSeen));
    if (!same(seen.brightness, this.limited(seen).brightness)) beneath.owe(["brightness"]);
  }

  /** A person's change stands, and becomes part of the normal look. */
  private adopt(changed: Values, seen: Values): void {
    const { model } = this;
    const keys = Object.keys(changed);
    const overlays = keys.some((key) => overlayKeys(model).includes(key)) ? overlayKeys(model) : [];
    this.giveUp([...keys, ...overlays], this.data.overrides);
    this.beneath.learn({ ...only(seen, overlays), ...changed });
  }

  /** Keys that nobody has set: they are what a preset has brought, or simply had not been read yet. */
  private complete(firstSeen: Values): void {
    const { model, beneath } = this;
    const overrides = topFirst(this.data.overrides);
    const pending = keysChangedBy(model, without(beneath.look(), Object.keys(this.over())));
    for (const [key, value] of Object.entries(firstSeen)) {
      const cover = overrides.find((each) => keysCoveredBy(model, each).includes(key));
      const isOverlay = overlayKeys(model).includes(key) || findCommand(model, key)?.perInput;
      if (cover && !isOverlay) cover.values = { ...cover.values, [key]: value };
      else if (!cover && !pending.includes(key)) beneath.learn({ [key]: value });
    }
  }

  private giveUp(keys: readonly string[], overrides: readonly Override[]): void {
    const { model } = this;
    for (const override of overrides) {
      const closed = model.commands
        .filter(({ overlay }) => overlay && keys.includes(overlay.input))
        .map(({ name }) => name);
      const undone = commandsOf(model.commands, override.values).filter(
        ({ name, preset, ...command }) =>
          preset && command.overrides?.(override.values[name] ?? null).some((key) => keys.includes(key)),
      );
      const gone = [...keys, ...closed, ...undone.map(({ name }) => name)];
      override.values = without(override.values, gone);
      override.rest &&= without(override.rest, gone);
    }
  }

  /** The unit is owed whatever the edit changes of the picture, and the `named` keys in any case. */
  private change(named: readonly string[], edit: () => void): void {
    const { model, beneath } = this;
    beneath.catchUp();
    const before = this.over();
    edit();
    const after = this.over();
    const keys = [...keysToWrite(model, before, after), ...withCompanions(model, named, after)];
    this.version++;
    beneath.owe(keys);
    this.underWay.cancel([...keys, ...this.coveredKeys]);
  }

  private isNews(id: string, arrival: number): boolean {
    if (arrival <= (this.lastArrivals.get(id) ?? -Infinity)) return false;
    this.lastArrivals.set(id, arrival);
    return true;
  }

  /** The values that make the wall visible, with a normal look that is black or has a level of 0. */
  private get litValues(): Values {
    const { model, beneath } = this;
    const { name, levels } = blackoutIn(model);
    if (levels.length === 0) return { [name]: false };
    const range = brightnessRange(model, beneath.ranges());
    return Object.fromEntries(
      levels.map((key) => [key, beneath.litLevels()[key] || roundToStep(range.max / 2, range)]),
    );
  }

  private restOfLook(): Values {
    const { model, beneath } = this;
    const standing = this.data.overrides.find(({ rest }) => rest)?.rest;
    const look = withoutShares(model, beneath.look(), beneath.ranges(), "all");
    const presets = commandsOf(model.commands, look)
      .filter(({ preset }) => preset)
      .map(({ name }) => name);
    const isDark = beneath.isBlack() || look[blackKeys(model)[0] ?? ""] === 0;
    return standing ?? { ...without(look, presets), ...(isDark && this.litValues) };
  }

  private brightnessForNewLimit(after: Values, open: Values): Values {
    const { known, underWay } = this;
    if (!this.isLimitUnwritten || "brightness" in open) return {};
    if (after.brightness === undefined) return this.cautiousBrightness;
    const isTooBright = !same(this.limited(known.values).brightness, known.values.brightness);
    const isThere = (underWay.targets.brightness ?? known.values.brightness) === after.brightness;
    return isThere && !isTooBright ? {} : only(after, ["brightness"]);
  }
}
