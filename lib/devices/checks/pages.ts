import type { Request } from "../../link/request";
import { differs, type Finding, type UnitUnderCheck, works } from "./unit-check";

/** Whether a read is answered at all, if only with a refusal. One lost frame does not count. */
export async function isAnswered(unit: UnitUnderCheck, request: Request): Promise<boolean> {
  return Boolean((await unit.exchange(request)).reply ?? (await unit.exchange(request)).reply);
}

/** Reads each of these. `between` is a read that makes sure that no late reply is still on its way. */
export async function readAll(unit: UnitUnderCheck, requests: readonly Request[], between?: Request): Promise<Finding> {
  const silent: string[] = [];
  const refused: string[] = [];
  for (const request of requests) {
    const name = request.label.replace(/^read /, "");
    const reply = (await unit.exchange(request)).reply ?? (await unit.exchange(request)).reply;
    if (!reply) silent.push(name);
    else if (request.isRefusal(reply)) refused.push(name);
    if (!reply && between) await unit.exchange(between);
  }
  if (silent.length === requests.length) return differs("The unit ignores reads.");
  if (refused.length === requests.length) return differs("The unit refuses reads.");
  const troubles = [
    ...(silent.length > 0 ? [`No answer for ${silent.join(", ")}.`] : []),
    ...(refused.length > 0 ? [`It refuses ${refused.join(", ")}.`] : []),
  ];
  return troubles.length > 0 ? differs(troubles.join(" ")) : works(`All ${requests.length} answer.`);
}
