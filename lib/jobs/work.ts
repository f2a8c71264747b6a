import type { ReportedFrame } from "../exchange/transaction";
import type { AskedValues } from "../values/relative";
import type { Values } from "../values/value";
import type { RampPlan, RampStep } from "./ramp";

/** What a message asks of a unit. */
export type Work =
  | { kind: "command" | "capture"; values: AskedValues }
  | { kind: "scene" | "restore"; values: AskedValues; name?: string }
  | { kind: "read"; values: AskedValues; keys: readonly string[] }
  | { kind: "rampStep"; values: AskedValues; isFirst: boolean; isLast: boolean };

/** Its values are read when its turn comes, so that a ramp which is cancelled meanwhile sends nothing. */
export const rampWork = (steps: readonly RampStep[]): Work => ({
  kind: "rampStep",
  get values() {
    return steps.reduce((all, { ramp, values }) => (ramp.isCancelled ? all : { ...all, ...values }), {});
  },
  isFirst: steps.some((step) => step.isFirst),
  isLast: steps.some((step) => step.isLast),
});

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
