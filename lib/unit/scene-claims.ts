import { blackoutIn } from "../commands/blackout";
import { alsoSet, shows } from "../commands/look";
import type { Model } from "../devices/device";
import { stepsOf } from "../devices/steps";
import { only, type Values } from "../values/value";

/** Which node's scene it is, and a digest of what it held when it was recalled. */
export interface SceneVersion {
  list: string;
  digest: string;
}

/** The scene last recalled, and what the state has to say for it to be showing. */
export interface RecalledScene {
  name: string;
  shows: Values;
  version?: SceneVersion;
}

/** How the unit stands once a scene has been written, or has been missed. */
export interface AfterScene {
  view: Values;
  /** The ends of the ramps that are running. */
  targets: Values;
  isHolding: boolean;
  needsRestore: boolean;
}

/**
 * What the state has to say for a scene to count as showing. A preset with adjustments on top no longer reads as
 * itself, so it is known by what it has brought.
 */
export function claimsOf(model: Model, scene: Values, { view, targets, isHolding, needsRestore }: AfterScene): Values {
  const claims: Values = {};
  const steps = stepsOf(model.commands, { ...scene, ...only(alsoSet(model, scene), ["input"]) });
  for (const { command, value } of steps.filter((step) => step.command.kind === "setting")) {
    const brought = command.preset ? (command.overrides?.(value) ?? []) : [];
    const isAdjusted = brought.some((key) => key in targets);
    // A blackout has gone ahead, and keeps another level than the scene's.
    const isCovered = isHolding && !scene.blackout && blackoutIn(model).levels.includes(command.name);
    // A lost link has made us forget it, and any other value later means that the scene is gone.
    const isForgotten = !command.preset && command.look === true && view[command.name] === undefined;
    if (needsRestore || isCovered || isForgotten || (shows(model, view, command.name, value) && !isAdjusted))
      claims[command.name] = value;
    else Object.assign(claims, only(view, brought));
  }
  return claims;
}
