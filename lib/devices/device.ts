import type { Request } from "../link/request";
import type { Decoder, Frame } from "../protocol/frame";
import type { Param } from "../values/param";
import type { AskedValues } from "../values/relative";
import type { Value, Values } from "../values/value";
import type { Layout } from "./picture";
import type { Session } from "./session";

/** How long after its acknowledgement a unit's status may still show what was there before. */
export const STATUS_LAG_MS = 1000;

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
  guarded?: true;
  /** Never resent, because twice is not the same as once. */
  once?: true;
  /** It must not come with every recall, because it wears the unit or is no part of a picture. */
  notInScenes?: true;
  /** The unit may work on it for seconds before it answers. */
  slow?: true;
  /** Takes a `transition`. */
  ramps?: true;
  /** Waiting values may be merged, newest wins. */
  merges?: true;
  /** One frame carries all its fields, so those left out are read first. */
  whole?: true;
  /** A second picture over the programme: the value that closes it, and the command that picks its input. */
  overlay?: { off: Value; input: string };
  /** A unit may refuse a valid value, for want of a socket or the like, so what goes before it is read first. */
  refusable?: true;
  /** A switch that the unit lacks, and that is on while these levels are 0. It has no frame of its own. */
  madeOf?: readonly string[];
  /** It swaps the programme with the input that `preview` picks, over the seconds that `fade` gives. */
  swaps?: { preview: string; fade: string };
  /** The state key that lists which of its choices exist on the unit. */
  listedIn?: string;
  /** While it is on, the unit holds a frame that a power cut loses, so restoring never turns it on. */
  holdsFrame?: true;
  /** It is no `overlay`, but lies over the input or takes its place until it is set to `off`. */
  hidesInput?: { off: Value; isTestPattern?: true };
  /** Writing it also releases a frozen frame, unless the unit is known to be frozen. */
  releasesFrame?: true;
  /** Each input has a value of its own. */
  perInput?: true;
  /** Recalls settings stored in the unit, and stops reading as itself once one of them changes. */
  preset?: true;
  /** What it means when the state lacks the key. */
  whenAbsent?: string;
  /** A value that the state may hold but that cannot be asked for, so it is passed over. */
  isStateOnly?(value: unknown): boolean;
  /** The message's other commands change it again, so it cannot be read back. */
  isTransient?(values: Values): boolean;
  /** Whether it can be set together with the rest of this look. Without it, always. */
  fitsLook?(look: AskedValues): boolean;
  /** The state key that holds the top of the range in force. */
  maxKey?: string;
  /** Moves the command ahead of, or behind, all others. */
  order?(value: Value): "first" | "last";
  /** What it sets without naming it, in this message. */
  alsoSets?(values: AskedValues): Values;
  /** The other settings that this value changes. */
  overrides?(value: Value): readonly string[];
  /** The value in force, where that is not simply the state key. */
  present?(state: Values, asked?: Value): Value | undefined;
}

/** What one read returns. */
export interface Page {
  id: number;
  rate: "often" | "common" | "rare";
  /** It is read less often while a page that is not `often` is read in every round, to keep the load the same. */
  makesRoom?: true;
  keys: readonly string[];
}

/** A property of the config node that only some models have. The form gives it a row, under its `label` and `hint`. */
export interface ExtraSetting {
  param: Param;
  usual?: Value;
}

/** The settings that change what goes on the wire. */
export interface WireSettings {
  replies: "expected" | "none";
  /** The values of the model's `extraSettings`. */
  extras: Values;
}

/** How a scene says where its PIP goes. */
export interface PipPlace {
  /** The commands that say it. The first is a choice. */
  commands: readonly [string, ...string[]];
  /** For a window that goes anywhere. */
  window?: {
    /** What has to be read of the unit to draw it to scale. */
    stateKeys: readonly string[];
    /** The window that these values, over that state, give. */
    get(values: Values, state: Values): Value | undefined;
    /** The values with this window. */
    set(values: Values, rectangle: Values): Values;
  };
}

/** Everything that the editor, the reference and the checks need to know of a model. */
export interface Model {
  name: string;
  family: string;
  maker: string;
  baudRate: number;
  port?: number;
  /** It is usually reached over the network, so a new config node starts with that. */
  isUsuallyOnNetwork?: true;
  /** The document does not say whether its network port is TCP or UDP. */
  mayUseUdp?: true;
  factoryHost?: string;
  timeout: number;
  /** From the config node: a blackout stays until it is lifted. */
  holdsBlackout?: true;
  /** Several units can share one line. */
  chains?: true;
  /** The address that reaches all units on a chain, and that none answers. */
  broadcastAddress?: number;
  /** The config node's properties that only this family has. */
  extraSettings: Readonly<Record<string, ExtraSetting>>;
  commands: readonly Command[];
  /** State keys that no command sets, with their meaning. */
  readOnly: Readonly<Record<string, string>>;
  /** Those of the read-only keys that are worth a Home Assistant sensor. */
  sensors?: Readonly<Record<string, "signalFormat" | "presence" | "cabinets" | "plain">>;
  /** It is polled this often whenever it is in use, to watch over the wall. */
  watchMs?: number;
  /** Some of its look cannot be read, although it answers other reads. */
  isPartlyUnread?: true;
  /** A new TCP connection throws the older one off. */
  newestClientWins?: true;
  layout(state: Values): Layout;
  pipPlace?: PipPlace;
  /** Whether the unit says that it takes no commands just now. */
  isBusy?(state: Values): boolean;
  /** Whether the unit says that it shows a part of a larger picture. */
  isTile?(state: Values): boolean;
  /** Throws for commands that contradict each other, whatever the unit's state. */
  checkTogether?(values: AskedValues): void;
}

/** Speaks to one unit, and remembers what the protocol makes it remember. */
export interface Driver {
  /** The first page also serves as the sign of life. */
  readonly pages: readonly Page[];
  /** False where the unit refuses the page. */
  readPage(session: Session, page: Page, optional: boolean): Promise<boolean>;
  /** Checks the values against the unit before the first write, and fills in what they leave open. */
  prepare?(session: Session, values: Values, asked: AskedValues): Promise<Values>;
  /** Writes `values`, which are a part of `message`. */
  apply(session: Session, values: Values, message: Values): Promise<void>;
  /** Whether a reading of this key may not hold for the whole wall, so that its write is never skipped. */
  isUneven?(key: string): boolean;
  /** After the look has been read: settles what the reading leaves open, or throws. */
  beforeCapture?(session: Session): Promise<void>;
  /** The unit was out of reach, and may be another one now. */
  reset?(): void;
  /** What it has learned of this unit, for the report. */
  traits?(): Values;
  /** Its `learnt` has been emptied. It drops whatever it has made of that. */
  forgetLearnt?(): void;
}

export interface Device {
  /** The vendor document does not promise that reads work, so a unit may ignore them. */
  readsAssumed: boolean;
  /** `addresses` holds those that have been spoken to. */
  decoder(addresses: ReadonlySet<number>): Decoder;
  /** What the driver notes in `learnt` is stored as a hint. It may be damaged, or be of a unit that has been replaced. */
  driver(model: Model, address: number, settings: WireSettings, learnt: Values): Driver;
  /** A harmless read that only a real unit answers. */
  probe(address: number, settings: WireSettings): Request;
  /** What is wrong, where the probe's reply shows another model. */
  mismatchIn?(model: Model, reply: Frame): string | undefined;
  /** A frame that a unit ignores, for telling an echo from an answer where the probe cannot. */
  echoTest?: Buffer;
}
