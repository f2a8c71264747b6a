import type { Request } from "../link/request";

/** One lost reply is noise; two in a row are an outage. */
const MISSES_TO_OFFLINE = 2;

export type Verdict = "unsure" | "offline" | "ignoresReads";

/** Judges from answers and silences whether a unit is there. */
export class Health {
  status: "unknown" | "online" | "offline" = "unknown";
  lastHeard = -Infinity;
  /** It is not probed: it acknowledges commands but has never answered a read, or is set never to answer. */
  ignoresReads: boolean;

  private misses = 0;
  private acknowledges = false;
  private answersReads: boolean;
  private ignoredReads = 0;

  constructor(readsAssumed: boolean, neverAnswers: boolean) {
    this.ignoresReads = neverAnswers;
    this.answersReads = !readsAssumed;
  }

  /** Silence after a read proves nothing yet. */
  get mayIgnoreReads(): boolean {
    return !this.answersReads;
  }

  heard(kind: Request["kind"]): void {
    this.status = "online";
    this.lastHeard = performance.now();
    this.misses = 0;
    if (kind === "write") this.acknowledges = true;
    else [this.answersReads, this.ignoresReads] = [true, false];
  }

  missed({ kind, optional }: Request): Verdict {
    if (kind !== "write" && this.acknowledges && !this.answersReads) {
      this.ignoresReads = ++this.ignoredReads >= MISSES_TO_OFFLINE;
      return this.ignoresReads ? "ignoresReads" : "unsure";
    }
    if (optional) return "unsure";
    if (this.status === "online" && !this.ignoresReads && ++this.misses < MISSES_TO_OFFLINE) return "unsure";
    this.status = "offline";
    this.acknowledges = this.ignoresReads = false;
    this.ignoredReads = 0;
    return "offline";
  }

  linkDown(onPurpose: boolean): void {
    if (!onPurpose) this.status = "offline";
    else if (this.status === "online") this.status = "unknown";
  }

  /** A unit that ignores reads cannot be probed, so it counts as online whenever its link is up. */
  linkUp(): void {
    if (this.ignoresReads) this.status = "online";
  }
}
