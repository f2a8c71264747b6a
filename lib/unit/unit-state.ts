import { blackKeys, darknessOf } from "../commands/blackout";
import { shows } from "../commands/look";
import type { Model, Page } from "../devices/device";
import { LIMIT } from "../devices/limit";
import { copy, only, type Value, type Values } from "../values/value";
import { LIT } from "./blackout/phase";
import { Health } from "./health";
import type { Hints } from "./hints";
import { Known } from "./known";
import type { Layers } from "./layers/layers";
import { ReadPlan } from "./read-plan";
import { Wanted, type WantedData } from "./wanted";
import { WriteTraits } from "./write-traits";

/** What is remembered of a unit across a deploy. */
export class UnitMemory {
  wanted: WantedData = { look: {}, blackout: { phase: LIT, levels: {} }, layers: { overrides: [] } };
  /** What it has acknowledged and cannot be asked. */
  values: Values = {};
  /** What its driver has learnt of it. */
  traits: Values = {};
  hints: Hints = {};
  lastWriteSentAt = -Infinity;
}

export interface UnitOptions {
  /** The vendor document does not promise that reads work. */
  readsAssumed: boolean;
  neverAnswers: boolean;
  restores: boolean;
}

/** One unit's facts: what is known, what is wanted, and whether it is there. */
export class UnitState {
  readonly health: Health;
  readonly pages: ReadPlan;
  readonly known: Known;
  readonly wanted: Wanted;
  readonly writes: WriteTraits;
  readonly readsAssumed: boolean;
  /** No answer will come: it is the broadcast address, or a unit that never answers. */
  readonly isOneWay: boolean;
  /** The combinations of inputs that it has taken in a scene. */
  readonly proven = new Set<string>();
  /** How the unit read after the last scene that builds on a preset. */
  presetFingerprint: string | undefined;

  constructor(
    readonly address: number,
    readonly model: Model,
    pages: readonly Page[],
    { readsAssumed, neverAnswers, restores }: UnitOptions,
    memory: UnitMemory,
  ) {
    this.readsAssumed = readsAssumed;
    this.isOneWay = neverAnswers || this.isBroadcast;
    this.health = new Health(readsAssumed, neverAnswers && !this.isBroadcast, memory.hints);
    this.writes = new WriteTraits(memory);
    this.pages = new ReadPlan(this.isOneWay ? [] : pages, readsAssumed);
    this.known = new Known(model, this.pages, memory.values);
    // Only the units themselves are restored. Whatever the broadcast address were owed, its messages would wait for.
    if (this.isBroadcast) memory.wanted.owed = undefined;
    this.wanted = new Wanted(model, this.known, memory.wanted, restores);
  }

  get isBroadcast(): boolean {
    return this.address === this.model.broadcastAddress;
  }

  /** Its state while it is online. Behind a held blackout, the levels are those that will come back. */
  get values(): Values {
    const { known, wanted } = this;
    if (this.isOneWay) return {};
    if (!wanted.isHolding) return known.values;
    // Where the unit cannot say otherwise, the hold stands.
    const isHeld = darknessOf(this.model, known.values) ?? !this.tellsBlackout;
    if (!isHeld || wanted.layers.hasEmergency) return known.values;
    const { heldLevels } = wanted.blackout;
    const levels = wanted.layers.isEmpty
      ? heldLevels
      : only(wanted.layers.over(heldLevels, false), Object.keys(heldLevels));
    return { ...known.values, ...levels, blackout: true };
  }

  /** The same with what will come back in the place of what overrides show. */
  get normalValues(): Values {
    const { wanted } = this;
    if (this.isOneWay || wanted.layers.overrides.length === 0) return this.values;
    const { limit } = wanted.layers;
    const { view } = wanted;
    return Number(view.brightness) > Number(limit) ? { ...view, brightness: limit } : view;
  }

  get tellsBlackout(): boolean {
    return !this.health.ignoresReads && this.pages.pagesWith(blackKeys(this.model)).length > 0;
  }

  get activeScene(): string | undefined {
    return this.sceneIn(this.values);
  }

  readingOf(key: string, since: number): Value | undefined {
    const { known, wanted } = this;
    const isOurs = wanted.needsRestore || (!wanted.underWay.isEmpty && key in wanted.underWay.targets);
    return !isOurs && known.isReadable(key) && known.isSure(key, since) ? known.values[key] : undefined;
  }

  /** The public state. What an offline unit shows is not known. */
  snapshot(isOnline: boolean, values = this.values): Values {
    const activeScene = this.sceneIn(values);
    const { layers } = this.wanted;
    return {
      model: this.model.name,
      online: isOnline,
      readBack: !this.isOneWay && !this.model.isPartlyUnread && (!this.readsAssumed || this.pages.readsState),
      ...(isOnline && copy(values)),
      ...(isOnline && activeScene !== undefined && { activeScene }),
      ...(!layers.isEmpty && stateOfLayers(layers)),
    };
  }

  private sceneIn(values: Values): string | undefined {
    const { scene, layers } = this.wanted;
    if (!scene || this.isOneWay) return undefined;
    // A scene is showing although the limit dims it.
    const isDimmed =
      layers.limit !== undefined && values.brightness === layers.limit && !layers.coveredKeys.includes("brightness");
    const asked = isDimmed ? { ...values, brightness: this.wanted.view.brightness } : values;
    for (const key in scene.shows) if (!shows(this.model, asked, key, scene.shows[key])) return undefined;
    return scene.name;
  }
}

function stateOfLayers({ overrides: [top], limit }: Layers): Values {
  const until = top?.time && { until: new Date(top.time.until).toISOString() };
  return {
    ...(top && { override: { name: top.name, priority: top.priority, ...until } }),
    ...(limit !== undefined && { [LIMIT]: limit }),
  };
}
