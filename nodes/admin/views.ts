import { inputParamOf } from "../../lib/commands/labels";
import { pictureOf } from "../../lib/commands/picture-of";
import { invalid, LedError } from "../../lib/errors";
import { PendingWork } from "../../lib/jobs/pending-work";
import { Processor } from "../../lib/processor/processor";
import { describeEndpoint } from "../../lib/processor/settings";
import type { Unit } from "../../lib/processor/unit";
import { BYTE, SWITCH } from "../../lib/values/param";
import { parseNumber, parseValue } from "../../lib/values/parse";
import { isBlank, readNumber } from "../../lib/values/text";
import { only, type Values, without } from "../../lib/values/value";
import type { ProcessorNode } from "../runtime/types";
import type { Overview, ProcessorView, UnitView } from "./api";

const FRESH_MS = 1000;
const PAGE_SIZE = 10;

const unitsOf = (processor: Processor): Unit[] =>
  processor.units
    .filter((unit) => !unit.isBroadcast && (unit.isWatched || unit.isOnline))
    .sort((a, b) => a.address - b.address);

function unitView(unit: Unit, { simulator }: Processor): UnitView {
  const { address } = unit;
  const simulated = simulator?.units.get(address);
  const panel = simulator &&
    simulated && {
      inputs: simulated.inputs,
      labels: inputParamOf(unit.model).labels ?? {},
      hasSignalSwitch: "setSignal" in simulated && "signal" in unit.model.readOnly,
      isCabinetOut: "cabinets" in unit.model.readOnly ? simulated.isCabinetOut : undefined,
      isUnplugged: simulator.unplugged.has(address),
      isOff: simulator.switchedOff.has(address),
    };
  const state = unit.snapshot();
  return { address, state, picture: pictureOf(unit.model, state), alarms: unit.alarms, problem: unit.problem, panel };
}

/** Looking keeps the state fresh, but only over a link that a flow has opened. */
function processorView({ id, name = "", processor }: ProcessorNode, withTraffic: boolean): ProcessorView {
  if (processor instanceof LedError) return { id, name, inUse: false, error: processor.message, units: [] };
  const { model, endpoint } = processor.settings;
  const units = unitsOf(processor);
  for (const unit of units) if (unit.isOnline) void unit.keepFresh(FRESH_MS);
  return {
    id,
    name,
    model: model.name,
    endpoint: describeEndpoint(endpoint),
    isChain: model.chains,
    inUse: processor.isRunning,
    units: units.map((unit) => unitView(unit, processor)),
    traffic: withTraffic ? processor.traffic() : undefined,
  };
}

export function overviewOf(nodes: readonly ProcessorNode[], askedPage: number, trafficOf: unknown): Overview {
  const pages = Math.max(1, Math.ceil(nodes.length / PAGE_SIZE));
  const page = Math.min(Math.max(0, Math.floor(askedPage)), pages - 1);
  const shown = nodes.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  return { page, pages, processors: shown.map((node) => processorView(node, node.id === trafficOf)) };
}

export function reportOf(processor: Processor, versions: Record<string, string>): object {
  const { model, endpoint, extras, ...rest } = processor.settings;
  return {
    created: new Date().toISOString(),
    versions,
    model: model.name,
    settings: { ...endpoint, ...without({ ...rest, ...extras }, ["password", "probeTimeout"]) },
    units: unitsOf(processor).map((unit) => ({
      address: unit.address,
      state: unit.snapshot(),
      problem: unit.problem,
      traits: unit.traits(),
    })),
    traffic: processor.traffic(),
  };
}

export function pressPanel(
  processor: Processor,
  { address: given, input, signal, cable, power, cabinet }: Record<string, unknown>,
): void {
  const address = parseNumber("address", BYTE, given ?? processor.settings.address);
  const { simulator } = processor;
  const simulated = simulator?.units.get(address);
  if (!simulator || !simulated) throw invalid("Only a simulated unit has a front panel here.");
  if (input !== undefined)
    simulated.press(parseValue("input", { type: "choice", choices: simulated.inputs }, input) as string);
  if (signal !== undefined) simulated.setSignal?.(parseValue("signal", SWITCH, signal) === true);
  if (cabinet !== undefined) simulated.isCabinetOut = parseValue("cabinet", SWITCH, cabinet) === false;
  if (cable !== undefined) simulator.unplugged[parseValue("cable", SWITCH, cable) === true ? "delete" : "add"](address);
  if (power !== undefined) simulator.setPower(address, parseValue("power", SWITCH, power) === true);
  void processor.unit(address).refresh();
}

/** What the scene editor needs to draw a PIP to scale, from a unit that is online already. */
export async function geometryOf(processor: unknown, address: unknown): Promise<Values> {
  if (!(processor instanceof Processor)) return {};
  const wanted = isBlank(address) ? processor.settings.address : readNumber(address);
  const unit = processor.units.find((each) => each.address === wanted && each.isOnline && !each.isOneWay);
  const keys = unit?.model.pipPlace?.window?.stateKeys ?? [];
  if (!unit || keys.length === 0) return {};
  if (!unit.values[keys[0] ?? ""]) await unit.submit({ kind: "read", values: {}, keys }, new PendingWork());
  return only(unit.snapshot(), keys);
}
