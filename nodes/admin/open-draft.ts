import type { NodeAPI } from "node-red";
import type { Trial } from "../../lib/commissioning/test-connection";
import { invalid } from "../../lib/errors";
import { Processor, type ProcessorHost } from "../../lib/processor/processor";
import { parseSettings, type Settings } from "../../lib/processor/settings";
import { isSamePlace } from "../../lib/processor/transports";
import { isEnvReference } from "../../lib/values/environment";
import { BYTE } from "../../lib/values/param";
import { parseNumber } from "../../lib/values/parse";
import { isBlank, quote } from "../../lib/values/text";
import { isRecord } from "../../lib/values/value";
import { Handover } from "../runtime/handover";
import { processorNodes } from "../runtime/registry";
import type { ProcessorNode } from "../runtime/types";

/** Someone is waiting at the form, so a long timeout or expiry in it does not apply. */
const LONGEST_WAIT_MS = 3000;

export class InUseError extends Error {}

function deployedAt({ endpoint }: Settings, id: unknown): ProcessorNode | undefined {
  const matches = [...processorNodes.values()].filter(({ processor, id: own }) => {
    if (!(processor instanceof Processor) || !processor.isRunning) return false;
    return endpoint.transport === "simulator"
      ? own === id && processor.simulator
      : isSamePlace(endpoint, processor.settings.endpoint);
  });
  return matches.find(({ processor }) => processor instanceof Processor && processor.connection.isUp) ?? matches[0];
}

const speaksAlike = (a: Settings, b: Settings): boolean =>
  a.model.family === b.model.family &&
  ("baudRate" in a.endpoint && a.endpoint.baudRate) === ("baudRate" in b.endpoint && b.endpoint.baudRate);

const drafts = new Handover();

/** One simulated unit for a config node, however often its form asks: the deployed one, if that is of this model. */
function simulatedFor(id: string, settings: Settings): Partial<ProcessorHost> {
  if (settings.endpoint.transport !== "simulator") return {};
  const deployed = processorNodes.get(id)?.processor;
  const isDeployed = deployed instanceof Processor && deployed.settings.model.name === settings.model.name;
  return { ...drafts.to(id, settings), ...(isDeployed && deployed.simulator && { simulator: deployed.simulator }) };
}

/** A processor for a config node as the editor has it: the running one on that port if there is one, or else one of its own. */
export function openDraft(RED: NodeAPI, draft: Record<string, unknown>, changes: Record<string, string> = {}): Trial {
  if (!isRecord(draft.settings)) throw invalid("settings: got no config node. Choose a processor first.");
  // A deployed node also sees the variables of its flow; any other id sees those of the process.
  const scope = processorNodes.get(String(draft.id)) as ProcessorNode;
  const resolved = (value: unknown): unknown =>
    (isEnvReference(value) && RED.util.evaluateNodeProperty(String(value), "env", scope, {})) || value;
  const given = parseSettings(
    Object.fromEntries(
      Object.entries({ ...draft.settings, ...changes }).map(([name, value]) => [name, resolved(value)]),
    ),
  );
  const settings = {
    ...given,
    probeTimeout: Math.min(given.probeTimeout, LONGEST_WAIT_MS),
    expiry: 2 * LONGEST_WAIT_MS,
    restore: false,
  };
  const address =
    settings.model.chains && !isBlank(draft.address)
      ? parseNumber("address", BYTE, resolved(draft.address))
      : settings.address;

  const node = deployedAt(settings, draft.id);
  if (node?.processor instanceof Processor) {
    const { processor } = node;
    if (speaksAlike(settings, processor.settings)) return { processor, settings, address, release: processor.hold() };
    if (!processor.simulator && processor.connection.isUp) {
      throw new InUseError(
        `The deployed processor ${quote(node.name || node.id)} holds this link with another model or baud rate. Deploy, then try again.`,
      );
    }
  }
  const processor = new Processor(settings, { ...simulatedFor(String(draft.id), settings), warn: () => undefined });
  return { processor, settings, address, release: processor.hold() };
}
