import { invalid } from "../errors";
import type { PendingWork } from "../jobs/pending-work";
import type { Unit } from "../processor/unit";
import { ACTION } from "../values/param";
import { parseValue } from "../values/parse";
import { asText, fold, readFields, unwrap } from "../values/text";
import { isRecord } from "../values/value";
import type { SceneList, SceneResult } from "./scene-list";
import { recallScene, scenesOf, sendAfter } from "./unit-scenes";

export const SCENE_VERBS = ["recall", "next", "previous", "capture", "delete", "list"];

/** A payload as `{verb: name}`. A name may look like JSON, so a known one is taken as it is. */
export function sceneRequest(list: SceneList, unit: Unit, payload: unknown): Record<string, unknown> {
  const text = asText(payload);
  const isName =
    typeof text === "string" &&
    (!/^\s*\{/.test(text) || [list, ...scenesOf(unit).lists].some((each) => each.has(text)));
  const value = isName ? text : unwrap(text);
  if (!isRecord(value)) return { recall: value };
  return withOneVerb(readFields("payload", value, [...SCENE_VERBS, "transition"]));
}

function withOneVerb(request: Record<string, unknown>): Record<string, unknown> {
  const verbs = SCENE_VERBS.filter((verb) => verb in request);
  if (verbs.length !== 1)
    throw invalid(`payload: got ${verbs.join(" and ") || "no action"}. Allowed: one of ${SCENE_VERBS.join(", ")}.`);
  return request;
}

export async function performScene(
  list: SceneList,
  unit: Unit,
  pendingWork: PendingWork,
  request: Record<string, unknown>,
): Promise<SceneResult> {
  if ("recall" in request) return recallScene(unit, pendingWork, request.recall, request.transition, list);
  const direction = directionIn(request);
  if (direction) {
    // A recall by name that came just before must move the list first.
    return sendAfter([unit], scenesOf(unit).pendingFor("", list), () =>
      list.recall(unit, pendingWork, list.neighbour(unit, direction), request.transition),
    );
  }
  if ("capture" in request) return list.capture(unit, pendingWork, request.capture);
  if ("delete" in request) return list.delete(request.delete);
  parseValue("list", ACTION, request.list);
  return list.list();
}

export function directionIn(request: Record<string, unknown>): "next" | "previous" | undefined {
  const direction = (["next", "previous"] as const).find((each) => each in request);
  if (direction) parseValue(direction, ACTION, request[direction]);
  return direction;
}

/** What an object asks of scenes, as `{verb: name}`, unless it is one of commands. `scene` means `recall`. */
export function sceneVerbIn(object: Record<string, unknown>): Record<string, unknown> | undefined {
  if (!Object.keys(object).some((key) => ["scene", ...SCENE_VERBS].includes(fold(key)))) return undefined;
  const { scene, ...request } = readFields("A scene's message", object, ["scene", ...SCENE_VERBS, "transition"]);
  return withOneVerb(
    Object.keys(object).some((key) => fold(key) === "scene") ? { ...request, recall: scene } : request,
  );
}
