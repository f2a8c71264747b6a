// A unit's overrides and limit, as its file has them.
import { findCommand } from "../commands/parse";
import type { Model } from "../devices/device";
import { LIMIT } from "../devices/limit";
import { invalid } from "../errors";
import type { LayersData } from "../unit/layers/layers";
import type { Override } from "../unit/layers/override";
import { PRIORITIES } from "../values/override-settings";
import { parseChoice, parseValue } from "../values/parse";
import { isRecord, type Values } from "../values/value";

type ParseLook = (given: unknown) => Values;

function parseOverride(given: unknown, parseLook: ParseLook): Override {
  const { id, name, priority, scene, values, rest, time, hasShown } = isRecord(given)
    ? given
    : ({} as Record<string, unknown>);
  const { until, seconds } = isRecord(time) ? time : ({} as Record<string, unknown>);
  const isTimed =
    typeof until === "number" && Number.isFinite(new Date(until).getTime()) && typeof seconds === "number";
  if (typeof id !== "string" || typeof name !== "string" || !isRecord(scene) || (time !== undefined && !isTimed))
    throw invalid("an override's entry is damaged");
  return {
    id,
    name,
    priority: parseChoice("priority", PRIORITIES, priority),
    // Only compared with its node's scene, and never written.
    scene: scene as Values,
    values: parseLook(values),
    rest: rest === undefined ? undefined : parseLook(rest),
    time: isTimed ? { until, seconds } : undefined,
    hasShown: hasShown === true,
  };
}

export function parseLayers(model: Model, given: unknown, parseLook: ParseLook): LayersData | undefined {
  if (given === undefined) return undefined;
  if (!isRecord(given) || !Array.isArray(given.overrides)) throw invalid("the overrides are damaged");
  const param = findCommand(model, LIMIT)?.param;
  const limit = given.limit === undefined || !param ? "off" : parseValue(LIMIT, param, given.limit);
  return {
    overrides: given.overrides.map((each) => parseOverride(each, parseLook)),
    limit: limit === "off" ? undefined : (limit as number | string),
  };
}
