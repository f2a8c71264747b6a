import { parseCommands } from "../commands/parse";
import type { Command, Model } from "../devices/device";
import { asLedError, invalid, LedError } from "../errors";
import { checkResolved } from "../values/environment";
import { parseChoice } from "../values/parse";
import type { AskedValues } from "../values/relative";
import { asText, isBlank, listed, quote, unwrap } from "../values/text";
import { isRecord } from "../values/value";
import { sceneKey } from "./scene-key";

const LONGEST_NAME = 200;
export const OVERLAY_RULES = ["close", "keep"] as const;
export type OverlayRule = (typeof OVERLAY_RULES)[number];

export interface Scene {
  name: string;
  set: unknown;
}

export function sceneName(raw: unknown): string {
  const value = asText(raw);
  const name = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  if (name === "" || name.length > LONGEST_NAME) {
    throw invalid(`Scene name: got ${quote(value)}. Allowed: text of 1 to ${LONGEST_NAME} characters.`);
  }
  return name;
}

/** A flow from before the property existed keeps its overlays. */
export function overlayRuleIn(property: unknown): OverlayRule {
  checkResolved("overlays", property);
  return parseChoice("overlays", OVERLAY_RULES, isBlank(property) ? "keep" : property);
}

export function unknownScene(name: unknown, known: readonly string[]): LedError {
  const list = known.length > 0 ? `Known: ${listed(known)}.` : "No scene is defined or captured yet.";
  return invalid(`Unknown scene ${quote(name)}. ${list}`);
}

/** A scene is stored in the flow in the clear, and has no one to give an answer to. */
export const fitsInScene = (command: Command): boolean => command.kind !== "query" && !command.notInScenes;

export function parseScene(model: Model, { name, set }: Scene, extra: Record<string, unknown> = {}): AskedValues {
  try {
    const object = unwrap(set);
    if (!isRecord(object)) throw invalid(`got ${quote(object)}, but a scene is an object of commands.`);
    const values = parseCommands(model, { ...object, ...extra });
    const misfit = model.commands.find((command) => command.name in values && !fitsInScene(command));
    if (misfit) throw invalid(`${misfit.name} cannot be part of a scene. Send it with led-command.`);
    return values;
  } catch (error) {
    const { code, message } = asLedError(error);
    throw new LedError(code, `Scene ${quote(name)}: ${message}`);
  }
}

/** The scenes in a node's `scenes` property, which may have come from an environment variable as JSON. */
export function scenesIn(property: unknown): Scene[] {
  const list = property === undefined || property === null || property === "" ? [] : unwrap(property);
  if (!Array.isArray(list)) throw invalid(`scenes: got ${quote(list)}. Allowed: a list of {name, set}.`);
  return list.map((entry: unknown) => {
    const { name, set } = isRecord(entry) ? entry : { name: undefined, set: undefined };
    return { name: typeof name === "string" || typeof name === "number" ? String(name).trim() : "", set };
  });
}

/** What is wrong with each scene that has a fault. The form and the deploy both ask. */
export function sceneProblems(model: Model, scenes: readonly Scene[]): string[] {
  const seen = new Set<string>();
  return scenes.flatMap((scene) => {
    try {
      const key = sceneKey(sceneName(scene.name));
      if (seen.has(key)) throw invalid(`Scene ${quote(scene.name)} is defined twice. Names match regardless of case.`);
      seen.add(key);
      parseScene(model, scene);
      return [];
    } catch (error) {
      return [asLedError(error).message];
    }
  });
}
