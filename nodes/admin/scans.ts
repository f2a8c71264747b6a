import { randomUUID } from "node:crypto";
import { scan, type ScanProgress } from "../../lib/commissioning/scan";
import type { Trial } from "../../lib/commissioning/test-connection";
import { invalid } from "../../lib/errors";

/** A scan that nobody asks about has lost its browser tab. */
const ABANDONED_MS = 10_000;

interface Scan {
  id: string;
  progress: ScanProgress;
  isCancelled: boolean;
  lastAsked: number;
  ended: Promise<void>;
}

/** One at a time: a new scan ends the last. */
let current: Scan | undefined;

/** Resolves when the scan has let go of its port. */
export async function cancelScan(): Promise<void> {
  if (current) current.isCancelled = true;
  await current?.ended;
}

export async function startScan(open: () => Trial): Promise<string> {
  await cancelScan();
  const opened = open();
  const { model } = opened.processor.settings;
  if (!model.chains) {
    await opened.release();
    throw invalid(`The ${model.name} has no addresses to scan. Use Test connection.`);
  }
  const progress: ScanProgress = { address: 0, found: [], done: false };
  const started: Scan = {
    id: randomUUID(),
    progress,
    isCancelled: false,
    lastAsked: performance.now(),
    ended: Promise.resolve(),
  };
  const shouldStop = (): boolean =>
    started.isCancelled || started !== current || performance.now() - started.lastAsked > ABANDONED_MS;
  current = started;
  started.ended = scan(opened.processor, progress, shouldStop).then(async () => {
    await opened.release();
    progress.done = true;
  });
  return started.id;
}

export function progressOf(id: string): ScanProgress {
  if (current?.id !== id) throw invalid("This scan has been replaced by a newer one.");
  current.lastAsked = performance.now();
  return current.progress;
}
