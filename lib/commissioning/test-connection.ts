// Reads that tell whether a unit talks, and why not.
import { deviceOf } from "../devices/drivers";
import { invalid } from "../errors";
import { BROADCAST } from "../link/queue";
import { type Silence, silenceOf, SILENCES } from "../link/silence";
import type { FaultKind } from "../link/transport";
import type { Processor } from "../processor/processor";
import { hex } from "../protocol/hex";

const OPEN_WAIT_MS = 4000;
const TRIES = 2;

export interface Diagnosis {
  result: "ok" | FaultKind | Silence;
  detail: string;
  ms?: number;
}

export async function linkProblem({ connection }: Processor): Promise<Diagnosis | undefined> {
  await connection.wait(OPEN_WAIT_MS, true);
  if (connection.isUp) return undefined;
  return {
    result: connection.fault?.kind ?? "unreachable",
    detail: connection.fault?.message ?? "The link did not open in time.",
  };
}

const silent = (kind: Silence): Diagnosis => ({ result: kind, detail: SILENCES[kind].remedy });

/** Only reads. The processor must be held. */
export async function testConnection(processor: Processor, address: number): Promise<Diagnosis> {
  const { settings } = processor;
  const device = deviceOf(settings.model);
  if (address === BROADCAST)
    throw invalid("Address 0 reaches all units, and none answers. Test with one unit's address.");
  const probe = device.probe(address, settings);
  let diagnosis = silent("silence");
  for (let tries = 0; tries < TRIES; tries++) {
    const problem = await linkProblem(processor);
    if (problem) return problem;
    const outcome = await processor.probe(probe, settings.probeTimeout);
    if (!outcome) continue;
    if (outcome.reply) {
      return { result: "ok", detail: hex(outcome.reply.wire), ms: Math.round(outcome.ms) };
    }
    if (outcome.heard.length > 0) diagnosis = silent(silenceOf(probe, outcome));
  }
  const { fault } = processor.connection;
  return fault ? { result: fault.kind, detail: fault.message } : diagnosis;
}
