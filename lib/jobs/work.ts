import type { UnitSession } from "../exchange/session";
import type { ReportedFrame } from "../exchange/transaction";
import type { OverrideRequest } from "../unit/layers/override";
import type { SceneVersion } from "../unit/scene-claims";
import type { AskedValues } from "../values/relative";
import type { Values } from "../values/value";

/** Starts an override, or without `start` ends it. Its scene is not in `values`, which would be the normal look's. */
export interface OverrideWork {
  kind: "override";
  values: AskedValues;
  id: string;
  start?: OverrideRequest;
  /** The name of the scene that it starts. */
  scene?: string;
}

/** What a message asks of a unit. A group replaces steps and toggles in `values` with what it has agreed. */
export type Work = {
  /** However it fails to reach the unit, the unit is owed it, whatever `restore` says. */
  mustArrive?: true;
} &
  // `origin` is the newest of the messages that were merged into it.
  (
    | { kind: "command" | "capture"; values: AskedValues; origin?: Work }
    | { kind: "scene"; values: AskedValues; name?: string; version?: SceneVersion }
    | OverrideWork
    | { kind: "read"; values: AskedValues; keys: readonly string[] }
    | { kind: "rampStep"; values: AskedValues; isFirst: boolean; isLast: boolean }
    | { kind: "restore"; values: AskedValues; perform(session: UnitSession): Promise<void> }
  );

export interface Result {
  status: "confirmed" | "sent" | "superseded";
  set: Values;
  /** What is kept for when a held blackout is lifted, an override ends or the limit rises. */
  held?: Values;
  /** The override that holds some of it. */
  heldBy?: string;
  data?: Values;
  /** Scenes and overrides only. */
  changed?: string[];
  /** For a capture, the parts of the look that the unit does not tell. For an override, what cannot be returned to. */
  unknown?: string[];
  frames: ReportedFrame[];
}
