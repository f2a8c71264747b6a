import type { Group } from "../../lib/group/group";
import { groupSummary } from "../../lib/group/summary";
import { alarmsOn } from "../../lib/values/alarms";
import { listed } from "../../lib/values/text";
import type { Attachment } from "./attachment";
import { alarmStatus, errorStatus, marked, type NodeNews, type Status } from "./status";

function groupStatus(group: Group, { error, ownStatus }: NodeNews): Status {
  const { online, total, inputs, scene, blackout, differ } = groupSummary(group);
  const shown = differ
    ? `units differ${inputs.length > 1 ? `: ${listed(inputs)}` : ""}`
    : inputs.length === 1 && inputs[0];
  const text = [`${online} of ${total}`, scene, shown, blackout && "blackout"].filter(Boolean).join(" · ");
  const isConnecting = group.disabled.length === 0 && group.members.every(({ unit }) => unit.problem === undefined);
  // A unit that is offline explains any error.
  if (online < total) return { fill: isConnecting ? "grey" : "red", shape: "ring", text };
  if (error) return errorStatus(error);
  const own: Status = ownStatus?.() ?? { fill: differ ? "blue" : "green", shape: "dot", text };
  const alarms = alarmsOn(group.units);
  return alarms.length > 0 ? alarmStatus(alarms, own.text) : own;
}

export function showGroupStatus(attachment: Attachment, group: Group): void {
  const isSimulated = group.units.some((unit) => unit.isSimulated);
  let online = 0;
  attachment.units = group.units;
  attachment.status = () => marked(groupStatus(group, attachment), isSimulated, attachment.note);
  attachment.onClose(
    group.watch(() => {
      // An error from an outage ends with it.
      const now = group.units.filter((unit) => unit.isOnline).length;
      if (now > online && attachment.error?.code !== "INVALID") attachment.error = undefined;
      online = now;
      attachment.show();
    }),
  );
}
