// What has been learnt of how a unit behaves. It outlasts a restart, but only as a hint: the unit can always correct it.
import { isRecord, type Values } from "../values/value";

export interface Hints {
  reads?: "answered" | "ignored";
  /** The operations that it obeys without an answer, and whether it answers any other. */
  silentWrites?: number[];
  answersSomeWrites?: boolean;
}

/** How a unit behaves, as far as it has shown that to its driver and to the core. */
export interface Learnt {
  traits: Values;
  hints: Hints;
}

/** A hint that cannot be read is only learnt again. */
export function parseHints(given: unknown): Hints {
  const { reads, silentWrites, answersSomeWrites } = isRecord(given) ? given : ({} as Record<string, unknown>);
  return {
    reads: reads === "answered" || reads === "ignored" ? reads : undefined,
    silentWrites:
      Array.isArray(silentWrites) && silentWrites.every(Number.isInteger) ? (silentWrites as number[]) : undefined,
    answersSomeWrites: answersSomeWrites === true || undefined,
  };
}
