import { invalid } from "../errors";
import type { Decoder } from "../protocol/frame";
import type { Answer } from "./answer";
import type { Traits } from "./traits";

/** The unit's side of a protocol, written from the vendor document and not from the catalogue. */
export interface SimulatedUnit {
  /** The names on its front panel. */
  readonly inputs: readonly string[];
  traits: Traits;
  handle(body: Buffer): Answer;
  /** It has been switched on again, and has forgotten the look that it had. */
  restart(): void;
  /** Someone presses an input's button. */
  press(input: string): void;
  /** Plugs or unplugs the source on the programme input. Absent where the protocol could not tell. */
  setSignal?(present: boolean): void;
  /** Its last cabinet is dead. Absent where the protocol could not tell. */
  isCabinetOut?: boolean;
}

/** What `unit.ts` in a family's folder exports as `simulation`. */
export interface Simulation {
  decoder(): Decoder;
  unit(model: string, address: number): SimulatedUnit;
}

export function buttonCode(buttons: ReadonlyMap<number, string>, input: string): number {
  for (const [code, name] of buttons) if (name === input) return code;
  throw invalid(`input: the front panel has no such button. Allowed: ${[...buttons.values()].join(", ")}.`);
}
