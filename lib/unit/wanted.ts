import { blackKeys, blackoutIn, darknessOf, hasOwnBlackout } from "../commands/blackout";
import { withoutShares } from "../commands/levels";
import { absoluteLook, keysChangedBy, lookIn, merged, overlayKeys, previewKeyOf } from "../commands/look";
import { findCommand } from "../commands/parse";
import type { Model } from "../devices/device";
import { commandsOf } from "../devices/steps";
import { type AskedValues, needsPresent, plainOf } from "../values/relative";
import { only, type Values, without } from "../values/value";
import type { Blackout, BlackoutData, Change } from "./blackout/blackout";
import { BlackoutByLevels } from "./blackout/by-levels";
import { BlackoutBySwitch } from "./blackout/by-switch";
import type { Known } from "./known";
import { type Owed, type OwedCause, owingMore } from "./owed";
import { claimsOf, type RecalledScene, type SceneVersion } from "./scene-claims";
import { toShow } from "./to-show";
import { UnderWay } from "./under-way";

/** What people have asked of a unit, as plain data. It outlives a deploy, and part of it is stored. */
export interface WantedData {
  /** What the wall should show. A level may still be a share, such as "50%", until the unit has told its range. */
  look: Values;
  blackout: BlackoutData;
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
    // A deploy may have turned `restore` off.
    if (data.owed?.keys === "all" && !restoresLook)
      data.owed = this.isHolding ? { ...data.owed, keys: blackKeys(model) } : undefined;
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

  get needsRestore(): boolean {
    return this.data.owed !== undefined;
  }

  /** Whether anything would be put back if the unit started again. */
  get isGuarded(): boolean {
    return this.restoresLook || this.isHolding;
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

  get scene(): Readonly<WantedData["scene"]> {
    return this.data.scene;
  }

  /** The state keys that tell the ranges of the look's levels. */
  get rangeKeys(): string[] {
    return commandsOf(this.model.commands, this.data.look).flatMap(({ maxKey }) => maxKey ?? []);
  }

  /** What messages build on: the state as it will be when all that was asked before them has been done. */
  get view(): Values {
    const { model, known } = this;
    if (!this.needsRestore && this.underWay.isEmpty && !this.isHolding) return known.values;
    const view = { ...known.values, ...this.owedPartOf(this.data.look), ...this.underWay.targets };
    const { name } = blackoutIn(model);
    return this.isHolding
      ? { ...view, ...this.blackout.heldLevels, [name]: true }
      : { ...view, [name]: darknessOf(model, view) };
  }

  /** With `holdBlackout`, it is the look behind the black. */
  get capture(): Values {
    const { model, look } = this;
    if (!model.holdsBlackout) return look;
    return { ...without(look, [blackoutIn(model).name]), ...(this.isHolding && this.blackout.heldLevels) };
  }

  /** Whether a held blackout has gone ahead of the message with this arrival number. */
  isOvertaken(arrival: number): boolean {
    return this.ownBlackout.order.isOvertaken(arrival);
  }

  /** What to write for a message's plain values. An overtaken one gives its arrival number, and has no say on the black. */
  changeFor(asked: Values, overtakenArrival?: number): Change {
    const { ownBlackout, view, needsRestore } = this;
    if (overtakenArrival === undefined)
      return ownBlackout.changeFor(asked, { view, needsRestore, isOvertaken: false, wouldBeHeld: false });
    const { name } = blackoutIn(this.model);
    const said = asked[name] as boolean | undefined;
    const wouldBeHeld = said === undefined && ownBlackout.order.wouldBeBlack(overtakenArrival);
    const change = ownBlackout.changeFor(without(asked, [name]), {
      view,
      needsRestore,
      isOvertaken: true,
      wouldBeHeld,
    });
    return said === undefined ? change : { ...change, overruled: { arrival: overtakenArrival, isBlack: said } };
  }

  /**
   * The part of a message that is played later if the unit misses it: no step, toggle or action. Without `restore` that
   * is only its say on a blackout that would be put back.
   */
  playableLater(values: AskedValues): Values {
    const { model } = this;
    const blackout = needsPresent(values.blackout) ? {} : only(values, ["blackout"]);
    const absolute = plainOf({ ...absoluteLook(model, values), ...blackout }) as Values;
    const playable = withoutShares(model, absolute, this.ranges, "whereRangeIsKnown");
    if (this.restoresLook) return playable;
    const isBlackAtStake = this.isHolding || (model.holdsBlackout && this.isOwed(blackKeys(model)[0] ?? ""));
    return isBlackAtStake && "blackout" in playable ? only(playable, ["blackout", ...blackKeys(model)]) : {};
  }

  // Events

  /** The unit has been read or written. What it shows is wanted, unless that may be its boot picture. */
  adoptFrontPanelChanges(): void {
    const { model, known, data, underWay } = this;
    if (data.owed || this.adopted === known.version + underWay.version) return;
    this.adopted = known.version + underWay.version;
    const shown = underWay.isEmpty ? known.values : { ...known.values, ...underWay.targets };
    this.ownBlackout.unitRead(shown);
    const { look } = this;
    const previewKey = previewKeyOf(model);
    if (previewKey && (previewKey in shown || known.isSure(previewKey, -Infinity)))
      data.preview = only(shown, [previewKey]);
    const rangeKeys = model.commands.flatMap(({ maxKey }) => maxKey ?? []);
    data.ranges = { ...data.ranges, ...only(shown, rangeKeys) };
    // The unit has told these keys, and they are no look: an input could be either of two, for example. A preset that
    // has been adjusted stays, since it has brought more than the look's own keys.
    const isGone = (key: string): boolean =>
      !(key in look) && known.isSure(key, -Infinity) && !findCommand(model, key)?.preset;
    const gone = Object.keys(data.look).filter(isGone);
    data.look = merged(model, without(data.look, gone), look);
  }

  /** A change is in force, or on its way. It ends the ramps of the keys that were `written` for it. */
  messageApplied(change: Change, written: readonly string[] = []): void {
    const { model, data } = this;
    this.underWay.cancel(written);
    this.ownBlackout.applied(change);
    this.adopted = -1;
    if (data.owed) this.owe([], "unwritten");
    // A switch leaves TAKE mode.
    if (["input", ...overlayKeys(model)].some((key) => key in change.values)) data.preview = undefined;
    data.look = merged(model, data.look, absoluteLook(model, change.values) as Values);
  }

  /** The unit was away for a message, and is owed it now. `values` are those that are `playableLater`. */
  messageMissed(values: Values, arrival: number): void {
    this.adoptFrontPanelChanges();
    this.owe(this.restoresLook ? "all" : [], "outage");
    const change = this.changeFor(values, this.isHolding && this.isOvertaken(arrival) ? arrival : undefined);
    this.owe(keysChangedBy(this.model, change.values), "outage");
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
    this.ownBlackout.order.wentAhead(arrival, this.isBlack);
  }

  /** These values were accepted and have not been written, such as the end of a fade that was cut short. */
  leftUnwritten(target: Values): void {
    const { model, data } = this;
    const look = absoluteLook(model, target) as Values;
    if (Object.keys(look).length === 0) return;
    this.adoptFrontPanelChanges();
    this.owe(Object.keys(look), "unwritten");
    data.look = merged(model, data.look, look);
  }

  /** The unit is out of reach, and may come back with its boot picture. Call it before what is known is forgotten. */
  unitLost(cause: "outage" | "gap" = "outage"): void {
    this.adoptFrontPanelChanges();
    if (this.restoresLook) return this.owe("all", cause);
    if (this.ownBlackout.outlastsOutage) this.owe(blackKeys(this.model), cause);
    this.data.look = this.owedPartOf(this.data.look);
  }

  /** Some cabinets have started again, and lack these keys. */
  partCameBack(keys: readonly string[]): void {
    this.adoptFrontPanelChanges();
    const black = this.ownBlackout.outlastsOutage ? blackKeys(this.model) : [];
    const owed = this.restoresLook ? keys : keys.filter((key) => black.includes(key));
    if (owed.length > 0) this.owe(owed, "cabinets");
  }

  /** The unit is back and has told its ranges. Gives what to write. */
  restoreStarted(): Values {
    const { model, data, ranges, ownBlackout } = this;
    const plain = (values: Values): Values => withoutShares(model, values, ranges, "all");
    ownBlackout.prepareRestore(plain);
    data.look = toShow(model, plain(data.look), { isBlack: ownBlackout.outlastsOutage });
    return this.owedPartOf(data.look);
  }

  restoreEnded(): void {
    this.data.owed = undefined;
    this.ownBlackout.restored();
    this.adopted = -1;
  }

  private get look(): Values {
    const { model, known, data } = this;
    if (data.owed?.keys === "all") return data.look;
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
