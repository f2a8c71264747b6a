import type { Request } from "../link/request";
import type { Hints } from "./hints";

/** One lost reply is noise; two in a row are an outage. */
const MISSES_TO_OFFLINE = 2;

export type Verdict = "unsure" | "offline" | "ignoresReads";

/** Judges from answers and silences whether a unit is there. */
export class Health {
  status: "unknown" | "online" | "offline" = "unknown";
  lastHeard = -Infinity;

  private misses = 0;
  private acknowledges = false;
  /** Since this start, which a hint does not prove. */
  private hasAnsweredRead = false;
  private ignoredReads = 0;

  constructor(
    /** The vendor document does not promise that reads work. */
    private readonly readsAssumed: boolean,
    /** It is set never to answer. */
    readonly neverAnswers: boolean,
    private readonly hints: Hints,
  ) {}

  /** It is hardly ever probed: it acknowledges commands but has never answered a read, or is set never to answer. */
  get ignoresReads(): boolean {
    return this.neverAnswers || (this.readsAssumed && this.hints.reads === "ignored");
  }

  /** Silence after a read proves nothing yet. */
  get mayIgnoreReads(): boolean {
    return this.readsAssumed && this.hints.reads !== "answered";
  }

  heard(kind: Request["kind"]): void {
    this.status = "online";
    this.lastHeard = performance.now();
    this.misses = 0;
    if (kind === "write") this.acknowledges = true;
    else this.hasAnsweredRead = true;
    if (kind !== "write" && this.readsAssumed) this.hints.reads = "answered";
  }

  missed({ kind, optional }: Request): Verdict {
    if (kind !== "write" && this.ignoresReads) return "ignoresReads";
    if (kind !== "write" && this.acknowledges && this.readsAssumed && !this.hasAnsweredRead) {
      if (++this.ignoredReads < MISSES_TO_OFFLINE) return "unsure";
      // It may also have gone off just after its acknowledgement.
      if (this.hints.reads === "answered") this.hints.reads = undefined;
      else {
        this.hints.reads = "ignored";
        return "ignoresReads";
      }
    }
    if (optional) return "unsure";
    if (this.status === "online" && !this.ignoresReads && ++this.misses < MISSES_TO_OFFLINE) return "unsure";
    this.status = "offline";
    this.acknowledges = false;
    this.ignoredReads = 0;
    return "offline";
  }

  linkDown(onPurpose: boolean): void {
    if (!onPurpose) this.status = "offline";
    else if (this.status === "online") this.status = "unknown";
  }

  /** A unit that ignores reads cannot be probed, so it counts as online whenever its link comes up. */
  linkUp(): void {
    if (this.ignoresReads) this.status = "online";
  }

  forgetLearnt(): void {
    [this.hints.reads, this.hasAnsweredRead, this.ignoredReads] = [undefined, false, 0];
  }
}
