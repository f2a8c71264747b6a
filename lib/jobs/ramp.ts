import type { RampPlan } from "../commands/plan";
import { Delay } from "../exchange/delay";
import type { UnitState } from "../unit/unit-state";
import type { OnItsWay } from "../unit/under-way";
import { roundToStep } from "../values/relative";
import type { Values } from "../values/value";
import type { Work } from "./work";

/** Smooth to the eye, and leaves a 9600-baud line free between the steps. */
const STEP_MS = 40;

interface RampStep {
  ramp: Ramp;
  values: Values;
  isFirst: boolean;
  isLast: boolean;
}

/** One level on its way. Until it is over, its end is what is wanted. */
export class Ramp implements OnItsWay {
  readonly target: Values;
  outcome: "ended" | "cancelled" | undefined;
  onCancel: (() => void) | undefined;
  private from: number;
  /** The level of its last step. */
  private last: number | undefined;
  private isHurried = false;

  constructor(
    private readonly plan: RampPlan,
    private readonly unit: UnitState,
  ) {
    [this.from, this.target] = [plan.from, plan.ending];
    unit.wanted.underWay.add(this);
  }

  end(outcome: Ramp["outcome"]): void {
    this.outcome ??= outcome;
    this.unit.wanted.underWay.remove(this);
  }

  hurry(): void {
    this.isHurried = true;
  }

  cancel(): void {
    this.end("cancelled");
    this.onCancel?.();
  }

  /** What to send so long after the start, if the level has moved. */
  stepAt(ms: number): RampStep | undefined {
    const { name, param, to, seconds, ending } = this.plan;
    const isFirst = this.last === undefined;
    // A held blackout is planned before the write that it overtakes has been answered.
    const present = this.unit.known.values[name];
    if (isFirst && to === 0 && typeof present === "number") this.from = present;
    // If that write's answer was lost, any step could be brighter than the wall.
    else if (isFirst && to === 0) this.hurry();
    const { from, last = from } = this;
    const isLast = this.isHurried || ms >= seconds * 1000;
    const value = roundToStep(from + ((to - from) * ms) / (seconds * 1000), param);
    if (this.outcome || (!isLast && (value === last || value === to))) return undefined;
    this.last = value;
    return { ramp: this, values: isLast ? ending : { [name]: value }, isFirst, isLast };
  }
}

/** Its values are read when its turn comes, so that a ramp which is cancelled meanwhile sends nothing. */
const workOf = (steps: readonly RampStep[]): Work => ({
  kind: "rampStep",
  get values() {
    return steps.reduce((all, { ramp, values }) => (ramp.outcome ? all : { ...all, ...values }), {});
  },
  isFirst: steps.some((step) => step.isFirst),
  isLast: steps.some((step) => step.isLast),
});

/** The ramps of one message to one unit. */
export interface RampRun {
  readonly ramps: readonly Ramp[];
  /** Without an error, every ramp has ended or been cancelled. */
  endRamps(error?: unknown): Promise<void>;
}

export interface SentSteps {
  /** For each run, in the order given. */
  results: Promise<unknown>[];
  /** The next steps need not wait for a unit that has stopped answering. */
  released: Promise<unknown>;
}

/** Moves levels by one clock, one queued step at a time, so that other commands pass between the steps. */
export async function runRamps<Run extends RampRun>(
  runs: readonly Run[],
  start: number,
  send: (steps: [Run, Work][]) => SentSteps,
): Promise<void> {
  const delay = new Delay();
  const idle = new Set(runs);
  let open = runs.length;
  const end = (run: Run, error?: unknown): void => {
    idle.delete(run);
    void run.endRamps(error);
    if (--open === 0) delay.cancel();
  };
  const endIfOver = (run: Run): void => {
    if (idle.has(run) && run.ramps.every((ramp) => ramp.outcome)) end(run);
  };
  for (const run of runs) {
    for (const ramp of run.ramps) ramp.onCancel = () => endIfOver(run);
    endIfOver(run);
  }

  while (open > 0) {
    await delay.wait(STEP_MS);
    const ms = performance.now() - start;
    const due = [...idle]
      .map((run): [Run, RampStep[]] => [run, run.ramps.flatMap((ramp) => ramp.stepAt(ms) ?? [])])
      .filter(([, steps]) => steps.length > 0);
    if (due.length === 0) continue;
    for (const [run] of due) idle.delete(run);
    const { results, released } = send(due.map(([run, steps]) => [run, workOf(steps)]));
    for (const [index, [run, steps]] of due.entries()) {
      results[index]?.then(
        () => {
          for (const { ramp, isLast } of steps) if (isLast) ramp.end("ended");
          idle.add(run);
          endIfOver(run);
        },
        (error: unknown) => end(run, error),
      );
    }
    await released;
  }
}
