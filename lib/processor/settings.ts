import { withHold } from "../commands/blackout";
import { withLabels } from "../commands/labels";
import type { ExtraSetting, Model, WireSettings } from "../devices/device";
import { MODELS } from "../devices/models";
import { invalid } from "../errors";
import type { Timing } from "../exchange/context";
import { checkResolved } from "../values/environment";
import { BYTE, choice, type NumberParam, type Param, SWITCH, whole } from "../values/param";
import { parseValue } from "../values/parse";
import { isBlank } from "../values/text";

export const TRANSPORTS = ["serial", "tcp", "udp", "simulator"] as const;

export const DEFAULTS = {
  address: 1,
  retries: 1,
  expiry: 10_000,
  gap: 0,
  replies: "expected",
  alarmDelay: 10,
  maxTemperature: 70,
} as const;
/** Short enough to find a unit within three seconds of its return. */
const PROBE_TIMEOUT_MS = 1000;
const HOUR_MS = 3_600_000;

/** Of all the families. */
export const EXTRA_SETTINGS: Readonly<Record<string, ExtraSetting>> = Object.fromEntries(
  MODELS.flatMap(({ extraSettings }) => Object.entries(extraSettings)),
);

const COMMON_TYPES = {
  model: choice(MODELS.map((model) => model.name)),
  transport: choice(TRANSPORTS),
  baudRate: whole(50, 4_000_000),
  port: whole(1, 65535),
  address: BYTE,
  timeout: whole(1, HOUR_MS),
  retries: whole(0, 10),
  expiry: whole(1, 24 * HOUR_MS),
  gap: whole(0, 60_000),
  replies: choice(["expected", "none"]),
  holdBlackout: SWITCH,
  alarmDelay: { type: "number", min: 0, max: 86_400, fractions: true },
  maxTemperature: { type: "number", min: 0, max: 127, fractions: true },
  restore: choice(["off", "on", "always"], { false: "off", no: "off", 0: "off", true: "on", yes: "on", 1: "on" }),
} satisfies Record<string, Param>;

/** The config node's properties, apart from the free text of `path` and `host`. The form validates with these too. */
export const SETTING_TYPES: typeof COMMON_TYPES & Readonly<Record<string, Param>> = {
  ...COMMON_TYPES,
  ...Object.fromEntries(Object.entries(EXTRA_SETTINGS).map(([name, { param }]) => [name, param])),
};

/** The seconds between polls, for the nodes that poll. */
export const INTERVAL: NumberParam = { type: "number", min: 0, max: 86_400, fractions: true };
export const DEFAULT_INTERVAL = 2;

export type Endpoint =
  | { transport: "serial"; path: string; baudRate: number }
  | { transport: "tcp" | "udp"; host: string; port: number }
  | { transport: "simulator" };

export interface Settings extends WireSettings, Timing {
  model: Model;
  endpoint: Endpoint;
  address: number;
  /** `always`: also after Node-RED itself has restarted. */
  restore: boolean | "always";
  /** The seconds that a fault must last to be an alarm. */
  alarmDelay: number;
  maxTemperature: number;
}

/** Whether a property matters to this model on this transport. One that does not is neither shown nor checked. */
export function applies(name: string, model: Model | undefined, transport: unknown): boolean {
  if (name === "path" || name === "baudRate") return transport === "serial";
  if (name === "host" || name === "port") return transport === "tcp" || transport === "udp";
  if (name === "maxTemperature") return "cabinets" in (model?.readOnly ?? {});
  if (name === "address") return model?.chains === true;
  return !(name in EXTRA_SETTINGS) || name in (model?.extraSettings ?? {});
}

export function parseSettings(config: Record<string, unknown>): Settings {
  function required<T>(name: string, fallback?: T): T {
    checkResolved(name, config[name]);
    return parseValue(name, SETTING_TYPES[name] as Param, isBlank(config[name]) ? fallback : config[name]) as T;
  }
  function text(name: "path" | "host", example: string): string {
    const value = config[name];
    checkResolved(name, value);
    if (typeof value !== "string" || isBlank(value)) throw invalid(`${name} is missing. Enter ${example}.`);
    return value.trim();
  }

  const modelName = required<string>("model");
  const model = MODELS.find(({ name }) => name === modelName) as Model;
  const transport = required<Endpoint["transport"]>("transport");
  const optional = <T>(name: string, fallback: T): T =>
    applies(name, model, transport) && !isBlank(config[name]) ? required<T>(name) : fallback;

  let endpoint: Endpoint = { transport: "simulator" };
  if (transport === "serial") {
    endpoint = {
      transport,
      path: text("path", "the serial port, such as /dev/ttyUSB0 or COM3"),
      baudRate: required("baudRate", model.baudRate),
    };
  } else if (transport !== "simulator") {
    endpoint = {
      transport,
      host: text("host", "the address of the unit or its adapter"),
      port: required("port", model.port),
    };
  }
  const restore = optional<string>("restore", "off");
  const timeout = optional("timeout", model.timeout);
  return {
    model: withHold(withLabels(model, config), config),
    endpoint,
    address: optional<number>("address", DEFAULTS.address),
    timeout,
    // A timeout above the model's own says that this link is slow.
    probeTimeout: timeout > model.timeout ? timeout : Math.min(timeout, PROBE_TIMEOUT_MS),
    retries: optional<number>("retries", DEFAULTS.retries),
    expiry: optional<number>("expiry", DEFAULTS.expiry),
    gap: optional<number>("gap", DEFAULTS.gap),
    restore: restore === "always" ? restore : restore === "on",
    alarmDelay: optional<number>("alarmDelay", DEFAULTS.alarmDelay),
    maxTemperature: optional<number>("maxTemperature", DEFAULTS.maxTemperature),
    replies: optional<WireSettings["replies"]>("replies", DEFAULTS.replies),
    extras: Object.fromEntries(
      Object.entries(model.extraSettings).map(([name, { usual }]) => [name, optional(name, usual)]),
    ),
  };
}

export function describeEndpoint(endpoint: Endpoint): string {
  if (endpoint.transport === "simulator") return "simulator";
  return endpoint.transport === "serial" ? endpoint.path : `${endpoint.host}:${endpoint.port}`;
}

/** Behind a network link, the unit's own speed is assumed. */
export const baudRateOf = ({ endpoint, model }: Settings): number =>
  "baudRate" in endpoint ? endpoint.baudRate : model.baudRate;
