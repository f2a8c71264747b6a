import { obstacleOn } from "../exchange/clearance";
import type { Timing } from "../exchange/context";
import { Delay } from "../exchange/delay";
import { UNLIKELY_ANSWER } from "../exchange/transaction";
import type { Link } from "../link/link";
import type { Outcome, Request } from "../link/request";

/** One exchange, behind any commands, so that a running show is not disturbed. Undefined if it got no turn. */
export function probeOnce(
  { queue, line, traffic, connection }: Link,
  { gap, expiry }: Timing,
  request: Request,
  timeout: number,
): Promise<Outcome | undefined> {
  async function exchange(): Promise<Outcome> {
    const outcome = await line.exchange(request, timeout, UNLIKELY_ANSWER);
    traffic.exchanged(request, outcome, true);
    return outcome;
  }
  return new Promise((resolve) => {
    const run = async (): Promise<number | void> => {
      const obstacle = (): Promise<void> | undefined =>
        obstacleOn({ queue, line, timing: { gap } }, new Delay(), false);
      for (let wait = obstacle(); wait; wait = obstacle()) await wait;
      let outcome = await exchange();
      // The reply may have been that of a poll which went unanswered. No other poll may come in between.
      if (outcome.miss === "ambiguous") outcome = await exchange();
      if (outcome.miss === "yielded") return 0;
      resolve(outcome);
    };
    if (!connection.isUp) return resolve(undefined);
    const deadline = performance.now() + expiry;
    queue.add({ address: request.address, lane: "background", deadline, run, expire: () => resolve(undefined) });
  });
}
