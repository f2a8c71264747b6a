import { findCommand } from "../commands/parse";
import { invalid } from "../errors";
import { guardedIn, type Wall } from "../group/wall";
import type { PendingWork } from "../jobs/pending-work";
import { asText, quote, unwrap } from "../values/text";
import { isRecord } from "../values/value";
import type { MqttSettings } from "./settings";

/** Home Assistant sets this apart from the discovery prefix, so it stays when the prefix is changed. */
const BIRTH_TOPIC = "homeassistant/status";

/** `command` is absent for `<topic>/set`. */
export type Incoming = { kind: "command"; command?: string } | { kind: "birth" } | { kind: "other" };

export function classify(
  { topic: base, sceneTopic, discoveryPrefix }: MqttSettings,
  topic: string,
  payload: unknown,
): Incoming {
  if (topic === sceneTopic) return { kind: "command", command: "scene" };
  if (topic === `${base}/set`) return { kind: "command" };
  if (topic.startsWith(`${base}/set/`)) return { kind: "command", command: topic.slice(`${base}/set/`.length) };
  const isBirthTopic = topic === BIRTH_TOPIC || topic === `${discoveryPrefix}/status`;
  const isBirth = discoveryPrefix !== undefined && isBirthTopic && String(payload).trim() === "online";
  return { kind: isBirth ? "birth" : "other" };
}

function objectOf(wall: Wall, command: string | undefined, payload: unknown): Record<string, unknown> {
  if (command === undefined) {
    const object = unwrap(payload);
    if (isRecord(object)) return object;
    throw invalid(
      `The set topic takes a JSON object such as {"brightness": 50}; got ${quote(object)}. A plain value goes to set/<command>.`,
    );
  }
  // The MQTT node's auto-detect turns the text "-5" into a number, but on the wire it was a step.
  const isStep = typeof payload === "number" && payload < 0 && findCommand(wall.model, command)?.param.type === "level";
  return { [command]: isStep ? String(payload) : asText(payload) };
}

export function performIncoming(
  settings: MqttSettings,
  wall: Wall,
  pendingWork: PendingWork,
  command: string | undefined,
  payload: unknown,
): Promise<object> {
  const object = objectOf(wall, command, payload);
  const guarded = guardedIn(wall, object);
  if (guarded && !settings.allowRestricted) {
    throw invalid(
      `${guarded.name} is not allowed over MQTT. To allow it, tick "raw, register and password commands" in the led-mqtt node.`,
    );
  }
  return wall.send(object, pendingWork);
}
