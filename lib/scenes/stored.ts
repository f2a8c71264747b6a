import { invalid } from "../errors";
import { quote } from "../values/text";
import { isRecord } from "../values/value";
import type { Scene } from "./scene";

export const FORMAT_VERSION = 1;

export interface CapturedScene extends Scene {
  model: string;
  /** For a group's capture: each unit's own look. Its `set` is then empty. */
  units?: { processor: string; address: number; model: string; set: unknown }[];
}

/** A list rather than an object by name, so that no name is special. */
export interface Stored {
  version: number;
  scenes: CapturedScene[];
}

export interface SceneStore {
  /** What it holds is lost at a restart. */
  isMemoryOnly: boolean;
  load(): Promise<unknown>;
  /** Resolves once it is safe, or else to the reason why it is only in memory. */
  save(stored: Stored): Promise<string | void>;
}

const isUnitsLook = (entry: unknown): boolean => isRecord(entry) && isRecord(entry.set);

export const isCaptured = (entry: unknown): entry is CapturedScene =>
  isRecord(entry) &&
  typeof entry.name === "string" &&
  isRecord(entry.set) &&
  (entry.units === undefined || (Array.isArray(entry.units) && entry.units.every(isUnitsLook)));

/** Throws for what it cannot read whole, so that it is never overwritten. A new format adds its migration here. */
export function readStored(stored: unknown): CapturedScene[] {
  if (stored === undefined || stored === null) return [];
  const { version, scenes } = isRecord(stored) ? stored : { version: undefined, scenes: undefined };
  if (version !== FORMAT_VERSION) {
    throw invalid(
      `The captured scenes have format version ${quote(version)}, and this release reads ${FORMAT_VERSION}. They are left untouched; update the package.`,
    );
  }
  if (!Array.isArray(scenes) || !scenes.every(isCaptured)) {
    throw invalid("The captured scenes are damaged, and are left untouched. Repair or delete them.");
  }
  return scenes;
}
