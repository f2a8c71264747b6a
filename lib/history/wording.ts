// The plain words of a change.
import { blackoutIn } from "../commands/blackout";
import { brightnessRange } from "../commands/levels";
import { findCommand } from "../commands/parse";
import { LIMIT } from "../devices/limit";
import type { ErrorCode } from "../errors";
import type { Unit } from "../processor/unit";
import { choiceLabel } from "../values/param";
import { percentText } from "../values/percent";
import { isValues, type Value, type Values, without } from "../values/value";
import type { Happening } from "./event";

export type Change = Pick<Happening, "set" | "held" | "scene" | "override"> & { by: string; isEnd?: boolean };

const FAILURES: Readonly<Partial<Record<ErrorCode, string>>> = {
  INVALID: "it is not valid",
  UNSUPPORTED: "this model cannot do it",
  REFUSED: "it was refused",
  TIMEOUT: "the unit did not answer",
  OFFLINE: "the unit was offline",
  EXPIRED: "it waited too long",
  OVERLOAD: "too many messages were waiting",
};

function valueText({ model, values }: Unit, key: string, value: Value | undefined): string {
  const param = findCommand(model, key)?.param;
  if (typeof value === "boolean") return value ? "on" : "off";
  if (typeof value === "number" && (key === "brightness" || key === LIMIT))
    return percentText(value, brightnessRange(model, values).max);
  if (typeof value === "string" || typeof value === "number") return param ? choiceLabel(param, value) : String(value);
  if (!isValues(value)) return JSON.stringify(value);
  return Object.entries(value)
    .map(([field, each]) => `${field} ${JSON.stringify(each)}`)
    .join(" ");
}

function valuesText(unit: Unit, values: Values): string {
  const { name, levels } = blackoutIn(unit.model);
  return Object.entries(values[name] === true ? without(values, levels) : values)
    .map(([key, value]) =>
      findCommand(unit.model, key)?.kind === "action" && value === true ? key : `${key} ${valueText(unit, key, value)}`,
    )
    .join(", ");
}

export function changeText(unit: Unit, { set = {}, held = {}, scene, override, by, isEnd }: Change): string {
  const [now, later] = [valuesText(unit, set), valuesText(unit, held)];
  const details = [now, later && `${later} kept for later`].filter(Boolean).join("; ");
  const title =
    override === undefined ? scene && `scene “${scene}”` : `override “${override}” ${isEnd ? "ended" : "started"}`;
  return `${title && details ? `${title} (${details})` : title || details}, by ${by}`;
}

/** It names no value, since a message that failed may hold anything. */
export const failureText = (subject: string, code: ErrorCode, by: string): string =>
  `${subject} from ${by} failed: ${FAILURES[code] ?? code}`;
