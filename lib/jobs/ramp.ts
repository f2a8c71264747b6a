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

/** Moves one level by the clock, one queued step at a time, so that other commands pass between the steps. */
export class Ramp {
  private readonly delay = new Delay();

  constructor(readonly plan: RampPlan) {}

  get isCancelled(): boolean {
    return this.delay.isCancelled;
  }

  cancel(): void {
    this.delay.cancel();
  }

  /** Resolves to whether the ramp reached its end. `send` resolves to whether its step was sent. */
  async run(send: (values: Values, isFirst: boolean) => Promise<boolean>): Promise<boolean> {
    const { name, param, from, to, seconds, ending } = this.plan;
    const start = performance.now();
    let last = from;
    let isFirst = true;
    for (;;) {
      await this.delay.wait(STEP_MS);
      if (this.isCancelled) return false;
      const progress = (performance.now() - start) / (seconds * 1000);
      if (progress >= 1) return send(ending, isFirst);
      const value = roundToStep(from + (to - from) * progress, param);
      if (value === last || value === to) continue;
      await send({ [name]: value }, isFirst);
      [last, isFirst] = [value, false];
    }
  }
}
