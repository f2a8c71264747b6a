import { bytesToText, fold, HIDDEN } from "../../lib/values/text";
import { isRecord } from "../../lib/values/value";
import type { Message } from "./types";

/** Generous on purpose: a misspelt key may hold a password too, and so may a raw frame. */
const mayBeSecret = (name: string): boolean => /passw|^raw$/.test(fold(name));

const DEEPEST = 4;

function holdsSecret(value: unknown, depth = 0): boolean {
  const text = value instanceof Uint8Array ? bytesToText(value) : value;
  if (typeof text === "string") return /pass[\s_-]?w|"raw"/i.test(text);
  if (depth > DEEPEST || !(isRecord(value) || Array.isArray(value))) return false;
  return Object.entries(value).some(([key, inner]) => mayBeSecret(key) || holdsSecret(inner, depth + 1));
}

/** A copy, since the payload may be an object that the flow keeps. */
function hidden(payload: unknown): unknown {
  if (!holdsSecret(payload)) return payload;
  if (!isRecord(payload)) return HIDDEN;
  return Object.fromEntries(
    Object.entries(payload).map(([key, value]) => [key, mayBeSecret(key) || holdsSecret(value) ? HIDDEN : value]),
  );
}

/** A failed message goes on to Catch nodes, and from there to logs and dashboards. */
export function hidePasswords(msg: Message): void {
  const isSecretTopic = typeof msg.topic === "string" && mayBeSecret(msg.topic.split("/").at(-1) ?? "");
  if ("payload" in msg) msg.payload = isSecretTopic ? HIDDEN : hidden(msg.payload);
}
