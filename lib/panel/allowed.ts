// The installer's choice of what a panel shows and accepts.
import { LIMIT } from "../devices/limit";
import { MODELS } from "../devices/models";
import { invalid } from "../errors";
import { checkResolved } from "../values/environment";
import { fold, isBlank, listed, quote, unwrap } from "../values/text";

const SCENE_CONTROLS = new Map([
  ["scene", "scenes"],
  ["recall", "scenes"],
  ["list", "scenes"],
  ["next", "go"],
  ["previous", "go"],
  ["capture", "save"],
  ["delete", "save"],
  ["release", "release"],
  ["schedule", "schedule"],
  ["history", "history"],
]);
const COMMANDS = MODELS.flatMap(({ commands }) => commands).filter(({ name, guarded }) => !guarded && name !== LIMIT);
/** These only say how another command is done. */
const OPTIONS = new Set(COMMANDS.filter(({ kind }) => kind === "option").map(({ name }) => fold(name)));

export const CONTROL_NAMES = [...new Set([...SCENE_CONTROLS.values(), ...COMMANDS.map(({ name }) => name)])];

export class Allowed {
  /** With no names, everything is. */
  constructor(readonly names?: string[]) {}

  /** `key` is one of a message. */
  has(key: string): boolean {
    const folded = fold(key);
    const control = SCENE_CONTROLS.get(folded) ?? folded;
    return !this.names || OPTIONS.has(folded) || this.names.some((name) => fold(name) === control);
  }
}

/** A list, or names with commas between them. An empty list allows nothing. */
export function parseControls(property: unknown): Allowed {
  checkResolved("controls", property);
  if (!Array.isArray(property) && isBlank(property)) return new Allowed();
  const given = unwrap(property);
  const words: unknown[] = typeof given === "string" ? given.split(/[\s,;]+/).filter(Boolean) : [given].flat();
  return new Allowed(
    words.map((word) => {
      const name = CONTROL_NAMES.find((each) => typeof word === "string" && fold(each) === fold(word));
      if (name === undefined) throw invalid(`controls: got ${quote(word)}. Allowed: ${listed(CONTROL_NAMES)}.`);
      return name;
    }),
  );
}
