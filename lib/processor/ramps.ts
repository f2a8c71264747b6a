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

/** Moves one level by the clock, one queued step at a time, so that other commands pass between the steps. */
export class Ramp {
  isCancelled = false;
  private wake: (() => void) | undefined;

  constructor(readonly plan: RampPlan) {}

  cancel(): void {
    this.isCancelled = true;
    this.wake?.();
  }

  /** Resolves to whether the ramp reached its end. `send` resolves to whether its step was sent. */
  async run(send: (values: Values, isFirst: boolean) => Promise<boolean>): Promise<boolean> {
    const { name, param, from, to, seconds, ending } = this.plan;
    const start = performance.now();
    let last = from;
    let isFirst = true;
    for (;;) {
      await this.sleep();
      if (this.isCancelled) return false;
      const progress = (performance.now() - start) / (seconds * 1000);
      if (progress >= 1) return send(ending, isFirst);
      const value = roundToStep(from + (to - from) * progress, param);
      if (value === last || value === to) continue;
      await send({ [name]: value }, isFirst);
      [last, isFirst] = [value, false];
    }
  }

  private sleep(): Promise<void> {
    return new Promise((resolve) => {
      if (this.isCancelled) return resolve();
      const timer = setTimeout(resolve, STEP_MS);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
