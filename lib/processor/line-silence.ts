// While one unit on a line is silent, the others are not being asked. This decides whether they may have been off too.

/** What the decision means for a unit. */
export interface Neighbour {
  /** With `isDoubtful`, `gapDecided` follows. */
  noteGap(isDoubtful: boolean): void;
  gapDecided(wasOfWholeLine: boolean): void;
}

export class LineSilence {
  /** The units that have fallen silent since any was last heard. */
  private readonly silent = new Set<Neighbour>();
  /** The one unit that has fallen silent, while it is open whether the others were affected. */
  private suspect: Neighbour | undefined;

  constructor(private readonly units: () => Iterable<Neighbour>) {}

  heard(unit: Neighbour): void {
    if (this.silent.size > 0) this.silent.clear();
    // It is back as soon as the others are heard, as it would be after a power cut that they all had.
    if (unit === this.suspect) this.decide(true);
  }

  missed(unit: Neighbour, wasOnline: boolean): void {
    const isSilentAlone = unit === this.suspect && !this.silent.has(unit);
    if (isSilentAlone) this.decide(false);
    if (!wasOnline) return;
    unit.noteGap(false);
    if (isSilentAlone || this.silent.has(unit)) return;
    const isWholeLine = this.silent.add(unit).size > 1;
    for (const other of this.units()) if (other !== unit) other.noteGap(!isWholeLine);
    if (isWholeLine) this.decide(true);
    else this.suspect = unit;
  }

  private decide(wasOfWholeLine: boolean): void {
    this.suspect = undefined;
    for (const unit of this.units()) unit.gapDecided(wasOfWholeLine);
  }
}
