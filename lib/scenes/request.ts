import { invalid } from "../errors";
import type { Owner } from "../processor/task";
import type { Unit } from "../processor/unit";
import { ACTION } from "../values/param";
import { parseValue } from "../values/parse";
import { asText, readFields, unwrap } from "../values/text";
import { isRecord } from "../values/value";
import type { SceneBook, SceneResult } from "./book";

const VERBS = ["recall", "capture", "delete", "list"];

/** A payload as `{verb: name}`. A name may look like JSON, so a known one is taken as it is. */
export function sceneRequest(book: SceneBook, payload: unknown): Record<string, unknown> {
  const text = asText(payload);
  const isName = typeof text === "string" && (book.has(text) || !/^\s*\{/.test(text));
  const value = isName ? text : unwrap(text);
  if (!isRecord(value)) return { recall: value };
  const request = readFields("payload", value, [...VERBS, "transition"]);
  const verbs = VERBS.filter((verb) => verb in request);
  if (verbs.length !== 1)
    throw invalid(`payload: got ${verbs.join(" and ") || "no action"}. Allowed: one of ${VERBS.join(", ")}.`);
  return request;
}

export function performScene(
  book: SceneBook,
  unit: Unit,
  owner: Owner,
  request: Record<string, unknown>,
): Promise<SceneResult> {
  if ("recall" in request) return book.recall(unit, owner, request.recall, request.transition);
  if ("capture" in request) return book.capture(unit, owner, request.capture);
  if ("delete" in request) return book.delete(request.delete);
  parseValue("list", ACTION, request.list);
  return book.list();
}
