import { HIDDEN } from "../../lib/devices/lvp615/service";
import { bytesToText, fold } from "../../lib/values/text";
import { isRecord } from "../../lib/values/value";
import type { Message } from "./types";

/** Generous on purpose: a misspelt key may hold a password too, and so may a raw frame. */
const mayBeSecret = (name: string): boolean => /passw|^raw$/.test(fold(name));

function hidden(payload: unknown): unknown {
  if (isRecord(payload)) {
    if (!Object.keys(payload).some(mayBeSecret)) return payload;
    return Object.fromEntries(Object.entries(payload).map(([key, value]) => [key, mayBeSecret(key) ? HIDDEN : value]));
  }
  const text = payload instanceof Uint8Array ? bytesToText(payload) : payload;
  return typeof text === "string" && /pass[\s_-]?w|"raw"/i.test(text) ? HIDDEN : payload;
}

/** A failed message goes on to Catch nodes, and from there to logs and dashboards. */
export function hidePasswords(msg: Message): void {
  const isSecretTopic = typeof msg.topic === "string" && mayBeSecret(msg.topic.split("/").at(-1) ?? "");
  if ("payload" in msg) msg.payload = isSecretTopic ? HIDDEN : hidden(msg.payload);
}
