// Reads that tell whether a unit talks, and why not.
import { deviceOf } from "../devices/drivers";
import { invalid } from "../errors";
import { type Silence, silenceOf, SILENCES } from "../link/silence";
import type { FaultKind } from "../link/transport";
import type { Processor } from "../processor/processor";
import type { Settings } from "../processor/settings";
import { hex } from "../protocol/hex";
import type { Values } from "../values/value";
import { driverSettingsOf, Recording } from "./recording";

const OPEN_WAIT_MS = 4000;
const TRIES = 2;
const SHOWN = ["input", "brightness"];

export interface Diagnosis {
  result: "ok" | "open" | "otherModel" | FaultKind | Silence;
  detail: string;
  ms?: number;
  /** What the unit showed, as far as it could be read. */
  state?: Values;
  /** The properties that have to change, because only with these did the unit answer. */
  worksWith?: Record<string, string>;
}

/** A held processor, and the settings to try on it. They may differ from those of a deployed one. */
export interface Trial {
  processor: Processor;
  settings: Settings;
  address: number;
  release(): Promise<void>;
}

/** Gives the config node's processor with some of its properties changed. */
export type OpenTrial = (changes: Record<string, string>) => Trial;

export async function linkProblem({ connection }: Processor): Promise<Diagnosis | undefined> {
  await connection.wait(OPEN_WAIT_MS, true);
  if (connection.isUp) return undefined;
  return {
    result: connection.fault?.kind ?? "unreachable",
    detail: connection.fault?.message ?? "The link did not open in time.",
  };
}

const silent = (kind: Silence): Diagnosis => ({ result: kind, detail: SILENCES[kind].remedy });

async function diagnose({ processor, settings, address }: Trial): Promise<Diagnosis> {
  if (address === settings.model.broadcastAddress)
    throw invalid("Address 0 reaches all units, and none answers. Test with one unit's address.");
  const device = deviceOf(settings.model);
  const probe = device.probe(address, settings);
  let diagnosis = silent("silence");
  for (let tries = 0; tries < TRIES; tries++) {
    const problem = await linkProblem(processor);
    if (problem) return problem;
    if (settings.replies === "none")
      return { result: "open", detail: 'Replies are set to "none", so nothing was asked.' };
    const outcome = await processor.probe(probe, settings.probeTimeout);
    if (!outcome) continue;
    const mismatch = outcome.reply && device.mismatchIn?.(settings.model, outcome.reply);
    if (mismatch) return { result: "otherModel", detail: mismatch };
    if (outcome.reply) {
      const state = await processor.readOnce(address, settings, SHOWN);
      return { result: "ok", detail: hex(outcome.reply.wire), ms: Math.round(outcome.ms), state };
    }
    if (outcome.heard.length > 0) diagnosis = silent(silenceOf(probe, outcome));
  }
  const { fault } = processor.connection;
  return fault ? { result: fault.kind, detail: fault.message } : diagnosis;
}

/** What the documents leave open, and may be why the unit has not answered. */
function otherSetting(
  { model, endpoint, extras: { checksum } }: Settings,
  { result }: Diagnosis,
): Record<string, string> | undefined {
  if (result === "ok" || result === "open") return undefined;
  if (model.mayUseUdp && "host" in endpoint) return { transport: endpoint.transport === "tcp" ? "udp" : "tcp" };
  const mayBeChecksum = checksum !== undefined && result in SILENCES;
  return mayBeChecksum ? { checksum: checksum === "xor" ? "fixed" : "xor" } : undefined;
}

/** Only reads. */
export async function testConnection(open: OpenTrial, recording = new Recording()): Promise<Diagnosis> {
  async function attempt(trial: Trial): Promise<Diagnosis> {
    const { processor, settings, address } = trial;
    const from = recording.frames.length;
    const stopRecording = recording.follow(processor, settings, address);
    const diagnosis = await diagnose(trial).finally(() => {
      stopRecording();
      return trial.release();
    });
    const frames: [number, number] = [from, recording.frames.length];
    recording.steps.push({ do: "probe", settings: driverSettingsOf(settings), frames, result: diagnosis.result });
    return diagnosis;
  }
  const asConfigured = open({});
  const first = await attempt(asConfigured);
  const worksWith = otherSetting(asConfigured.settings, first);
  const second = worksWith && (await attempt(open(worksWith)));
  return second?.result === "ok" ? { ...second, worksWith } : first;
}
