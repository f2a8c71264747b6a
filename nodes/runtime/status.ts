import type { NodeStatus } from "node-red";
import { inputLabel } from "../../lib/commands/labels";
import { cabinetMapIn } from "../../lib/commands/picture-of";
import { lacksCabinets } from "../../lib/devices/picture";
import type { LedError } from "../../lib/errors";
import type { Unit } from "../../lib/processor/unit";
import { type AlarmName, alarmsOn } from "../../lib/values/alarms";

export type Status = NodeStatus & { text: string };

/** What a node adds to its wall's status. */
export interface NodeNews {
  error: LedError | undefined;
  note: string | undefined;
  ownStatus: (() => Status) | undefined;
}

const LONGEST_ERROR = 70;

export function summaryOf({ values, isBroadcast, isOneWay, activeScene, overrides, model }: Unit): string {
  if (isBroadcast) return "broadcast";
  if (isOneWay) return "link open, no replies";
  const say = (label: string, value: unknown): string | false =>
    (typeof value === "string" || typeof value === "number") && `${label}${value}`;
  const input = (key: string): unknown => typeof values[key] === "string" && inputLabel(model, values[key]);
  const cabinets = cabinetMapIn(values);
  const parts = [
    say("wrong model: id ", values.otherModel),
    lacksCabinets(cabinets) && `${cabinets?.found} of ${cabinets?.expected} cabinets`,
    say("override ", overrides[0]?.name),
    say("", activeScene),
    say("", input("input")),
    values.signal === false && "no signal",
    values.blackout === true && "blackout",
    values.freeze === true && "frozen",
    values.busy === true && "busy",
    say("mode ", values.userMode),
    say("preview ", input("preview")),
    (values.pip === "pip" || values.pip === "pop") && `${values.pip.toUpperCase()}${say(" ", input("pipInput")) || ""}`,
    say("text ", input("textInput")),
    say("brightness ", values.brightness),
  ];
  return parts.filter(Boolean).join(" · ") || "online";
}

export function errorStatus(error: LedError): Status {
  const [sentence = ""] = error.toString().split(/(?<=\.) /);
  return {
    fill: "red",
    shape: "dot",
    text: sentence.length > LONGEST_ERROR ? `${sentence.slice(0, LONGEST_ERROR)}…` : sentence,
  };
}

/** Yellow is for alarms alone. */
export const alarmStatus = (alarms: readonly AlarmName[], text: string): Status => ({
  fill: "yellow",
  shape: "dot",
  text: `alarm: ${alarms.join(", ")} · ${text}`,
});

/** A simulated unit must never pass for a real one. */
export const marked = (status: Status, isSimulated: boolean, note?: string): Status => ({
  ...status,
  text: [isSimulated && "simulated", status.text, note].filter(Boolean).join(" · "),
});

/** An outage comes first, since it explains any error. */
export function statusOf(unit: Unit, { error, note, ownStatus }: NodeNews): Status {
  const { problem } = unit;
  const alarms = alarmsOn([unit]);
  let status: Status;
  if (problem) status = { fill: "red", shape: "ring", text: `offline: ${problem}` };
  else if (error) status = errorStatus(error);
  else if (!unit.isOnline) status = { fill: "grey", shape: "ring", text: "connecting" };
  else if (alarms.length > 0) status = alarmStatus(alarms, ownStatus?.().text ?? summaryOf(unit));
  else if (ownStatus) status = ownStatus();
  else status = { fill: "green", shape: "dot", text: summaryOf(unit) };
  return marked(status, unit.isSimulated, note);
}
