// What one unit makes of a time in which it could not be seen.
import { lookKeys } from "../commands/look";
import type { Poller } from "../jobs/poller";
import type { Restorer } from "../jobs/restore/restorer";
import type { UnitState } from "../unit/unit-state";
import type { Neighbour } from "./line-silence";

export class Gaps implements Neighbour {
  /** Only a neighbour was silent, and it is not known yet whether that was its own trouble. */
  private isDoubtful = false;
  /** It has changed in such a gap. This lets restoring begin. */
  private release: (() => void) | undefined;

  constructor(
    private readonly unit: UnitState,
    private readonly poller: Poller,
    private readonly restorer: Restorer,
  ) {
    unit.known.onChangeInGap = () => this.changed();
  }

  noteGap(isDoubtful: boolean): void {
    const { known, pages, wanted, health, model, isOneWay } = this.unit;
    if (health.status !== "online" || isOneWay || !wanted.isGuarded) return;
    if (!isDoubtful) this.gapDecided(true);
    this.isDoubtful ||= isDoubtful && !known.hasGap;
    known.noteGap();
    // The sooner it is read, the fewer of a person's changes are taken for a boot picture.
    pages.outdate(pages.pagesWith(lookKeys(model)));
    this.poller.checkNow();
  }

  gapDecided(wasOfWholeLine: boolean): void {
    const { known, wanted, model } = this.unit;
    const { isDoubtful, release } = this;
    [this.isDoubtful, this.release] = [false, undefined];
    if (isDoubtful && !wasOfWholeLine) known.noteSeen(lookKeys(model));
    if (release && wasOfWholeLine) this.forgetUnreadable();
    else if (release && wanted.owed?.cause === "gap") wanted.restoreEnded();
    release?.();
  }

  private changed(): void {
    this.unit.wanted.unitLost("gap");
    if (this.isDoubtful) this.restorer.waitFor(new Promise<void>((resolve) => (this.release = resolve)));
    else this.forgetUnreadable();
    this.restorer.check();
  }

  private forgetUnreadable(): void {
    this.unit.known.forgetUnreadable();
    this.unit.presetFingerprint = undefined;
  }
}
