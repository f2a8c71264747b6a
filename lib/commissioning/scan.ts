import { deviceOf } from "../devices/drivers";
import type { Processor } from "../processor/processor";
import { type Diagnosis, linkProblem } from "./test-connection";

/** An exchange takes 27 ms at 9600 baud; this leaves room for an adapter, and scans the line in under a minute. */
const SCAN_TIMEOUT_MS = 150;
export const LAST_ADDRESS = 255;

export interface ScanProgress {
  /** The last address that was asked. */
  address: number;
  found: number[];
  done: boolean;
  problem?: Diagnosis;
}

/** Probes every address of a chain, until `isCancelled`. The processor must be held. */
export async function scan(processor: Processor, progress: ScanProgress, isCancelled: () => boolean): Promise<void> {
  const { settings } = processor;
  const device = deviceOf(settings.model);
  while (progress.address < LAST_ADDRESS && !isCancelled()) {
    progress.problem = await linkProblem(processor);
    if (progress.problem) return;
    const address = progress.address + 1;
    const probe = device.probe(address, settings);
    const outcome = await processor.probe(probe, SCAN_TIMEOUT_MS);
    if (!outcome || outcome.miss === "broken") continue;
    if (outcome.reply) progress.found.push(address);
    progress.address = address;
  }
}
