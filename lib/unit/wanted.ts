import { blackKeys, blackoutIn, darknessOf, hasOwnBlackout } from "../commands/blackout";
import { withoutShares } from "../commands/levels";
import { absoluteLook, keysChangedBy, lookIn, merged, previewKeyOf, routingKeys } from "../commands/look";
import { findCommand } from "../commands/parse";
import type { Model } from "../devices/device";
import { LIMIT } from "../devices/limit";
import { commandsOf } from "../devices/steps";
import { type AskedValues, needsPresent, plainOf } from "../values/relative";
import { only, type Values, without } from "../values/value";
import type { Blackout, BlackoutData, Change } from "./blackout/blackout";
import { BlackoutByLevels } from "./blackout/by-levels";
import { BlackoutBySwitch } from "./blackout/by-switch";
import type { Known } from "./known";
import { Layers, type LayersData } from "./layers/layers";
import { toShow } from "./layers/to-show";
import { type Owed, type OwedCause, owingMore } from "./owed";
import { claimsOf, type RecalledScene, type SceneVersion } from "./scene-claims";
import { UnderWay } from "./under-way";

/** What people have asked of a unit, as plain data. It outlives a deploy, and part of it is stored. */
export interface WantedData {
  /** The normal look. A level may still be a share, such as "50%", until the unit has told its range. */
  look: Values;
  /** The look's preset no longer reads as itself. Only a power cut makes it worth recalling. */
  isPresetAdjusted?: boolean;
  blackout: BlackoutData;
  layers: LayersData;
  /** The tops of its ranges, as it last told them. */
  ranges?: Values;
  scene?: RecalledScene;
  /** What a TAKE would bring. The audience does not see it, but the operator counts on it. */
  preview?: Values;
  /** What the unit has not been given yet. Meanwhile, nothing that it shows is taken as wanted. */
  owed?: Owed;
}

/** What others may ask of the blackout. Only the events of `Wanted` change it. */
type BlackoutFacts = Pick<Blackout, "heldLevels" | "isReady" | "isUnfinished">;

/** Keeps what a unit should show. It changes only through the methods that are named for what has happened. */
export class Wanted {
  readonly underWay = new UnderWay();
  readonly layers: Layers;

  private readonly ownBlackout: Blackout;
  /** The versions of what is known and of what is under way, added up, when the unit's state was last adopted. */
  private adopted = -1;

  constructor(
    private readonly model: Model,
    private readonly known: Known,
    private readonly data: WantedData,
    /** With `restore`: an outage brings the whole look back. */
    readonly restoresLook: boolean,
  ) {
    const Kind = hasOwnBlackout(model) ? BlackoutBySwitch : BlackoutByLevels;
    this.ownBlackout = new Kind(model, known, this.underWay, data.blackout);
    this.layers = new Layers(model, known, this.underWay, data.layers, {
      look: () => this.normalLook,
      isBlack: () => this.isNormallyBlack,
      litLevels: () => this.ownBlackout.heldLevels,
      ranges: () => this.ranges,
      catchUp: () => this.adoptFrontPanelChanges(),
      learn: (values) => this.changeLook(values),
      owe: (keys) => void (keys.length > 0 && this.owe(keys, "unwritten")),
    });
    // A deploy may have turned `restore` off.
    if (data.owed?.keys === "all" && !restoresLook) {
      const keys = [...(this.isHolding ? blackKeys(model) : []), ...this.layers.keys];
      data.owed = keys.length > 0 ? { ...data.owed, keys } : undefined;
    }
  }

  // Questions

  get blackout(): BlackoutFacts {
    return this.ownBlackout;
  }

  /** A blackout was asked for and has not been lifted. A level of 0 is not one. */
  get isBlack(): boolean {
    return this.ownBlackout.isWanted;
  }

  /** With `holdBlackout`, and until it is lifted. */
  get isHolding(): boolean {
    return this.ownBlackout.isHolding;
  }

  /** The wall is to be black, by a blackout that no emergency covers or by an override's own. */
  get isBlackToShow(): boolean {
    return this.layers.isEmpty ? this.isBlack : darknessOf(this.model, this.layers.over()) === true;
  }

  get needsRestore(): boolean {
    return this.data.owed !== undefined;
  }

  /** Whether anything would be put back if the unit started again. */
  get isGuarded(): boolean {
    return this.restoresLook || this.isHolding || this.layers.overrides.length > 0;
  }

  /** Something rests on what is wanted, so what the unit shows has to be adopted before anything else happens. */
  get followsUnitClosely(): boolean {
    return this.isGuarded || this.isBlack || !this.layers.isEmpty;
  }

  /** It has been out of reach, and has not had its look back. */
  get hasBeenAway(): boolean {
    return this.data.owed?.cause === "outage";
  }

  get owed(): Owed | undefined {
    return this.data.owed;
  }

  get preview(): Values {
    return this.data.preview ?? {};
  }

  /** The preview, unless an override is in its way. */
  get previewToShow(): Values {
    return this.isRoutingCovered ? {} : this.preview;
  }

  get scene(): Readonly<WantedData["scene"]> {
    return this.data.scene;
  }

  /** The state keys that tell the ranges of the look's levels. */
  get rangeKeys(): string[] {
    const levels = { ...this.data.look, ...(!this.layers.isEmpty && { brightness: 0 }) };
    return commandsOf(this.model.commands, levels).flatMap(({ maxKey }) => maxKey ?? []);
  }

  /** What messages build on: the normal state, as it will be when all that was asked before them has been done. */
  get view(): Values {
    const { model, known } = this;
    if (!this.needsRestore && this.underWay.isEmpty && !this.isHolding && this.layers.isEmpty) return known.values;
    const shown = { ...known.values, ...this.owedPartOf(this.data.look), ...this.underWay.targets };
    const view = this.layers.isEmpty ? shown : this.beneathLayers(shown);
    const { name } = blackoutIn(model);
    return this.isHolding
      ? { ...view, ...this.blackout.heldLevels, [name]: true }
      : { ...view, [name]: darknessOf(model, view) };
  }

  /** The view for the steps and toggles of the message with this arrival number, which a held blackout may have overtaken. */
  viewAt(arrival: number): Values {
    if (!this.isOvertaken(arrival)) return this.view;
    const { order } = this.ownBlackout;
    const { name } = blackoutIn(this.model);
    return { ...this.view, ...order.levelsAtZeroFor(arrival), [name]: order.wouldBeBlack(arrival) };
  }

  /** With `holdBlackout`, it is the look behind the black. */
  get capture(): Values {
    const { model, known, data } = this;
    // An adjusted preset has brought more than the look's keys. Where it can be read, the unit says whether it holds.
    const unreadPresets = this.presetKeys.filter((key) => !known.isReadable(key));
    const look = { ...only(data.look, unreadPresets), ...this.look };
    if (!model.holdsBlackout) return look;
    return { ...without(look, [blackoutIn(model).name]), ...(this.isHolding && this.blackout.heldLevels) };
  }

  /** Whether a held blackout has gone ahead of the message with this arrival number. */
  isOvertaken(arrival: number): boolean {
    return this.ownBlackout.order.isOvertaken(arrival);
  }

  /** What to write for a message's plain values. An overtaken one gives its arrival number, and has no say on the black. */
  changeFor(asked: Values, overtakenArrival?: number): Change {
    const change = this.changeOfNormalLook(asked, overtakenArrival);
    if (this.layers.isEmpty) return change;
    const said = overtakenArrival === undefined ? only(change.values, ["blackout"]) : {};
    return this.layers.changeUnder(change, { ...without(asked, ["blackout"]), ...said });
  }

  /**
   * The part of a message that is played later if the unit misses it: no step, toggle or action. Without `restore` that
   * is only a new limit, and its say on a blackout that would be put back.
   */
  playableLater({ values, mustArrive }: { values: AskedValues; mustArrive?: true }): Values {
    const { model } = this;
    const blackout = needsPresent(values.blackout) ? {} : only(values, ["blackout"]);
    const absolute = plainOf({ ...absoluteLook(model, values), ...blackout }) as Values;
    const limit = only(values, [LIMIT]) as Values;
    const playable = withoutShares(model, absolute, this.ranges, "whereRangeIsKnown");
    if (this.restoresLook || mustArrive) return { ...playable, ...limit };
    const isBlackAtStake = this.isHolding || (model.holdsBlackout && this.isOwed(blackKeys(model)[0] ?? ""));
    const black = isBlackAtStake && "blackout" in playable ? only(playable, ["blackout", ...blackKeys(model)]) : {};
    return { ...black, ...limit };
  }

  // Events

  /** The unit has been read or written. What it shows is wanted, unless that may be its boot picture. */
  adoptFrontPanelChanges(): void {
    const { model, known, data, underWay } = this;
    if (data.owed || this.adopted === known.version + underWay.version) return;
    this.adopted = known.version + underWay.version;
    const shown = underWay.isEmpty ? known.values : { ...known.values, ...underWay.targets };
    const rangeKeys = model.commands.flatMap(({ maxKey }) => maxKey ?? []);
    data.ranges = { ...data.ranges, ...only(shown, rangeKeys) };
    const previewKey = previewKeyOf(model) ?? "";
    const isPreviewTold = previewKey in shown || known.isSure(previewKey, -Infinity);
    if (isPreviewTold && !this.isRoutingCovered) data.preview = only(shown, [previewKey]);
    if (!this.layers.isEmpty) {
      this.layers.unitRead();
      return this.ownBlackout.unitRead(only(data.look, blackKeys(model)));
    }
    this.ownBlackout.unitRead(shown);
    const { look } = this;
    // The unit has told these keys, and they are no look: an input could be either of two, for example. A preset that
    // has been adjusted stays, since it has brought more than the look's own keys.
    const isGone = (key: string): boolean =>
      !(key in look) && known.isSure(key, -Infinity) && !findCommand(model, key)?.preset;
    const gone = Object.keys(data.look).filter(isGone);
    data.look = merged(model, without(data.look, gone), look);
    const [preset] = this.presetKeys;
    if (preset && (preset in look || "input" in look)) data.isPresetAdjusted = !(preset in look);
  }

  /**
   * A change is about to be written. A lift ends a held fade to black now, and so does a new blackout (`asked` has it):
   * the fade's steps do not queue, and would come between the change's writes.
   */
  changeStarted(change: Change, asked: Values = {}): void {
    if (this.isHolding && (!change.isBlack || asked.blackout)) this.underWay.cancel(blackKeys(this.model));
  }

  /** A change is in force, or on its way. It ends the ramps of the keys that were `written` for it. */
  messageApplied(change: Change, written: readonly string[] = []): void {
    const { model, data } = this;
    this.underWay.cancel(written);
    this.ownBlackout.applied(change);
    this.adopted = -1;
    if (data.owed) this.owe([], "unwritten");
    const values = change.normal ?? change.values;
    const previewKey = previewKeyOf(model) ?? "";
    // A switch leaves TAKE mode.
    if (routingKeys(model).some((key) => key in values)) data.preview = undefined;
    if (change.normal?.[previewKey]) data.preview = only(change.normal, [previewKey]);
    this.changeLook(absoluteLook(model, values) as Values);
    this.layers.limitShown();
  }

  /** The unit was away for a message, and is owed it now. `values` are those that are `playableLater`. */
  messageMissed(values: Values, arrival: number): void {
    this.adoptFrontPanelChanges();
    this.owe(this.restoresLook ? "all" : [], "outage");
    if (LIMIT in values) this.layers.limitSet(values[LIMIT]);
    const overtaken = this.isHolding && this.isOvertaken(arrival) ? arrival : undefined;
    const change = this.changeFor(without(values, [LIMIT]), overtaken);
    this.owe([...keysChangedBy(this.model, change.values), ...(LIMIT in values ? ["brightness"] : [])], "outage");
    this.messageApplied(change, Object.keys(change.values));
  }

  /** A scene has been written, or will be. */
  sceneRecalled(name: string, values: Values, version?: SceneVersion): void {
    const { view, isHolding, needsRestore } = this;
    const shows = claimsOf(this.model, values, { view, targets: this.underWay.targets, isHolding, needsRestore });
    this.data.scene = Object.keys(shows).length > 0 ? { name, shows, version } : undefined;
  }

  /** The scene last recalled has been edited or deleted. */
  sceneChanged(): void {
    this.data.scene = undefined;
  }

  /** A unit that cannot tell whether it is black has answered. A hold from before a restart counts like any other now. */
  blackoutTakenOnTrust(): void {
    this.ownBlackout.takenOnTrust();
  }

  blackoutWentAhead(arrival: number): void {
    const { order } = this.ownBlackout;
    // Half way through an earlier blackout, a level of 0 is that blackout's.
    if (!this.isBlack && order.isEmpty) order.levelsWouldBe(only(this.view, blackoutIn(this.model).levels));
    order.wentAhead(arrival, this.isBlack);
  }

  /** These keys of the look have not been written, such as the end of a fade that was cut short. */
  leftUnwritten(keys: readonly string[]): void {
    if (keys.length === 0) return;
    this.adoptFrontPanelChanges();
    this.owe(keys, "unwritten");
    this.layers.limitShown();
  }

  /** A check is about to change these values past us. What is wanted already counts for more, as under a limit. */
  lookLent(before: Values): void {
    const { model, data } = this;
    const look = absoluteLook(model, before) as Values;
    const previewKey = previewKeyOf(model) ?? "";
    data.look = { ...look, ...data.look };
    if (previewKey in before) data.preview = only(before, [previewKey]);
    this.owe(Object.keys(look), "unwritten");
  }

  /** The check has put them back, so that no more is owed than before it. */
  lookReturned(owedBefore: Owed | undefined): void {
    this.data.owed = owedBefore;
  }

  /** The unit is out of reach, and may come back with its boot picture. Call it before what is known is forgotten. */
  unitLost(cause: "outage" | "gap" = "outage"): void {
    const { data, layers } = this;
    this.adoptFrontPanelChanges();
    if (this.restoresLook) return this.owe("all", cause);
    // Where the brightness can be read, a limit is enforced by that.
    const limited = layers.limit !== undefined && !this.known.isReadable("brightness") ? ["brightness"] : [];
    const keys = [...this.keysThatOutlastOutage, ...limited];
    if (keys.length > 0) this.owe(keys, cause);
    data.look = { ...this.owedPartOf(data.look), ...only(data.look, layers.keys) };
  }

  /** Some cabinets have started again, and lack these keys. */
  partCameBack(keys: readonly string[]): void {
    this.adoptFrontPanelChanges();
    const kept = [...this.keysThatOutlastOutage, ...this.layers.keys];
    const owed = this.restoresLook ? keys : keys.filter((key) => kept.includes(key));
    if (owed.length > 0) this.owe(owed, "cabinets");
  }

  /** The unit is there, and has told its ranges. Gives what it is owed. */
  restoreStarted(): Values {
    const { model, data, ranges, ownBlackout, layers } = this;
    const plain = (values: Values): Values => withoutShares(model, values, ranges, "all");
    ownBlackout.prepareRestore(plain);
    layers.aboutToShow();
    data.look = toShow(model, plain(data.look), { isBlack: ownBlackout.outlastsOutage });
    const owed = this.owedPartOf(layers.over(data.owed?.keys === "all" ? data.look : this.normalLook));
    const isBrightnessOpen = this.isOwed("brightness") && !keysChangedBy(model, owed).includes("brightness");
    return isBrightnessOpen ? { ...owed, ...layers.cautiousBrightness } : owed;
  }

  restoreEnded(): void {
    this.data.owed = undefined;
    this.ownBlackout.restored();
    this.adopted = -1;
  }

  private changeOfNormalLook(asked: Values, overtakenArrival: number | undefined): Change {
    const { ownBlackout, view, needsRestore } = this;
    if (overtakenArrival === undefined)
      return ownBlackout.changeFor(asked, { view, needsRestore, isOvertaken: false, wouldBeHeld: false });
    const { name, levels } = blackoutIn(this.model);
    const said = asked[name] as boolean | undefined;
    const wouldBeHeld = said === undefined && ownBlackout.order.wouldBeBlack(overtakenArrival);
    const situation = { view, needsRestore, isOvertaken: true, wouldBeHeld };
    const change = ownBlackout.changeFor(without(asked, [name]), situation);
    const overruled = said === undefined ? undefined : { arrival: overtakenArrival, isBlack: said };
    const lifted = said === false ? ownBlackout.heldLevels : {};
    return { ...change, overruled, overtakenLevels: { ...lifted, ...only(asked, levels) } };
  }

  private changeLook(values: Values): void {
    const { model, data } = this;
    const [preset] = this.presetKeys;
    // A preset that is still waiting behind an override has brought no input yet, and has to be recalled in any case.
    const adjusts = keysChangedBy(model, only(data.look, this.presetKeys)).some((key) => key in values);
    if (preset && adjusts && "input" in data.look) data.isPresetAdjusted = true;
    data.look = merged(model, data.look, values);
    if (this.presetKeys.some((key) => key in values)) data.isPresetAdjusted = false;
  }

  private get presetKeys(): string[] {
    return commandsOf(this.model.commands, this.data.look).flatMap(({ name, preset }) => (preset ? name : []));
  }

  private get normalLook(): Values {
    return this.data.isPresetAdjusted ? without(this.data.look, this.presetKeys) : this.data.look;
  }

  private get isNormallyBlack(): boolean {
    return this.ownBlackout.outlastsOutage || (this.isBlack && darknessOf(this.model, this.data.look) === true);
  }

  private get isRoutingCovered(): boolean {
    return !this.layers.isEmpty && routingKeys(this.model).some((key) => this.layers.coveredKeys.includes(key));
  }

  private get keysThatOutlastOutage(): string[] {
    return [...(this.ownBlackout.outlastsOutage ? blackKeys(this.model) : []), ...this.layers.coveredKeys];
  }

  /** A state with the normal values in the place of what the layers show. */
  private beneathLayers(state: Values): Values {
    const { keys } = this.layers;
    const preview = this.isRoutingCovered ? [previewKeyOf(this.model) ?? ""] : [];
    const normal = withoutShares(this.model, only(this.normalLook, keys), this.ranges, "all");
    return { ...without(state, [...keys, ...preview]), ...normal, ...only(this.preview, preview) };
  }

  private get look(): Values {
    const { model, known, data } = this;
    if (data.owed?.keys === "all") return data.look;
    if (!this.layers.isEmpty) return this.normalLook;
    return merged(model, lookIn(model, known.values), { ...this.owedPartOf(data.look), ...this.underWay.targets });
  }

  private isOwed(key: string): boolean {
    const keys = this.data.owed?.keys ?? [];
    return keys === "all" || keys.includes(key);
  }

  private owedPartOf(look: Values): Values {
    const keys = this.data.owed?.keys ?? [];
    return keys === "all" ? look : only(look, keys);
  }

  private owe(keys: Owed["keys"], cause: OwedCause): void {
    this.data.owed = owingMore(this.data.owed, keys, cause, this.data.look);
  }

  private get ranges(): Values {
    return { ...this.data.ranges, ...this.known.values };
  }
}
