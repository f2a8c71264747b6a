import { Delay } from "../exchange/delay";
import type { LevelParam } from "../values/param";
import { roundToStep } from "../values/relative";
import type { Values } from "../values/value";

/** Smooth to the eye, and leaves a 9600-baud line free between the steps. */
const STEP_MS = 40;

export interface RampPlan {
  name: string;
  param: LevelParam;
  from: number;
  to: number;
  seconds: number;
  /** What the last step sets: the level, and anything that waits for it. */
  ending: Values;
}

/** One level on its way. */
export class Ramp {
  isCancelled = false;
  hasEnded = false;
  onCancel: (() => void) | undefined;
  private last: number;
  private isFirst = true;

  constructor(readonly plan: RampPlan) {
    this.last = plan.from;
  }

  get isOver(): boolean {
    return this.isCancelled || this.hasEnded;
  }

  cancel(): void {
    this.isCancelled = true;
    this.onCancel?.();
  }

  /** What to send so long after the start, if the level has moved. */
  stepAt(ms: number): RampStep | undefined {
    const { name, param, from, to, seconds, ending } = this.plan;
    const progress = ms / (seconds * 1000);
    const value = roundToStep(from + (to - from) * progress, param);
    if (this.isOver || (progress < 1 && (value === this.last || value === to))) return undefined;
    const step = {
      ramp: this,
      values: progress < 1 ? { [name]: value } : ending,
      isFirst: this.isFirst,
      isLast: progress >= 1,
    };
    [this.last, this.isFirst] = [value, false];
    return step;
  }
}

export interface RampStep {
  ramp: Ramp;
  values: Values;
  isFirst: boolean;
  isLast: boolean;
}

/** The ramps of one message to one unit. */
export interface RampRun {
  readonly ramps: readonly Ramp[];
  /** Without an error, every ramp has ended or been cancelled. */
  endRamps(error?: unknown): void;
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
  send: (steps: [Run, RampStep[]][]) => SentSteps,
): Promise<void> {
  const delay = new Delay();
  const idle = new Set(runs);
  let open = runs.length;
  const end = (run: Run, error?: unknown): void => {
    idle.delete(run);
    run.endRamps(error);
    if (--open === 0) delay.cancel();
  };
  const endIfOver = (run: Run): void => {
    if (idle.has(run) && run.ramps.every((ramp) => ramp.isOver)) end(run);
  };
  for (const run of runs) {
    for (const ramp of run.ramps) ramp.onCancel = () => endIfOver(run);
    endIfOver(run);
  }

  for (const start = performance.now(); open > 0;) {
    await delay.wait(STEP_MS);
    const ms = performance.now() - start;
    const due = [...idle]
      .map((run): [Run, RampStep[]] => [run, run.ramps.flatMap((ramp) => ramp.stepAt(ms) ?? [])])
      .filter(([, steps]) => steps.length > 0);
    if (due.length === 0) continue;
    for (const [run] of due) idle.delete(run);
    const { results, released } = send(due);
    for (const [index, [run, steps]] of due.entries()) {
      results[index]?.then(
        () => {
          for (const { ramp, isLast } of steps) ramp.hasEnded = isLast && !ramp.isCancelled;
          idle.add(run);
          endIfOver(run);
        },
        (error: unknown) => end(run, error),
      );
    }
    await released;
  }
}
