import { blackKeys, darknessOf } from "../commands/blackout";
import { shows } from "../commands/look";
import type { Model, Page } from "../devices/device";
import { copy, type Values } from "../values/value";
import { LIT } from "./blackout/phase";
import { Health } from "./health";
import type { Hints } from "./hints";
import { Known } from "./known";
import { ReadPlan } from "./read-plan";
import { Wanted, type WantedData } from "./wanted";
import { WriteTraits } from "./write-traits";

/** What is remembered of a unit across a deploy. */
export class UnitMemory {
  wanted: WantedData = { look: {}, blackout: { phase: LIT, levels: {} } };
  /** What it has acknowledged and cannot be asked. */
  values: Values = {};
  /** What its driver has learnt of it. */
  traits: Values = {};
  hints: Hints = {};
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
    this.writes = new WriteTraits(memory.hints);
    this.pages = new ReadPlan(this.isOneWay ? [] : pages, readsAssumed);
    this.known = new Known(model, this.pages, memory.values);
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
    return isHeld ? { ...known.values, ...wanted.blackout.heldLevels, blackout: true } : known.values;
  }

  get tellsBlackout(): boolean {
    return !this.health.ignoresReads && this.pages.pagesWith(blackKeys(this.model)).length > 0;
  }

  get activeScene(): string | undefined {
    const { scene } = this.wanted;
    if (!scene || this.isOneWay) return undefined;
    const { model, values } = this;
    for (const key in scene.shows) if (!shows(model, values, key, scene.shows[key])) return undefined;
    return scene.name;
  }

  /** The public state. What an offline unit shows is not known. */
  snapshot(isOnline: boolean): Values {
    const { activeScene } = this;
    return {
      model: this.model.name,
      online: isOnline,
      readBack: !this.isOneWay && !this.model.isPartlyUnread && (!this.readsAssumed || this.pages.readsState),
      ...(isOnline && copy(this.values)),
      ...(isOnline && activeScene !== undefined && { activeScene }),
    };
  }
}
