// What to show is worked out, and never saved and put back: each layer lies over the normal look, which stays whole.
import { blackValues } from "../commands/blackout";
import type { Model } from "../devices/device";
import type { Values } from "../values/value";

/** What may cover the normal look. */
export interface Layers {
  isBlack: boolean;
}

/** The values to write for a look, or for the part of one that a message sets. */
export function toShow(model: Model, look: Values, { isBlack }: Layers): Values {
  return isBlack ? { ...look, ...blackValues(model) } : look;
}
