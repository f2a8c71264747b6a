// The polls that a unit needs whether or not a node asks for any.
import { blackKeys } from "../commands/blackout";
import type { Poller } from "../jobs/poller";
import type { UnitState } from "../unit/unit-state";

/** To know the look and the levels behind a black, and to notice a short power cut. */
const GUARD_POLL_MS = 1000;

export class OwnPolls {
  private hasStarted = false;
  private stopGuardPoll: (() => void) | undefined;

  constructor(
    private readonly unit: UnitState,
    private readonly poller: Poller,
  ) {}

  /** Call it once the unit is used, and not before: a chain's default address may have no unit. */
  start(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    const { model, isOneWay } = this.unit;
    if (model.watchMs && !isOneWay) this.poller.subscribe({ intervalMs: model.watchMs });
    this.followWanted();
  }

  /** The guard poll runs for as long as restoring, holding or a layer needs it. */
  followWanted(): void {
    if (!this.hasStarted) return;
    const { model, wanted, isBroadcast } = this.unit;
    const isNeeded = wanted.restoresLook || model.holdsBlackout === true || !wanted.layers.isEmpty;
    if (isBroadcast || isNeeded === (this.stopGuardPoll !== undefined)) return;
    this.stopGuardPoll?.();
    const subscription = { intervalMs: GUARD_POLL_MS, keys: ["brightness", ...blackKeys(model)] };
    this.stopGuardPoll = isNeeded ? this.poller.subscribe(subscription) : undefined;
  }
}
