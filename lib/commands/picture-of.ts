import type { Model } from "../devices/device";
import { type CabinetMap, FULL_HD, type Picture } from "../devices/picture";
import { parseValue } from "../values/parse";
import { percentText } from "../values/percent";
import { isRecord, only, type Value, type Values } from "../values/value";
import { inputLabel } from "./labels";
import { brightnessRange } from "./levels";
import { alsoSet } from "./look";
import { findCommand } from "./parse";

/** A scene's values as far as they can be read, for drawing it. */
export function drawable(model: Model, set: unknown): Values {
  const values: Values = {};
  for (const [key, value] of Object.entries(isRecord(set) ? set : {})) {
    const command = findCommand(model, key);
    try {
      if (command) values[command.name] = parseValue(key, command.param, value) as Value;
    } catch {
      // The scene's own check reports it.
    }
  }
  return { ...values, ...only(alsoSet(model, values), values.input === undefined ? ["input"] : []) };
}

export const cabinetMapIn = ({ cabinets, cabinetPorts = [], alarms }: Values): CabinetMap | undefined =>
  isRecord(cabinets) ? ({ ...cabinets, ports: cabinetPorts, alarms } as object as CabinetMap) : undefined;

/** The picture of a state or a scene, under the operator's labels. */
export function pictureOf(model: Model, state: Values): Picture {
  const { size = FULL_HD, layers, isFrozen = false, tags } = model.layout(state);
  const textOf = (value: Value | undefined): string =>
    typeof value === "string" || typeof value === "number" ? inputLabel(model, String(value)) : "";
  const { max } = brightnessRange(model, state);
  const all: Values = {
    ...tags,
    brightness: typeof state.brightness === "number" ? percentText(state.brightness, max) : state.brightness,
    notRead: state.online === true && state.readBack === false,
  };
  return {
    ratio: (size[0] ?? 1) / (size[1] ?? 1),
    layers: layers.map((layer) => ({ ...layer, label: textOf(layer.input) })),
    light: typeof state.brightness === "number" ? state.brightness / max : 1,
    isBlack: state.blackout === true,
    isFrozen,
    cabinets: cabinetMapIn(state),
    tags: Object.entries(all).flatMap(([name, value]) =>
      value === undefined || value === null || value === false ? [] : { name, text: textOf(value) },
    ),
  };
}
