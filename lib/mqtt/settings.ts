import { invalid } from "../errors";
import { checkResolved } from "../values/environment";
import { SWITCH } from "../values/param";
import { parseValue } from "../values/parse";
import { isBlank, quote } from "../values/text";

export const DISCOVERY_PREFIX = "homeassistant";

export interface MqttSettings {
  topic: string;
  /** A topic that many units follow; its payload is a scene's name. */
  sceneTopic: string | undefined;
  /** Where the broker's last will says that this Node-RED is gone, if not on the unit's own availability topic. */
  willTopic: string | undefined;
  allowRestricted: boolean;
  /** Absent while discovery is off. */
  discoveryPrefix: string | undefined;
}

export function parseTopic(name: string, value: unknown): string {
  checkResolved(name, value);
  const topic = typeof value === "string" ? value.trim().replace(/\/+$/, "") : "";
  if (topic === "" || /[+#\p{Cc}]/u.test(topic))
    throw invalid(`${name}: got ${quote(value)}. Allowed: a topic without + or #, such as ledwall/main.`);
  return topic;
}

export function parseMqttSettings(config: Record<string, unknown>): MqttSettings {
  const topic = (name: string): string | undefined =>
    isBlank(config[name]) ? undefined : parseTopic(name, config[name]);
  const isOn = (name: string): boolean => !isBlank(config[name]) && parseValue(name, SWITCH, config[name]) === true;
  return {
    topic: parseTopic("topic", config.topic),
    sceneTopic: topic("sceneTopic"),
    willTopic: topic("willTopic"),
    allowRestricted: isOn("allowRestricted"),
    discoveryPrefix: isOn("discovery") ? (topic("discoveryPrefix") ?? DISCOVERY_PREFIX) : undefined,
  };
}
