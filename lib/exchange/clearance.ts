import type { Line } from "../link/line";
import type { Queue } from "../link/queue";
import type { Delay } from "./delay";

/**
 * What has to pass before a frame may go, or undefined for nothing: urgent work, the exchange in progress, frames that
 * are still on the wire, and the gap. It has to be asked again afterwards.
 */
export function obstacleOn(
  { queue, line, timing }: { queue: Queue; line: Line; timing: { gap: number } },
  delay: Delay,
  isUrgent: boolean,
): Promise<void> | undefined {
  if (delay.isCancelled) return undefined;
  const other = (isUrgent ? undefined : queue.urgentWork) ?? line.whenFree();
  if (other || (timing.gap === 0 && !isUrgent)) return other;
  const ms = Math.max(line.idleSince, line.sendingUntil) + timing.gap - performance.now();
  return ms > 0 ? delay.wait(ms) : undefined;
}
