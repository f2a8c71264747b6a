// Keeps messages in the order in which they were sent, although a recall may have to wait until its scene is stored.
import { nextArrival } from "../unit/arrival";

interface Waiter {
  arrival: number;
  entrances: readonly Entrance[];
  isReady: boolean;
  enter(): void;
}

/** The messages for one unit that are not in the queue yet. A group's message waits at the entrance of each unit. */
export class Entrance {
  private readonly waiters: Waiter[] = [];
  /** The waiter whose messages are being sent just now. */
  private entering: Waiter | undefined;

  get length(): number {
    return this.waiters.length;
  }

  /** Whether a message that is sent now has to wait for an earlier one. */
  static isBlocked(entrances: readonly Entrance[]): boolean {
    return entrances.some(({ waiters, entering }) => waiters.length > 0 && !entering);
  }

  /** The arrival number of a message that is sent now. One that has waited keeps the number from when it came. */
  static arrivalAt(entrances: readonly Entrance[]): number {
    return entrances[0]?.entering?.arrival ?? nextArrival();
  }

  /** Calls `send` once `ready` has resolved and all earlier messages are in. What it sends at once keeps its place. */
  static wait<T>(entrances: readonly Entrance[], ready: Promise<unknown> | undefined, send: () => T): Promise<T> {
    return new Promise((resolve) => {
      // In a promise of its own, so that what `send` throws ends its own message and no other.
      const enter = (): void => resolve(new Promise((sent) => sent(send())));
      const waiter: Waiter = { arrival: Entrance.arrivalAt(entrances), entrances, isReady: !ready, enter };
      // One that has to wait again as it enters is still the first.
      for (const { waiters, entering } of entrances) waiters.splice(entering ? 0 : waiters.length, 0, waiter);
      void ready?.then(() => {
        waiter.isReady = true;
        Entrance.letIn(waiter);
      });
    });
  }

  private static letIn(first: Waiter): void {
    const candidates = [first];
    for (const waiter of candidates) {
      const { entrances } = waiter;
      if (!waiter.isReady || entrances.some(({ waiters }) => waiters[0] !== waiter)) continue;
      for (const entrance of entrances) entrance.entering = entrance.waiters.shift();
      waiter.enter();
      for (const entrance of entrances) entrance.entering = undefined;
      candidates.push(...entrances.flatMap(({ waiters }) => waiters[0] ?? []));
    }
  }
}
