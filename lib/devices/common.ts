import { unknownCode } from "../protocol/hex";
import { BYTE, choice, SWITCH } from "../values/param";
import type { Value } from "../values/value";
import type { Command } from "./device";

/** A vendor table: names and their codes. */
export type Codes = Readonly<Record<string, number>>;

export const names = (codes: Codes): string[] => Object.keys(codes);

/** A table whose codes are the positions in a list. */
export const numbered = (list: readonly string[]): Codes => Object.fromEntries(list.map((name, code) => [name, code]));

export function codeOf(codes: Codes, name: Value | undefined): number {
  const code = typeof name === "string" ? codes[name] : undefined;
  if (code === undefined) throw new Error(`No code for ${JSON.stringify(name)}. Allowed: ${names(codes).join(", ")}.`);
  return code;
}

export const nameOf = (codes: Codes, code: number): string =>
  names(codes).find((name) => codes[name] === code) ?? unknownCode(code);

export const labelOf = (name: string, value: Value): string =>
  `${name} ${typeof value === "string" ? value : JSON.stringify(value)}`;

export const SHARPNESS = numbered(["soft", "sharp"]);
export const SHARPNESS_PARAM = choice(names(SHARPNESS), { smooth: "soft" });

/** What a change of resolution or an adjustment to a VGA signal may take on top of the timeout. */
export const SLOW_COMMAND_MS = 4000;

export const TRANSITION: Command = {
  name: "transition",
  kind: "option",
  param: { type: "number", min: 0, max: 3600, fractions: true },
  summary: "Seconds over which the brightness, volume or blackout in the same message is ramped.",
};

/** For a unit with no such command. It belongs after its levels in the catalogue. */
export const blackoutOf = (levels: readonly string[]): Command => ({
  name: "blackout",
  kind: "setting",
  ramps: true,
  madeOf: levels,
  param: SWITCH,
  summary: `Takes ${levels.join(" and ")} to 0. Off brings back the level${levels.length > 1 ? "s" : ""} from before, or half range if not known.`,
  overrides: () => levels,
});

export const READ: Command = {
  name: "read",
  kind: "query",
  guarded: true,
  param: BYTE,
  summary: 'Reads one status page, such as 5 or "0x10". `data` has `page`, `bytes` and whatever is decoded.',
};

export const RAW: Command = {
  name: "raw",
  kind: "action",
  guarded: true,
  once: true,
  param: { type: "bytes" },
  summary:
    "Sends a command byte with up to nine parameters, or a whole 13-byte frame. The answer bit and checksum are set for you.",
};
