// From the entries that are due to one message for a unit, so that the wall gets one picture.
import { parseCommands } from "../commands/parse";
import { LIMIT } from "../devices/limit";
import type { Wall } from "../group/wall";
import type { Work } from "../jobs/work";
import type { Unit } from "../processor/unit";
import type { Entry } from "./entries";
import type { Track } from "./in-force";

export type Due = Partial<Record<Track, Entry>>;

export function workFor(wall: Wall, unit: Unit, { picture, limit }: Due, transition: number | undefined): Work {
  if (!picture && !limit) return { kind: "read", values: {}, keys: [] };
  const scene = picture?.scene === undefined ? undefined : wall.sceneFor(unit, picture.scene);
  // A scene opens the wall, unless it is itself a black one.
  const blackout = picture?.blackout ?? (scene && (scene.values.blackout ?? false));
  const values = {
    ...scene?.values,
    ...(blackout !== undefined && { blackout }),
    ...(limit && parseCommands(unit.model, { [LIMIT]: limit.brightnessLimit })),
    ...(transition !== undefined && { transition }),
  };
  return { ...scene, kind: scene ? "scene" : "command", values, mustArrive: true };
}
