// Home Assistant's MQTT discovery, made from the catalogue.
import { createHash } from "node:crypto";
import { brightnessRange } from "../commands/levels";
import { findCommand } from "../commands/parse";
import type { Command, Model } from "../devices/device";
import { LIMIT } from "../devices/limit";
import { sceneKey } from "../scenes/scene-key";
import { choiceLabel, choicesOf, type Param } from "../values/param";
import type { Values } from "../values/value";
import type { MqttSettings } from "./settings";

interface Entity {
  component: "select" | "number" | "switch" | "button" | "sensor" | "binary_sensor" | "scene" | "light";
  id: string;
  config: Values;
}

export interface Discoverable {
  model: Model;
  name: string;
  /** For the range in force. */
  state: Values;
  scenes: readonly string[];
  /** Its units have different ranges of brightness. */
  isInPercent: boolean;
}

/** Ids allow few characters, so the hash keeps apart names that differ only in others. */
const idOf = (text: string): string =>
  `${text.replace(/[^A-Za-z0-9]+/g, "_").slice(0, 40)}_${createHash("sha256").update(text).digest("hex").slice(0, 8)}`;

const titleOf = (key: string): string =>
  key
    .replace(/[A-Z\d]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/\b(pip|vga)\b/g, (word) => word.toUpperCase())
    .replace(/^./, (first) => first.toUpperCase());

/** "None" is how Home Assistant is told that a value is unknown. */
const valueOf = (key: string): string => `{{ value_json.${key} | default('None') }}`;

/** A label must stay text in a template, whatever it holds. */
const literal = (text: string): string =>
  `"${text.replace(/[^\w .-]/gu, (character) => `\\U${(character.codePointAt(0) ?? 0).toString(16).padStart(8, "0")}`)}"`;

/** A select keeps its old value for a state outside its options, so any other state is made unknown. */
function templateOf({ name, param, whenAbsent = "" }: Command): string {
  const choices = choicesOf(param);
  if (choices.length === 0) return valueOf(name);
  const options = choices.map((each) => `${literal(String(each))}: ${literal(choiceLabel(param, each))}`).join(", ");
  return `{{ {${options}}.get(value_json.${name} | default('${whenAbsent}') | string, 'None') }}`;
}

function control(param: Param, max: unknown): Pick<Entity, "component" | "config"> | undefined {
  switch (param.type) {
    case "choice":
    case "number":
      return { component: "select", config: { options: choicesOf(param).map((each) => choiceLabel(param, each)) } };
    case "level":
      return {
        component: "number",
        config: {
          min: param.min,
          max: typeof max === "number" ? max : param.max,
          step: param.step ?? 1,
          mode: "slider",
        },
      };
    case "switch":
      return {
        component: "switch",
        config: { payload_on: "on", payload_off: "off", state_on: "True", state_off: "False" },
      };
    default:
      return undefined;
  }
}

function commandEntities(command: Command, base: string, state: Values): Entity[] {
  const { name, param, kind } = command;
  const common = { name: titleOf(name), command_topic: `${base}/set/${name}` };
  if (command.installation || command.guarded) return [];
  if (kind === "action" && command.once)
    return [{ component: "button", id: name, config: { ...common, payload_press: "true" } }];
  if (kind !== "setting") return [];

  const entity = (id: string, type: Param, config: Values): Entity[] => {
    const made = control(type, command.maxKey && state[command.maxKey]);
    return made
      ? [
          {
            component: made.component,
            id,
            config: { ...common, state_topic: `${base}/state`, ...made.config, ...config },
          },
        ]
      : [];
  };
  if (param.type !== "group") return entity(name, param, { value_template: templateOf(command) });
  return Object.entries(command.look ? param.fields : {}).flatMap(([field, type]) =>
    entity(`${name}_${field}`, type, {
      name: `${titleOf(name)} ${field}`,
      command_template: `{"${field}": {{ value }} }`,
      value_template: `{{ (value_json.${name} | default({})).${field} | default('None') }}`,
    }),
  );
}

/** A group's state has the percentage only while its units are known to differ in range. */
const PERCENT = "value_json.brightnessPercent";

function inPercent({ component, id, config }: Entity): Entity {
  const slider = {
    min: 0,
    max: 100,
    step: 1,
    unit_of_measurement: "%",
    command_template: "{{ value }}%",
    value_template: `{{ ${PERCENT} | default('None') }}`,
  };
  const light = {
    brightness_scale: 100,
    brightness_command_template: "{{ value }}%",
    brightness_value_template: `{{ ${PERCENT} | default('') }}`,
  };
  return {
    component,
    id,
    config: { ...config, ...(id === "brightness" && slider), ...(component === "light" && light) },
  };
}

/** In percent on every model. Its top stands for no limit, since a number cannot be "off". */
function limitEntity(base: string, top: number, isInPercent: boolean): Entity {
  const percent = isInPercent
    ? `value_json.${LIMIT}Percent | default(100)`
    : `(100 * (value_json.${LIMIT} | default(${top})) / ${top}) | round | int`;
  const config = {
    name: "Brightness limit",
    command_topic: `${base}/set/${LIMIT}`,
    state_topic: `${base}/state`,
    min: 0,
    max: 100,
    step: 1,
    mode: "slider",
    unit_of_measurement: "%",
    command_template: "{{ 'off' if value | float >= 100 else value ~ '%' }}",
    value_template: `{{ ${percent} }}`,
  };
  return { component: "number", id: LIMIT, config };
}

function overrideEntity(base: string): Entity {
  const config = {
    name: "Override",
    state_topic: `${base}/state`,
    value_template: "{{ value_json.override.name if value_json.override is defined else 'Off' }}",
    json_attributes_topic: `${base}/state`,
    json_attributes_template: "{{ value_json.override | default({}) | tojson }}",
  };
  return { component: "sensor", id: "override", config };
}

function problemEntity(base: string): Entity {
  const config = {
    name: "Problem",
    device_class: "problem",
    state_topic: `${base}/state`,
    value_template: "{{ 'ON' if value_json.alarms is defined else 'OFF' }}",
    json_attributes_topic: `${base}/state`,
    json_attributes_template: "{{ {'alarms': value_json.alarms | default([])} | tojson }}",
  };
  return { component: "binary_sensor", id: "problem", config };
}

function cabinetEntities(key: string, common: Values): Entity[] {
  const own = `value_json.${key}`;
  // The cabinets of a unit that is offline do not answer either.
  const stands = ["cabinets", "offline"].map((name) => `'${name}' in value_json.alarms | default([])`).join(" or ");
  const problem = `{{ 'ON' if ${stands} else 'OFF' if ${own} is defined else 'None' }}`;
  const temperature = {
    name: "Hottest cabinet",
    device_class: "temperature",
    state_class: "measurement",
    unit_of_measurement: "°C",
    value_template: `{{ (${own} | default({})).hottest | default('None') }}`,
  };
  return [
    { component: "binary_sensor", id: key, config: { ...common, device_class: "problem", value_template: problem } },
    { component: "sensor", id: `${key}_hottest`, config: { ...common, ...temperature } },
  ];
}

function sensorEntities(key: string, kind: string, base: string): Entity[] {
  const common = { name: titleOf(key), state_topic: `${base}/state` };
  if (kind === "cabinets") return cabinetEntities(key, common);
  if (kind === "plain") return [{ component: "sensor", id: key, config: { ...common, value_template: valueOf(key) } }];
  const ifKnown = (text: string): string => `{{ (${text}) if value_json.${key} is defined else 'None' }}`;
  const entities: Entity[] = [
    {
      component: "sensor",
      id: `${key}_format`,
      config: { ...common, name: `${common.name} format`, value_template: ifKnown(`value_json.${key} or 'No signal'`) },
    },
    {
      component: "binary_sensor",
      id: key,
      config: {
        ...common,
        device_class: "connectivity",
        value_template: ifKnown(`'ON' if value_json.${key} else 'OFF'`),
      },
    },
  ];
  return kind === "presence" ? entities.slice(1) : entities;
}

/** Only with a held blackout is "off" one thing and the brightness another, as they are for a light. */
function lightEntities(model: Model, base: string, state: Values): Entity[] {
  if (!model.holdsBlackout || !["blackout", "brightness"].every((name) => findCommand(model, name))) return [];
  const config = {
    name: null,
    command_topic: `${base}/set/blackout`,
    payload_on: "off",
    payload_off: "on",
    state_topic: `${base}/state`,
    state_value_template:
      "{{ ('on' if value_json.blackout else 'off') if value_json.blackout is defined else 'None' }}",
    brightness_command_topic: `${base}/set/brightness`,
    brightness_state_topic: `${base}/state`,
    brightness_value_template: "{{ value_json.brightness | default('') }}",
    brightness_scale: brightnessRange(model, state).max,
    // The level is set behind the black, so that the wall lights up at it.
    on_command_type: "last",
  };
  return [{ component: "light", id: "wall", config }];
}

/** The name travels as JSON in a plain payload, never in a topic or a template. */
const sceneEntity = (name: string, base: string): Entity => ({
  component: "scene",
  id: `scene_${idOf(sceneKey(name))}`,
  config: { name, command_topic: `${base}/set`, payload_on: JSON.stringify({ scene: name }) },
});

/** The config of every entity, by its discovery topic. Empty while discovery is off. */
export function discoveryOf(
  { topic: base, willTopic, discoveryPrefix }: MqttSettings,
  { model, name, state, scenes, isInPercent }: Discoverable,
): Map<string, Values> {
  if (discoveryPrefix === undefined) return new Map();
  const deviceId = `led_${idOf(base)}`;
  const shared: Values = {
    device: { identifiers: [deviceId], name, model: model.name, ...(model.maker && { manufacturer: model.maker }) },
    origin: { name: "node-red-led-processors" },
    availability: [{ topic: `${base}/availability` }, ...(willTopic ? [{ topic: willTopic }] : [])],
    availability_mode: "all",
  };
  const entities = [
    ...model.commands.flatMap((command) => commandEntities(command, base, state)),
    ...lightEntities(model, base, state),
    limitEntity(base, brightnessRange(model, state).max, isInPercent),
    overrideEntity(base),
    problemEntity(base),
    ...Object.entries(model.sensors ?? {}).flatMap(([key, kind]) => sensorEntities(key, kind, base)),
    ...scenes.map((scene) => sceneEntity(scene, base)),
  ];
  return new Map(
    (isInPercent ? entities.map(inPercent) : entities).map(({ component, id, config }) => [
      `${discoveryPrefix}/${component}/${deviceId}/${id}/config`,
      { ...config, unique_id: `${deviceId}_${id}`, ...shared },
    ]),
  );
}
