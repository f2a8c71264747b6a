import type { UnitSession } from "../exchange/session";
import type { ReportedFrame } from "../exchange/transaction";
import type { SceneVersion } from "../unit/scene-claims";
import type { AskedValues } from "../values/relative";
import type { Values } from "../values/value";

/** What a message asks of a unit. A group replaces steps and toggles in `values` with what it has agreed. */
export type Work =
  // `origin` is the newest of the messages that were merged into it.
  | { kind: "command" | "capture"; values: AskedValues; origin?: Work }
  | { kind: "scene"; values: AskedValues; name?: string; version?: SceneVersion }
  | { kind: "read"; values: AskedValues; keys: readonly string[] }
  | { kind: "rampStep"; values: AskedValues; isFirst: boolean; isLast: boolean }
  | { kind: "restore"; values: AskedValues; perform(session: UnitSession): Promise<void> };

export interface Result {
  status: "confirmed" | "sent" | "superseded";
  set: Values;
  /** With `holdBlackout`: the levels that are kept for when it is lifted. */
  held?: Values;
  data?: Values;
  /** Scenes only. */
  changed?: string[];
  /** Captures only: the parts of the look that the unit does not tell. */
  unknown?: string[];
  frames: ReportedFrame[];
}
