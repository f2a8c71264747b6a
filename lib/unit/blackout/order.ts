import { type Values, without } from "../../values/value";

/** More messages than this never wait for one unit, so older entries cannot be asked about. */
const MOST_KEPT = 512;

/** Held blackouts go ahead of other messages. This keeps the order in which they were sent, by arrival number. */
export class BlackoutOrder {
  private newest = 0;
  /** Since the wall was last lit: each held blackout, and what each overtaken message said of the blackout. */
  private entries: { arrival: number; isBlack: boolean }[] = [];
  /** The levels that overtaken messages would have found at 0. A lift does not come back to those, but a step starts there. */
  private atZero: Values = {};

  /** No held blackout has gone ahead since the wall was last lit. */
  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  /** Whether a held blackout has gone ahead of this message. */
  isOvertaken(arrival: number): boolean {
    return arrival < this.newest;
  }

  /** Whether the wall would have been blacked out at this overtaken message's turn, had nothing gone ahead. */
  wouldBeBlack(arrival: number): boolean {
    return this.entries.findLast((entry) => entry.arrival < arrival)?.isBlack ?? false;
  }

  /** The levels that this overtaken message would have found at 0 on a wall that is not blacked out. */
  levelsAtZeroFor(arrival: number): Values {
    return this.wouldBeBlack(arrival) ? {} : this.atZero;
  }

  /** These would be the wall's levels by now, had nothing gone ahead. */
  levelsWouldBe(levels: Values): void {
    const zeros = Object.entries(levels).filter(([, level]) => level === 0);
    this.atZero = { ...without(this.atZero, Object.keys(levels)), ...Object.fromEntries(zeros) };
  }

  wentAhead(arrival: number, isBlackAlready: boolean): void {
    if (isBlackAlready && this.isEmpty) this.add(0, true);
    this.newest = Math.max(this.newest, arrival);
    this.add(arrival, true);
  }

  add(arrival: number, isBlack: boolean): void {
    const place = this.entries.findLastIndex((entry) => entry.arrival <= arrival) + 1;
    this.entries.splice(place, 0, { arrival, isBlack });
    if (this.entries.length > MOST_KEPT) this.entries.shift();
  }

  lifted(): void {
    this.entries = [];
    this.atZero = {};
  }
}
