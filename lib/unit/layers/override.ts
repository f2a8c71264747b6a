// An override as plain data, and which settings it covers.
import { blackKeys, blackoutIn, blackValues, hasOwnBlackout } from "../../commands/blackout";
import { absoluteLook, keysChangedBy, lookKeys, overlayKeys } from "../../commands/look";
import type { Model } from "../../devices/device";
import { PRIORITIES, type Priority } from "../../values/override-settings";
import { type Values, without } from "../../values/value";

/** What its node asks for. */
export interface OverrideRequest {
  /** Its node's. */
  id: string;
  name: string;
  priority: Priority;
  /** Its scene's plain values. */
  scene: Values;
  /** For the settings whose normal value is not known. */
  returnTo: Values;
  /** When it ends, on the clock of `Date`, and how long it was given. */
  time?: { until: number; seconds: number };
}

export interface Override extends Omit<OverrideRequest, "returnTo"> {
  /** What it shows: its scene with all that would hide that turned off, less what a person or the unit has taken back. */
  values: Values;
  /** For an emergency: the rest of the look, which stays as it is while messages change the normal one. */
  rest?: Values;
  /** Its values may be on the wall, so a reading no longer tells the normal look. */
  hasShown: boolean;
}

/** The values that let the input be seen. */
export function inputInView(model: Model, priority: Priority): Values {
  const entries = model.commands.flatMap(({ name, overlay, holdsFrame, hidesInput }) => {
    const isTurnedOff = hidesInput && (priority === "emergency" || !hidesInput.isTestPattern);
    const off = overlay?.off ?? (holdsFrame ? false : isTurnedOff ? hidesInput.off : undefined);
    return off === undefined ? [] : [[name, off] as const];
  });
  return Object.fromEntries(entries);
}

export function valuesOf(model: Model, { scene, priority }: OverrideRequest): Values {
  const { name: blackout } = blackoutIn(model);
  const named = without(absoluteLook(model, scene) as Values, [blackout]);
  const isEmergency = priority === "emergency";
  const opened = model.commands.filter(({ overlay }) => overlay && overlay.input in named).map(({ name }) => name);
  const off = isEmergency || keysChangedBy(model, named).includes("input") ? inputInView(model, priority) : {};
  // A blackout wins over a notice, so a notice can only start one.
  const black = scene[blackout]
    ? blackValues(model)
    : isEmergency && hasOwnBlackout(model)
      ? { [blackout]: false }
      : {};
  return { ...without(off, opened), ...named, ...black };
}

/** The keys that a message cannot change on the wall while it stands. */
export function keysCoveredBy(model: Model, { priority, values }: Override): string[] {
  if (priority === "emergency") return [...lookKeys(model), ...blackKeys(model)];
  const keys = keysChangedBy(model, values);
  // There is one second picture, and each input has values of its own.
  const overlays = overlayKeys(model).some((key) => key in values) ? overlayKeys(model) : [];
  const ofInput = keys.includes("input")
    ? model.commands.filter(({ perInput }) => perInput).map(({ name }) => name)
    : [];
  const covered = [...keys, ...overlays, ...ofInput];
  const presets = model.commands.filter(
    (command) => command.preset && command.overrides?.(1).some((key) => covered.includes(key)),
  );
  return [...covered, ...presets.map(({ name }) => name)];
}

/** The one that is on top comes first. */
export const topFirst = (overrides: readonly Override[]): Override[] =>
  PRIORITIES.flatMap((priority) => overrides.filter((each) => each.priority === priority)).reverse();
