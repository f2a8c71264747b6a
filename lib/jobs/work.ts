import type { ReportedFrame } from "../exchange/transaction";
import type { WantedValues } from "../values/relative";
import type { Values } from "../values/value";
import type { Ramp, RampPlan } from "./ramp";

/** What a message asks of a unit. */
export type Work =
  | { kind: "command" | "capture"; values: WantedValues }
  | { kind: "scene" | "restore"; values: WantedValues; name?: string }
  | { kind: "read"; values: WantedValues; keys: readonly string[] }
  | { kind: "rampStep"; values: WantedValues; ramp: Ramp; isFirst: boolean };

export interface Result {
  status: "confirmed" | "sent" | "superseded";
  set: Values;
  data?: Values;
  /** Scenes only. */
  changed?: string[];
  frames: ReportedFrame[];
}

export interface Executed {
  /** The message's values, made plain. */
  values: Values;
  ramps: RampPlan[];
  /** For a scene: the keys whose value is not what it was. */
  changed?: string[];
}
