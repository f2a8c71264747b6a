import type { NodeAPI } from "node-red";
import type { DisabledMember, NamedUnit } from "../../lib/group/member";
import type { Selection } from "../../lib/group/selection";
import { namedUnits, processorNodes, uniqueUnits } from "./registry";

/** The name of a config node that is in the flows and does not run, since it or its tab is disabled. */
function nameIfDisabled(RED: NodeAPI, id: string): string | undefined {
  let name: string | undefined;
  if (!processorNodes.has(id))
    RED.nodes.eachNode((node) => {
      if (node.id === id && node.type === "led-processor") name = node.name || id;
    });
  return name;
}

/** A technician's disabled config node must not keep the other walls from going black. */
export function membersOf(
  RED: NodeAPI,
  selection: readonly Selection[],
): { members: NamedUnit[]; disabled: DisabledMember[] } {
  let members: NamedUnit[] = [];
  const disabled: DisabledMember[] = [];
  const isAnyRunning = selection.some(({ id }) => processorNodes.has(id));
  for (const each of selection) {
    const name = isAnyRunning ? nameIfDisabled(RED, each.id) : undefined;
    if (name === undefined) members = uniqueUnits([...members, ...namedUnits(each)]);
    else
      for (const address of each.addresses ?? [undefined])
        disabled.push({ processor: each.id, name, address, position: members.length });
  }
  return { members, disabled };
}
