// What the form of `led-override` and the core have in common.
import type { NumberParam } from "./param";

/** The weakest first. */
export const PRIORITIES = ["notice", "emergency"] as const;
export type Priority = (typeof PRIORITIES)[number];

/** In seconds, up to a week. */
export const DURATION: NumberParam = { type: "number", min: 0.1, max: 604_800, fractions: true };
