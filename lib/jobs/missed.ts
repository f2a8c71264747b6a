import { isHeldBlackout } from "../commands/blackout";
import { LIMIT } from "../devices/limit";
import { asLedError, closed, type ErrorCode, LedError, NotSentError } from "../errors";
import type { UnitState } from "../unit/unit-state";
import { needsPresent } from "../values/relative";
import { copy, only } from "../values/value";
import type { PendingWork } from "./pending-work";
import type { Result, Work } from "./work";

const UNREACHED: readonly ErrorCode[] = ["TIMEOUT", "OFFLINE", "EXPIRED", "OVERLOAD", "CLOSED"];

interface Entry {
  work: Work;
  arrival: number;
  /** It was never queued, and ends when the rest of its group has had it. */
  isUnsent: boolean;
  /**
   * Absent until the message has ended. `unsure`: it timed out, and it is not known yet whether the unit is offline.
   */
  fate?: "missed" | "done" | "dropped" | "unsure";
  /** It has had its turn, and only its fade is left. */
  isFading?: true;
  /** Called when all that came before it has been settled. */
  reached?: () => void;
}

/** Takes the messages that a unit misses while it is away as wanted, in the order in which they were sent. */
export class Missed {
  private readonly entries: Entry[] = [];

  constructor(
    private readonly unit: UnitState,
    private readonly onSettled: () => void,
  ) {}

  /**
   * Passes a message's end on. If the unit missed it, the error says that the look will follow, and a capture gives
   * that look.
   */
  async track(
    work: Work,
    result: Promise<Result>,
    pendingWork: PendingWork,
    { arrival, isUnsent }: Pick<Entry, "arrival" | "isUnsent">,
  ): Promise<Result> {
    const { wanted } = this.unit;
    const entry: Entry = { work, arrival, isUnsent };
    // A look that is about to be restored must not show first.
    if (work.mustArrive && wanted.hasBeenAway && this.entries.length === 0)
      wanted.messageMissed(wanted.playableLater(work), arrival);
    // A held blackout waits for no earlier message, also when it cannot be sent.
    if (isUnsent && wanted.hasBeenAway && this.entries.length > 0 && isHeldBlackout(this.unit.model, work.values)) {
      wanted.blackoutWentAhead(arrival);
      wanted.messageMissed({ blackout: true }, arrival);
    }
    this.entries.push(entry);
    try {
      const ending = await result;
      this.decide([entry], ending.status === "superseded" && work.kind !== "command" ? "dropped" : "done");
      return ending;
    } catch (thrown) {
      const error = asLedError(thrown);
      const isUnreached = UNREACHED.includes(error.code) && !(error instanceof NotSentError);
      const isAway = isUnreached && (wanted.hasBeenAway || work.mustArrive || error.code === "OFFLINE");
      if (isAway && work.kind === "capture" && wanted.restoresLook) return this.capture(entry, error, pendingWork);
      const wasAway = wanted.needsRestore || isUnsent;
      if (error instanceof NotSentError && wasAway && isHeldBlackout(this.unit.model, work.values)) {
        // The group has refused the rest of the message.
        entry.work = { kind: "command", values: only(work.values, ["blackout"]) };
        this.decide([entry], "missed");
        throw error;
      }
      const hasLook = Object.keys(wanted.playableLater(work)).length > 0;
      this.decide([entry], hasLook && isAway ? "missed" : hasLook && error.code === "TIMEOUT" ? "unsure" : "dropped");
      if (entry.fate !== "missed") throw error;
      const what =
        wanted.restoresLook || work.mustArrive
          ? "The look"
          : LIMIT in work.values
            ? "The limit"
            : "What it says of the blackout";
      throw new LedError(error.code, `${error.message} ${what} will follow when the unit is back.`, error.cause);
    }
  }

  hasOneBefore(work: Work): boolean {
    const missed = this.entries.findIndex(
      ({ fate, reached, isUnsent }) => fate === "missed" || reached !== undefined || (isUnsent && !fate),
    );
    const sent = "origin" in work ? work.origin : work;
    return missed >= 0 && this.entries.findIndex((entry) => entry.work === sent) > missed;
  }

  /** The black that has gone ahead of its message has failed. It counts, whatever becomes of the rest. */
  blackFailed({ code }: LedError, arrival: number): void {
    const { wanted, health } = this.unit;
    const isMissed = UNREACHED.includes(code) && code !== "CLOSED" && health.status === "offline";
    const black = wanted.playableLater({ values: { blackout: true } });
    if (!isMissed || Object.keys(black).length === 0) return;
    wanted.messageMissed(black, arrival);
    this.onSettled();
  }

  /** A message that has only its fade left is in the look already, so a missed one need not wait for the fade's end. */
  fadeStarted(work: Work): void {
    const place = this.entries.findIndex((entry) => entry.work === work);
    const entry = this.entries[place];
    if (!entry) return;
    entry.isFading = true;
    if (this.entries.slice(place).some(({ fate }) => fate === "missed")) this.decide([entry], "dropped");
  }

  /** Decides the messages that timed out: they were missed if the unit is offline, and are dropped if it answers. */
  settleUnsure(isOffline: boolean): void {
    const unsure = this.entries.filter(({ fate }) => fate === "unsure");
    if (unsure.length > 0) this.decide(unsure, isOffline ? "missed" : "dropped");
  }

  private capture(entry: Entry, error: LedError, pendingWork: PendingWork): Promise<Result> {
    const waiting = { fail: (): void => undefined };
    pendingWork.add(waiting);
    return new Promise<Result>((resolve, reject) => {
      waiting.fail = () => reject(closed());
      entry.reached = () => {
        const data = copy(this.unit.wanted.capture);
        if (Object.keys(data).length === 0 || pendingWork.isClosed) reject(error);
        else resolve({ status: "sent", set: {}, data, frames: [] });
      };
      this.decide([entry], "dropped");
    }).finally(() => pendingWork.delete(waiting));
  }

  private decide(entries: readonly Entry[], fate: Entry["fate"]): void {
    const { wanted } = this.unit;
    for (const entry of entries) entry.fate = fate;
    let hasNews = false;
    while (this.entries[0]?.fate && this.entries[0].fate !== "unsure") {
      const entry = this.entries.shift() as Entry;
      const { work } = entry;
      entry.reached?.();
      hasNews ||= entry.reached !== undefined;
      // While a look is owed, a message that succeeded goes into it too, or restoring would undo that message.
      if (entry.fate !== "missed" && !(entry.fate === "done" && wanted.hasBeenAway)) continue;
      hasNews = true;
      // The look has it already. Played again, it would undo a toggle that came during its fade.
      if (entry.isFading && wanted.restoresLook && wanted.hasBeenAway) continue;
      const values = wanted.playableLater(work);
      if (!wanted.restoresLook && Object.keys(values).length === 0) continue;
      wanted.messageMissed(values, entry.arrival);
      if (
        work.kind === "scene" &&
        work.name !== undefined &&
        (wanted.restoresLook || work.mustArrive) &&
        !needsPresent(work.values)
      )
        wanted.sceneRecalled(work.name, values, work.version);
    }
    if (hasNews) this.onSettled();
  }
}
