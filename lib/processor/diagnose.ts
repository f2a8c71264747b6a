// Commissioning: reads that tell whether a unit talks, and why not.
import { invalid } from "../errors";
import { BROADCAST } from "../link/queue";
import type { Outcome, Request } from "../link/request";
import type { FaultKind } from "../link/transport";
import { hex } from "../protocol/hex";
import type { Processor } from "./processor";
import { type Silence, silenceOf, SILENCES } from "./silence";

const OPEN_WAIT_MS = 4000;
const ECHO_WAIT_MS = 300;
/** An exchange takes 27 ms at 9600 baud; this leaves room for an adapter, and scans the line in under a minute. */
const SCAN_TIMEOUT_MS = 150;
const TRIES = 2;

export const LAST_ADDRESS = 255;

export interface Diagnosis {
  result: "ok" | FaultKind | Silence;
  detail: string;
  ms?: number;
}

async function linkProblem({ connection }: Processor): Promise<Diagnosis | undefined> {
  await connection.wait(OPEN_WAIT_MS, true);
  if (connection.isUp) return undefined;
  return {
    result: connection.fault?.kind ?? "unreachable",
    detail: connection.fault?.message ?? "The link did not open in time.",
  };
}

/** One exchange, behind any commands, so that a running show is not disturbed. */
function exchange(processor: Processor, request: Request, timeout: number): Promise<Outcome | undefined> {
  const { queue, line, traffic, settings } = processor;
  processor.addresses.add(request.address);
  return new Promise((resolve) => {
    const run = async (): Promise<number | void> => {
      const rest = line.idleSince + settings.gap - performance.now();
      if (rest > 0) await new Promise((wake) => setTimeout(wake, rest));
      const outcome = await line.exchange(request, timeout, true);
      traffic.exchanged(request, outcome, true);
      if (outcome.miss === "yielded") return 0;
      resolve(outcome);
    };
    if (!processor.connection.isUp) return resolve(undefined);
    queue.add({
      address: request.address,
      background: true,
      deadline: performance.now() + settings.expiry,
      run,
      expire: () => resolve(undefined),
    });
  });
}

const silent = (kind: Silence): Diagnosis => ({ result: kind, detail: SILENCES[kind].remedy });

async function isEcho(processor: Processor, probe: Request): Promise<boolean> {
  const bytes = processor.device.echoTest;
  const outcome =
    bytes && (await exchange(processor, { ...probe, label: "echo test", bytes, accepts: undefined }, ECHO_WAIT_MS));
  return bytes !== undefined && outcome !== undefined && outcome.heard.includes(bytes);
}

/** Only reads. The processor must be held. */
export async function testConnection(processor: Processor, address: number): Promise<Diagnosis> {
  const { device, settings } = processor;
  if (address === BROADCAST)
    throw invalid("Address 0 reaches all units, and none answers. Test with one unit's address.");
  const probe = device.probe(address, settings);
  let diagnosis = silent("silence");
  for (let tries = 0; tries < TRIES; tries++) {
    const problem = await linkProblem(processor);
    if (problem) return problem;
    const outcome = await exchange(processor, probe, settings.probeTimeout);
    if (!outcome) continue;
    if (outcome.reply) {
      if (outcome.reply.wire.equals(probe.bytes) && (await isEcho(processor, probe))) return silent("echo");
      return { result: "ok", detail: hex(outcome.reply.wire), ms: Math.round(outcome.ms) };
    }
    if (outcome.heard.length > 0) diagnosis = silent(silenceOf(probe, outcome));
  }
  const { fault } = processor.connection;
  return fault ? { result: fault.kind, detail: fault.message } : diagnosis;
}

export interface ScanProgress {
  /** The last address that was asked. */
  address: number;
  found: number[];
  done: boolean;
  problem?: Diagnosis;
}

/** Probes every address of a chain, until `isCancelled`. The processor must be held. */
export async function scan(processor: Processor, progress: ScanProgress, isCancelled: () => boolean): Promise<void> {
  const { device, settings } = processor;
  while (progress.address < LAST_ADDRESS && !isCancelled()) {
    progress.problem = await linkProblem(processor);
    if (progress.problem) return;
    const address = progress.address + 1;
    const probe = device.probe(address, settings);
    const outcome = await exchange(processor, probe, SCAN_TIMEOUT_MS);
    if (!outcome || outcome.miss === "broken") continue;
    if (outcome.reply) progress.found.push(address);
    progress.address = address;
  }
}
