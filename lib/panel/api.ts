// What the panel's routes and its page exchange.
import type { Picture } from "../devices/picture";
import type { GroupSummary } from "../group/summary";
import type { Alarm } from "../values/alarms";
import type { Choice } from "../values/param";
import type { Values } from "../values/value";

/** How long a page trusts a silent stream, and so how old a press from it can honestly be. */
export const LOST_AFTER_MS = 4000;
export const PRESSED_AT = "x-pressed-at";
/** The page's own random name. It is told more than other clients, and holds no connection while it waits. */
export const PAGE = "x-led-page";
/** The page's number for a press, under which the outcome comes in its stream. */
export const PRESS = "x-led-press";
/** The `mark` of the last event that the page has had. */
export const SEEN = "x-led-seen";
/** A token that only a page of the panel's own origin can read. It sends it back with what changes anything. */
export const PROOF = "x-led-proof";
/** Stands in for the cookie in a frame. */
export const SESSION = "x-led-session";
/** Stands for the new rectangle in `PipWindow.send`. */
export const RECTANGLE = { rectangle: true };

export interface Button {
  /** The operator's or the unit's own word. */
  label: string;
  /** The label is one of ours, which the page may translate. */
  isWord?: true;
  /** The commands that it posts. */
  send: Values;
  isLit: boolean;
  isDisabled: boolean;
}

/** One command's choices, of which one is lit. */
export interface ButtonRow {
  command: string;
  buttons: Button[];
  /** The label of the preview that opening this overlay drops. */
  dropsPreview?: string;
}

export interface Switch {
  command: string;
  /** Undefined where the unit has not shown it. */
  isOn: boolean | undefined;
  /** It takes a `transition`, and really fades. */
  fades: boolean;
}

export interface Slider {
  command: string;
  /** For a command with several levels. */
  field?: string;
  min: number;
  max: number;
  step: number;
  value: number | undefined;
  /** The wall is never brighter than this. */
  limit?: number;
  /** It is in percent of each unit's own range. */
  isShare?: true;
  isDisabled: boolean;
}

export interface Swap {
  command: string;
  isDisabled: boolean;
  fadeCommand: string;
  fades: readonly Choice[];
}

export interface PipWindow {
  /** The output's width and height. */
  size: readonly number[];
  send: Values;
}

/** Those of a model's controls that the panel allows. */
export interface Controls {
  programme?: ButtonRow;
  preview?: ButtonRow;
  /** The overlay that has to be closed before there can be a preview. */
  previewBlockedBy?: string;
  swap?: Swap;
  /** While a PIP is open whose window goes anywhere. */
  pipWindow?: PipWindow;
  /** What lies over the programme, and the unit's own stored looks. */
  rows: ButtonRow[];
  /** The other choices. */
  moreRows: ButtonRow[];
  switches: Switch[];
  sliders: Slider[];
}

export interface ScheduleReport {
  isPaused: boolean;
  isClockWrong: boolean;
  mayPause: boolean;
  timeZone: string;
  next?: { at: string; scene?: string; blackout?: boolean; brightnessLimit?: number | string };
}

/** What a desk is drawn from. */
export interface WallReport {
  id: string;
  name: string;
  simulated: boolean;
  state: Values;
  scenes: string[];
  /** The scenes that can be overwritten and deleted. */
  captured: string[];
  /** The active scene, or the one just saved. */
  litScene?: string;
  /** Absent where there is no cue list. */
  cues?: { next?: string; previous?: string };
  /** A scene saved now would be black. */
  savesBlack: boolean;
  /** The one that is on top. */
  override?: { name: string; isEmergency: boolean; secondsLeft?: number; mayEnd: boolean };
  schedule?: ScheduleReport;
  /** Of all its units, the gravest first. */
  alarms: Alarm[];
  /** Why it is offline. */
  problem?: string;
  picture: Picture;
  controls: Controls;
}

export interface GroupReport extends WallReport, GroupSummary {
  /** Their ids. */
  units: string[];
  /** The names of the members whose config node is disabled. */
  disabled: string[];
  /** Its units are the tiles of one picture. */
  isMosaic: boolean;
  /** What all its units take. */
  brightnessRange: Pick<Slider, "min" | "max" | "step">;
}

export interface Thumbnails {
  id: string;
  pictures: [scene: string, picture: Picture][];
}

export interface Failure {
  code: string;
  message: string;
  /** Of a group's units, in their order. */
  units?: { status?: string; disabled?: boolean }[];
}

export interface Outcome {
  press: string;
  error?: Failure;
  /** False for a capture that is only in memory. */
  persistent?: boolean;
}

/** Ends what a page is told on connecting. */
export interface Told {
  /** The stream ends here, and the page is to ask again. */
  isBrief: boolean;
  mark: string;
}

export interface PanelReport {
  name: string;
  readOnly: boolean;
  hasPassword: boolean;
  /** Absent where all are allowed. */
  controls?: string[];
  units: string[];
  groups: string[];
}
