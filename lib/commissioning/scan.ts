import { deviceOf } from "../devices/drivers";
import type { Request } from "../link/request";
import { wireTimeMs } from "../link/wire-time";
import type { Processor } from "../processor/processor";
import { baudRateOf } from "../processor/settings";
import { type Diagnosis, linkProblem } from "./test-connection";

/** What an address is given on a line that has shown itself slow or noisy. */
const CAREFUL_MS = 150;
/** Beyond the request's and the reply's time on the wire. A USB adapter holds bytes back for up to 16 ms. */
const MARGIN_MS = 18;
/** The addresses that pass at the quick pace within one careful wait. */
const ASKED_AGAIN = 8;
export const LAST_ADDRESS = 255;

export interface ScanProgress {
  /** The highest address that was asked. */
  address: number;
  /** In the order of finding. */
  found: number[];
  done: boolean;
  problem?: Diagnosis;
}

/**
 * Probes every address of a chain, until `isCancelled`. The processor must be held.
 *
 * A reply carries its address, so a late one still counts. It may have run into another, though: after one, or after
 * noise, the last few addresses are asked again and the scan stays careful.
 */
export async function scan(processor: Processor, progress: ScanProgress, isCancelled: () => boolean): Promise<void> {
  const { settings } = processor;
  const device = deviceOf(settings.model);
  const unanswered: Request[] = [];
  const note = (address: number): void => void (progress.found.includes(address) || progress.found.push(address));
  let isCareful = false;
  let address = 1;
  while (address <= LAST_ADDRESS && !isCancelled()) {
    progress.problem = await linkProblem(processor);
    if (progress.problem) return;
    const probe = device.probe(address, settings);
    const wireMs = wireTimeMs(2 * probe.bytes.length, baudRateOf(settings));
    // The last wait also collects what is still under way.
    const waitMs = isCareful || address === LAST_ADDRESS ? CAREFUL_MS : MARGIN_MS;
    const outcome = await processor.probe(probe, wireMs + waitMs);
    if (!outcome || outcome.miss === "broken") continue;

    const late = unanswered.filter((earlier) => processor.wasAnsweredLate(earlier));
    const isNoise = !outcome.reply && outcome.heard.length > 0 && !outcome.heard.equals(probe.bytes);
    for (const earlier of late) note(earlier.address);
    if (outcome.reply) note(address);
    else unanswered.push(probe);
    progress.address = Math.max(progress.address, address);

    const slowsDown: boolean = !isCareful && (late.length > 0 || isNoise);
    address = slowsDown ? Math.max(1, address - ASKED_AGAIN) : address + 1;
    isCareful ||= slowsDown;
  }
}
