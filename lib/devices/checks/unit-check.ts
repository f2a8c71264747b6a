// What a family declares in its `unit-checks.ts`, and what such a check sees of the unit.
import type { Outcome, Request } from "../../link/request";
import type { Values } from "../../values/value";
import type { Model, WireSettings } from "../device";

export interface Finding {
  verdict: "works" | "differs" | "skipped";
  detail: string;
  /** The properties of the config node that suit this unit. */
  offers?: Values;
}

export const works = (detail = "", offers?: Values): Finding => ({ verdict: "works", detail, offers });
export const differs = (detail: string, offers?: Values): Finding => ({ verdict: "differs", detail, offers });
export const skipped = (detail: string): Finding => ({ verdict: "skipped", detail });

/** Thrown with the reason why a check cannot go on. */
export class Skip extends Error {}

/** For the person at the wall. The editor has its translation under the `id`, with `subject` filled in. */
export interface Question {
  id: string;
  text: string;
  subject?: string;
}

/** What became of one message. */
export interface Attempt {
  /** Its commands, as words. */
  name: string;
  /** Why it failed. */
  failure?: string;
  /** The unit said no to it, and nothing has changed. */
  isRefused: boolean;
  isAcknowledged: boolean;
  /** Whether the unit read as it should afterwards. Undefined where it cannot be read. */
  isShown?: boolean;
  /** It refused a frame that it took a moment later, or said that it was busy. */
  wasBusy: boolean;
  isSwitch: boolean;
  answerMs: number;
  /** How long after that its status still showed what was before. */
  lagMs: number;
  /** A failure would only mean that the unit lacks that socket. */
  mayBeLacking?: boolean;
  /** It was sent with settings that turned out to be wrong, and so says nothing of the unit. */
  isMisspoken?: boolean;
}

export interface UnitUnderCheck {
  readonly model: Model;
  readonly address: number;
  readonly link: { transport: string; port?: number };
  /** Those that it is spoken to with just now. */
  readonly settings: WireSettings;
  /** What will be put back after this check. */
  readonly before: Readonly<Values>;
  /** What the driver has learnt, as in the report and as it is stored. */
  readonly traits: Readonly<Values>;
  /** Of all checks so far. */
  readonly attempts: readonly Attempt[];
  /** For this check and all later ones. */
  useSettings(change: Partial<WireSettings>): void;
  /** One read, past the driver. */
  exchange(request: Request, timeout?: number): Promise<Outcome>;
  /** Gives the keys that the unit tells. */
  read(keys: readonly string[]): Promise<Values>;
  /** Adds to `before`, or corrects it. */
  remember(values: Values): void;
  /** The same for what the person has said, so that later checks need not ask again. */
  rememberAnswer(values: Values): void;
  /** Skips the check if it could not be put back. Brightness only ever goes down. `expected` is read back. */
  send(values: Values, expected?: Values): Promise<Attempt>;
  /** Skips the check where the person does. */
  ask(question: Question): Promise<boolean>;
}

/** One assumption about a family. Its row in the docs is made from this too. */
export interface UnitCheck {
  id: string;
  assumes: string;
  /** What the user sees if it is wrong. */
  otherwise: string;
  /** How it is checked, in a few words. */
  how: string;
  /** Without it, to all models. */
  appliesTo?(model: Model): boolean;
  /** The look is not read first, since reading may not work yet. */
  isAboutReading?: true;
  /** Absent where it would store something in the unit, or needs more than a look. `how` is then for a person. */
  run?(unit: UnitUnderCheck): Finding | Promise<Finding>;
}
