/** A wait, one at a time, that can be cancelled for good. */
export class Delay {
  isCancelled = false;
  private wake: (() => void) | undefined;

  /** Lasts at least `ms`, although a timer may fire a little early. */
  async wait(ms: number): Promise<void> {
    const end = performance.now() + ms;
    while (!this.isCancelled && performance.now() < end) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, Math.ceil(end - performance.now()));
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }

  cancel(): void {
    this.isCancelled = true;
    this.wake?.();
  }
}
