import { invalid } from "../errors";
import type { Sender } from "../jobs/sender";
import type { Unit } from "../processor/unit";
import { ACTION } from "../values/param";
import { parseValue } from "../values/parse";
import { asText, readFields, unwrap } from "../values/text";
import { isRecord } from "../values/value";
import type { SceneList, SceneResult } from "./scene-list";

const VERBS = ["recall", "capture", "delete", "list"];

/** A payload as `{verb: name}`. A name may look like JSON, so a known one is taken as it is. */
export function sceneRequest(list: SceneList, payload: unknown): Record<string, unknown> {
  const text = asText(payload);
  const isName = typeof text === "string" && (list.has(text) || !/^\s*\{/.test(text));
  const value = isName ? text : unwrap(text);
  if (!isRecord(value)) return { recall: value };
  const request = readFields("payload", value, [...VERBS, "transition"]);
  const verbs = VERBS.filter((verb) => verb in request);
  if (verbs.length !== 1)
    throw invalid(`payload: got ${verbs.join(" and ") || "no action"}. Allowed: one of ${VERBS.join(", ")}.`);
  return request;
}

export function performScene(
  list: SceneList,
  unit: Unit,
  sender: Sender,
  request: Record<string, unknown>,
): Promise<SceneResult> {
  if ("recall" in request) return list.recall(unit, sender, request.recall, request.transition);
  if ("capture" in request) return list.capture(unit, sender, request.capture);
  if ("delete" in request) return list.delete(request.delete);
  parseValue("list", ACTION, request.list);
  return list.list();
}
