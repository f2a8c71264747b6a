import { invalid } from "../errors";
import { sceneName } from "../scenes/scene";
import { checkResolved } from "../values/environment";
import { DURATION, PRIORITIES, type Priority } from "../values/override-settings";
import { parseChoice, parseNumber } from "../values/parse";
import { isBlank } from "../values/text";

export interface OverrideSettings {
  id: string;
  name: string;
  scene: string;
  priority: Priority;
  seconds: number | undefined;
  returnTo: string | undefined;
}

export function parseOverrideSettings(id: string, config: Record<string, unknown>): OverrideSettings {
  for (const name of ["name", "scene", "priority", "duration", "returnTo"]) checkResolved(name, config[name]);
  if (isBlank(config.scene)) throw invalid("scene is missing. Choose the scene to show in this node's form.");
  const scene = sceneName(config.scene);
  return {
    id,
    name: isBlank(config.name) ? scene : sceneName(config.name),
    scene,
    priority: isBlank(config.priority) ? "notice" : parseChoice("priority", PRIORITIES, config.priority),
    seconds: isBlank(config.duration) ? undefined : parseNumber("duration", DURATION, config.duration),
    returnTo: isBlank(config.returnTo) ? undefined : sceneName(config.returnTo),
  };
}
