import type { NodeStatus } from "node-red";
import type { LedError } from "../../lib/errors";
import { BROADCAST } from "../../lib/link/queue";
import type { Unit } from "../../lib/processor/unit";

const LONGEST_ERROR = 70;

export function summaryOf({ values, address }: Unit): string {
  if (address === BROADCAST) return "broadcast";
  const say = (label: string, value: unknown): string | false =>
    (typeof value === "string" || typeof value === "number") && `${label}${value}`;
  const parts = [
    say("", values.input),
    values.signal === false && "no signal",
    values.blackout === true && "blackout",
    values.freeze === true && "frozen",
    values.busy === true && "busy",
    say("mode ", values.userMode),
    say("preview ", values.preview),
    (values.pip === "pip" || values.pip === "pop") && `${values.pip.toUpperCase()}${say(" ", values.pipInput) || ""}`,
    say("text ", values.textInput),
    say("brightness ", values.brightness),
  ];
  return parts.filter(Boolean).join(" · ") || "online";
}

export function errorStatus(error: LedError): NodeStatus & { text: string } {
  const [sentence = ""] = error.toString().split(/(?<=\.) /);
  return {
    fill: "red",
    shape: "dot",
    text: sentence.length > LONGEST_ERROR ? `${sentence.slice(0, LONGEST_ERROR)}…` : sentence,
  };
}

/** An outage comes first, since it explains any error. */
export function statusOf(
  unit: Unit,
  error: LedError | undefined,
  note: string | undefined,
): NodeStatus & { text: string } {
  const { problem } = unit;
  let status: NodeStatus & { text: string };
  if (problem) status = { fill: "red", shape: "ring", text: `offline: ${problem}` };
  else if (error) status = errorStatus(error);
  else if (!unit.isOnline) status = { fill: "yellow", shape: "ring", text: "connecting" };
  else status = { fill: unit.values.signal === false ? "yellow" : "green", shape: "dot", text: summaryOf(unit) };
  return { ...status, text: [unit.processor.simulator && "simulated", status.text, note].filter(Boolean).join(" · ") };
}
