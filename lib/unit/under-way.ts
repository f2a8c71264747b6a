import type { Values } from "../values/value";

/** A ramp, or what waits behind a fade to black. */
export interface OnItsWay {
  target: Values;
  cancel?(): void;
  /** Makes its next step its last. Only a ramp has it. */
  hurry?(): void;
}

/** What messages have asked of a unit, and has not reached it yet. */
export class UnderWay {
  /** Counts the changes. */
  version = 0;
  private readonly all = new Set<OnItsWay>();

  get isEmpty(): boolean {
    return this.all.size === 0;
  }

  get hasRamps(): boolean {
    return [...this.all].some((each) => each.hurry !== undefined);
  }

  /** The values in force once all has arrived. */
  get targets(): Values {
    return Object.assign({}, ...[...this.all].map(({ target }) => target)) as Values;
  }

  add(onItsWay: OnItsWay): void {
    this.all.add(onItsWay);
    this.version++;
  }

  remove(onItsWay: OnItsWay): void {
    this.all.delete(onItsWay);
    this.version++;
  }

  /** Ends the ramps of these keys, since something newer has set them. */
  cancel(keys: readonly string[]): void {
    for (const each of this.all) if (keys.includes(Object.keys(each.target)[0] ?? "")) each.cancel?.();
  }

  hurry(): void {
    for (const each of this.all) each.hurry?.();
  }
}
