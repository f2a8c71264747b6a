// What a wall shows, worked out from a state, for whoever draws it.
import { fieldsOf, type Value, type Values } from "../values/value";

/** Left, top, width and height, in percent of the output. */
export type Box = readonly [number, number, number, number];

export const WHOLE: Box = [0, 0, 100, 100];
export const FULL_HD = [1920, 1080] as const;

export interface Layer {
  role: "programme" | "pip" | "text";
  input?: Value;
  /** The input as people see it. */
  label?: string;
  /** A format, or false for none. */
  signal?: Value;
  /** Absent where the unit does not tell the place. */
  box?: Box;
}

/** A family's part of the picture. */
export interface Layout {
  /** The output's width and height. */
  size?: readonly number[];
  layers: Layer[];
  isFrozen?: boolean;
  /** What has no place in the picture, by the name of its caption. */
  tags?: Values;
}

/** A state's `cabinets`, with its `cabinetPorts`. */
export interface CabinetMap {
  found: number;
  expected: number;
  missing: { port: number; index: number }[];
  hottest?: number;
  lowestVoltage?: number;
  ports: { port: number; count: number; hottest?: number }[];
  /** The unit's alarms, since only those are drawn in a warning colour. */
  alarms?: string[];
}

export const lacksCabinets = (map: Omit<CabinetMap, "ports"> | undefined): boolean =>
  map !== undefined && (map.found < map.expected || map.missing.length > 0);

export interface Picture {
  cabinets?: CabinetMap;
  ratio: number;
  layers: Layer[];
  /** From 0 to 1. */
  light: number;
  isBlack: boolean;
  isFrozen: boolean;
  tags: { name: string; text: string }[];
}

export function boxOf(
  rectangle: Value | undefined,
  [outputWidth = 1, outputHeight = 1]: readonly number[],
): Box | undefined {
  if (!rectangle) return undefined;
  const { x, y, width, height } = fieldsOf(rectangle);
  return [
    (100 * Number(x)) / outputWidth,
    (100 * Number(y)) / outputHeight,
    (100 * Number(width)) / outputWidth,
    (100 * Number(height)) / outputHeight,
  ];
}
