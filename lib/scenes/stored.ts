import { invalid } from "../errors";
import { quote } from "../values/text";
import { isRecord } from "../values/value";
import type { Scene } from "./scene";

export const FORMAT_VERSION = 1;

export interface CapturedScene extends Scene {
  model: string;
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
  save(stored: Stored): Promise<void>;
}

const isCaptured = (entry: unknown): entry is CapturedScene =>
  isRecord(entry) && typeof entry.name === "string" && isRecord(entry.set);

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
    throw invalid(
      "The captured scenes are damaged, and are left untouched. Repair or delete their key in the global context.",
    );
  }
  return scenes;
}
