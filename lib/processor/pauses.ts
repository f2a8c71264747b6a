/** Pauses, one at a time, that can be ended for good. */
export class Pauses {
  areEnded = false;
  private wake: (() => void) | undefined;

  /** Lasts at least `ms`, although a timer may fire a little early. */
  async wait(ms: number): Promise<void> {
    const end = performance.now() + ms;
    while (!this.areEnded && performance.now() < end) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, Math.ceil(end - performance.now()));
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }

  end(): void {
    this.areEnded = true;
    this.wake?.();
  }
}
