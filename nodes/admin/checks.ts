import { randomUUID } from "node:crypto";
import { ANSWERS } from "../../lib/commissioning/check/questions";
import { type CheckProgress, CheckRun } from "../../lib/commissioning/check/run";
import type { RecordingFile } from "../../lib/commissioning/recording";
import type { OpenTrial } from "../../lib/commissioning/test-connection";
import { invalid, refused } from "../../lib/errors";
import { Processor } from "../../lib/processor/processor";
import { isSamePlace } from "../../lib/processor/transports";
import { whole } from "../../lib/values/param";
import { parseChoice, parseNumber } from "../../lib/values/parse";
import { processorNodes } from "../runtime/registry";

/** A check that nobody asks about has lost its browser, and must not leave a test picture on the wall. */
const ABANDONED_MS = 5000;

interface Check {
  id: string;
  /** Of the config node whose form has started it. */
  nodeId: string;
  run: CheckRun;
  control: { isCancelled: boolean; lastAsked: number };
}

/** One at a time. The last one is kept for its file. */
let current: Check | undefined;
/** By config node: the checks of units that are not deployed yet. */
const undeployed = new Map<string, CheckRun>();

function checkWith(id: string): Check {
  if (current?.id !== id) throw invalid("This check has been replaced by a newer one.");
  current.control.lastAsked = performance.now();
  return current;
}

function isOfUnit({ settings }: CheckRun, processor: unknown): processor is Processor {
  if (!(processor instanceof Processor) || processor.settings.model.name !== settings.model.name) return false;
  const [checked, deployed] = [settings.endpoint, processor.settings.endpoint];
  return checked.transport === "simulator" ? deployed.transport === "simulator" : isSamePlace(checked, deployed);
}

/** Gives a processor that is being deployed what a check from its form has learnt before. */
export function handOverLearnt(nodeId: string, processor: unknown): void {
  const run = undeployed.get(nodeId);
  if (!run?.learnt || !isOfUnit(run, processor)) return;
  undeployed.delete(nodeId);
  processor.unit(run.address).adoptLearnt(run.learnt);
}

export function startCheck(nodeId: string, open: OpenTrial): string {
  if (current && !current.run.progress.done) throw refused("Another check is running. Let it end, or cancel it.");
  const control = { isCancelled: false, lastAsked: performance.now() };
  const run = new CheckRun(open, () => (control.isCancelled ||= performance.now() - control.lastAsked > ABANDONED_MS));
  current = { id: randomUUID(), nodeId, run, control };
  void run.ended.then(() => {
    undeployed.set(nodeId, run);
    handOverLearnt(nodeId, processorNodes.get(nodeId)?.processor);
  });
  return current.id;
}

export const progressOfCheck = (id: string): CheckProgress => checkWith(id).run.progress;

export function answerCheck(id: string, { question, answer }: Record<string, unknown>): CheckProgress {
  const { run } = checkWith(id);
  run.questions.answer(parseNumber("question", whole(1, 1e6), question), parseChoice("answer", ANSWERS, answer));
  return run.progress;
}

/** Resolves when the look is back. */
export async function cancelCheck(id: string): Promise<CheckProgress> {
  const { run, control } = checkWith(id);
  control.isCancelled = true;
  await run.ended;
  return run.progress;
}

/** A check from a config node's form may be holding the very port that is being deployed. */
export function cancelCheckOf(nodeId: string): void {
  if (current?.nodeId === nodeId) current.control.isCancelled = true;
}

export function fileOfCheck(id: string): RecordingFile {
  const { file } = checkWith(id).run;
  if (!file) throw invalid("This check has not ended yet.");
  return file;
}
