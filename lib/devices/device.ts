import type { Request } from "../link/request";
import type { Decoder, Frame } from "../protocol/frame";
import type { Checksum } from "../protocol/thirteen";
import type { Param } from "../values/param";
import type { WantedValues } from "../values/relative";
import type { Value, Values } from "../values/value";

/** One entry of a catalogue. The catalogue's order is the order in which a message's commands are sent. */
export interface Command {
  name: string;
  param: Param;
  summary: string;
  /** A `setting` has a state key of the same name. A `query` needs an answer. An `option` modifies another command. */
  kind: "setting" | "action" | "query" | "option";
  /** Part of what the audience sees or hears, so captured in scenes. */
  look?: true;
  /** Set once at installation, so not offered as a Home Assistant entity. */
  installation?: true;
  /** Refused over MQTT unless the form allows it. */
  restricted?: true;
  /** Never resent, because twice is not the same as once. */
  once?: true;
  /** Takes a `transition`. */
  ramps?: true;
  /** Waiting values may be merged, newest wins. */
  merges?: true;
  /** One frame carries all its fields, so those left out are read first. */
  whole?: true;
  /** Recalls settings stored in the unit, and stops reading as itself once one of them changes. */
  preset?: true;
  /** What it means when the state lacks the key. */
  whenAbsent?: string;
  /** A value that the state may hold but that cannot be asked for, so it is passed over. */
  isStateOnly?(value: unknown): boolean;
  /** The message's other commands change it again, so it cannot be read back. */
  isTransient?(values: Values): boolean;
  /** Whether it can be set together with the rest of this look. Without it, always. */
  fitsLook?(look: Values): boolean;
  /** The state key that holds the top of the range in force. */
  maxKey?: string;
  /** Moves the command ahead of, or behind, all others. */
  order?(value: Value): "first" | "last";
  /** The other settings that this value changes. */
  overrides?(value: Value): readonly string[];
  /** The value in force, where that is not simply the state key. */
  present?(state: Values, wanted?: Value): Value | undefined;
}

/** What one read returns. */
export interface Page {
  id: number;
  rate: "often" | "common" | "rare";
  keys: readonly string[];
}

/** The settings that change what goes on the wire. */
export interface WireSettings {
  sequence: "rolling" | "fixed";
  checksum: Checksum;
  picturePage: number | undefined;
  password: string;
}

/** Everything that the editor, the reference and the checks need to know of a model. */
export interface Model {
  name: string;
  family: string;
  maker: string;
  baudRate: number;
  port?: number;
  factoryHost?: string;
  timeout: number;
  /** Several units can share one line. */
  chains?: true;
  /** The config node's properties that only this family has. */
  extraSettings: readonly (keyof WireSettings)[];
  commands: readonly Command[];
  /** State keys that no command sets, with their meaning. */
  readOnly: Readonly<Record<string, string>>;
  /** Those of the read-only keys that are worth a Home Assistant sensor. */
  sensors?: Readonly<Record<string, "signalFormat" | "plain">>;
  /** Whether the unit says that it takes no commands just now. */
  isBusy?(state: Values): boolean;
  /** Throws for commands that contradict each other, whatever the unit's state. */
  checkTogether?(values: WantedValues): void;
}

/** A driver's view of one message, or one poll, while it has the line. */
export interface Session {
  readonly state: Readonly<Values>;
  readonly isBroadcast: boolean;
  readonly isScene: boolean;
  /** A later step of a ramp, whose prerequisites are in place. */
  readonly isContinuing: boolean;
  readonly writesSent: number;
  /** A reply went missing, or the link or the unit had to be waited for. */
  readonly hadTrouble: boolean;
  /** Resolves to undefined only where no answer was expected; throws TIMEOUT where none came. */
  ask(request: Request): Promise<Frame | undefined>;
  /** Whether a frame that has been sent so many times, and provably had no effect, may go again. */
  mayResend(timesSent: number): boolean;
  isBehind(barrier: Request): boolean;
  /** Reads the pages that hold these keys, unless this session has them already. */
  read(keys: readonly string[]): Promise<void>;
  /** Marks the pages that hold these keys as out of date. */
  recheck(keys: readonly string[]): void;
  /** Updates the state; undefined means no longer known. */
  learn(values: Values): void;
  /** Adds to the result's `set`. */
  reportSet(values: Values): void;
  /** Adds to the result's `data`. */
  reportData(data: Values): void;
  /** False where a scene asks for what the unit is known to show already. */
  needs(name: string, value: Value): boolean;
  /** Lets a moment pass because the unit is busy. The message may start again from the top. */
  waitForUnit(): Promise<void>;
  warn(text: string): void;
}

/** Speaks to one unit, and remembers what the protocol makes it remember. */
export interface Driver {
  /** The first page also serves as the sign of life. */
  readonly pages: readonly Page[];
  /** False where the unit refuses the page. */
  readPage(session: Session, page: Page, optional: boolean): Promise<boolean>;
  /** Checks the values against the unit before the first write, and fills in what they leave open. */
  prepare?(session: Session, values: Values): Promise<Values>;
  apply(session: Session, values: Values): Promise<void>;
  /** The unit was out of reach, and may be another one now. */
  reset?(): void;
}

export interface Device {
  /** The vendor document does not promise that reads work, so a unit may ignore them. */
  readsAssumed: boolean;
  /** `addresses` holds those that have been spoken to. */
  decoder(addresses: ReadonlySet<number>): Decoder;
  driver(model: Model, address: number, settings: WireSettings): Driver;
  /** A harmless read that only a real unit answers. */
  probe(address: number, settings: WireSettings): Request;
  /** A frame that a unit ignores, for telling an echo from an answer where the probe cannot. */
  echoTest?: Buffer;
}
