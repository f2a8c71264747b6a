import type { Reading } from "../link/other-clients";
import type { Request } from "../link/request";
import type { Decoder, Frame } from "../protocol/frame";
import type { Param } from "../values/param";
import type { AskedValues } from "../values/relative";
import type { Value, Values } from "../values/value";
import type { Layout } from "./picture";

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
  /** It wears the unit, so it must not come with every recall. */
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

/** Where a visible write stands in its message. The units of a group go through these together. */
export enum Stage {
  Before,
  Switch,
  After,
  Last,
}

/** A request that changes the unit, with the means to find out what became of it if no answer comes. */
export interface Write extends Request {
  /** Its command byte or register. That a unit obeys in silence is learned for each. */
  operation: number;
  /** Absent where the audience does not see it. */
  stage?: Stage;
  /** The same frame asking for no answer: to this unit, or to all on the line. Only where units share one. */
  withoutAnswer?(toAll: boolean): Buffer;
  /** Reads the unit. Undefined where that cannot tell. */
  isInForce?(): Promise<boolean | undefined>;
  /** What an error adds when it provably had no effect. */
  withoutEffect?: string;
  /** Its acknowledgement does not say what was written, so on a shared line it may be another controller's. */
  hasAnonymousReply?: boolean;
  /** It would light the wall, and a blackout has gone ahead of its message. */
  isOvertaken?: () => boolean;
  /** It only prepares the next write, whose fate shows its own. */
  isPrerequisite?: boolean;
  /** The unit may refuse it only because it is still working on the write before. */
  mayMeetBusyUnit?: boolean;
  /** After a refusal: whether the unit says that it was busy, once it no longer is. Undefined where it says nothing. */
  wasBusy?(): Promise<boolean | undefined>;
}

export interface Written {
  /** `sent`: the unit neither answered nor showed what became of it. */
  effect: "done" | "refused" | "sent";
  /** Absent where the unit was silent. */
  reply?: Frame;
}

/** A driver's view of one message, or one poll, while it has the line. */
export interface Session {
  readonly state: Readonly<Values>;
  /** Changes whenever the state does. It equals nothing while a reading is not believed. */
  readonly version: number;
  /** No answer will come: it is a broadcast, or the unit never answers. */
  readonly isOneWay: boolean;
  readonly isScene: boolean;
  readonly isPoll: boolean;
  /** A later step of a ramp, whose prerequisites are in place. */
  readonly isContinuing: boolean;
  /** Some write was neither answered nor shown, so the message is only `sent`. */
  readonly isUnconfirmed: boolean;
  /** A reply went missing, or the link or the unit had to be waited for. */
  readonly hadTrouble: boolean;
  /** Replies to another controller have been coming in. */
  readonly isLineShared: boolean;
  readonly lastReading: Reading;
  /** Counts the bytes that have come in and were part of no frame. */
  readonly junkBytes: number;
  /** A blackout was asked for and has not been lifted, whether or not the unit can tell. */
  readonly isBlackWanted: boolean;
  /** A later blackout has gone ahead of it. */
  readonly isOvertaken: boolean;
  /** Other units wait for this one, so a surprise has to be found before the first write. */
  readonly isInGroup: boolean;
  /** Throws TIMEOUT where no answer comes. */
  ask(request: Request): Promise<Frame>;
  /** Reads back before it resends or gives up. Throws TIMEOUT where the unit is gone, or the write was lost. */
  write(write: Write): Promise<Written>;
  isBehind(barrier: Request): boolean;
  /** Reads the pages that hold these keys, unless this session has them already. */
  read(keys: readonly string[]): Promise<void>;
  /** The same, unless they were read within the last second. */
  readFresh(keys: readonly string[]): Promise<void>;
  /** Reads these keys although the session has read them before. */
  readAgain(keys: readonly string[]): Promise<void>;
  /** Whether this session has heard the key's value, or its absence, from the unit itself. */
  hasRead(key: string): boolean;
  /** Reads the unit anew, and says whether it has these values. Undefined where they cannot be read. */
  shows(values: Values): Promise<boolean | undefined>;
  /** Marks the pages that hold these keys as out of date. */
  recheck(keys: readonly string[]): void;
  /** Updates the state; undefined means no longer known. */
  learn(values: Values): void;
  /** Adds to the result's `set`. */
  reportSet(values: Values): void;
  /** The unit has only said that a write arrived. The state keeps the value, and the message is `sent`. */
  noteOnlyReceived(): void;
  /** Adds to the result's `data`. */
  reportData(data: Values): void;
  /** False where a scene asks for what the unit is known to show already. */
  needs(name: string, value: Value): boolean;
  /** Lets a moment pass because the unit is busy. The message may start again from the top. */
  waitForUnit(ms?: number): Promise<void>;
  /** Lets a moment pass, and keeps the line. */
  pause(ms: number): Promise<void>;
  warn(text: string): void;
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
  /** After the look has been read: settles what the reading leaves open, or throws. */
  beforeCapture?(session: Session): Promise<void>;
  /** The unit was out of reach, and may be another one now. */
  reset?(): void;
  /** What it has learned of this unit, for the report. */
  traits?(): Values;
}

export interface Device {
  /** The vendor document does not promise that reads work, so a unit may ignore them. */
  readsAssumed: boolean;
  /** `addresses` holds those that have been spoken to. */
  decoder(addresses: ReadonlySet<number>): Decoder;
  /** What the driver notes in `learnt` outlives a deploy, and under `lasting` a restart. */
  driver(model: Model, address: number, settings: WireSettings, learnt: Values): Driver;
  /** A harmless read that only a real unit answers. */
  probe(address: number, settings: WireSettings): Request;
  /** What is wrong, where the probe's reply shows another model. */
  mismatchIn?(model: Model, reply: Frame): string | undefined;
  /** A frame that a unit ignores, for telling an echo from an answer where the probe cannot. */
  echoTest?: Buffer;
}
