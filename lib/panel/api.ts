// What the panel's routes and its page exchange.
import type { Picture } from "../devices/picture";
import type { GroupSummary } from "../group/summary";
import type { Choice } from "../values/param";
import type { Values } from "../values/value";

/** How long a page trusts a silent stream, and so how old a press from it can honestly be. */
export const LOST_AFTER_MS = 4000;
export const PRESSED_AT = "x-pressed-at";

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
}

export interface Switch {
  command: string;
  /** Undefined where the unit has not shown it. */
  isOn: boolean | undefined;
}

export interface Slider {
  command: string;
  /** For a command with several levels. */
  field?: string;
  min: number;
  max: number;
  step: number;
  value: number | undefined;
  isDisabled: boolean;
}

export interface Swap {
  command: string;
  next: ButtonRow;
  isDisabled: boolean;
  /** The overlay that has to be closed before there can be a preview. */
  blockedBy?: string;
  fadeCommand: string;
  fades: readonly Choice[];
}

export interface Controls {
  programme: ButtonRow;
  swap?: Swap;
  /** What lies over the programme, and the unit's own stored looks. */
  rows: ButtonRow[];
  /** The other choices. */
  moreRows: ButtonRow[];
  switches: Switch[];
  sliders: Slider[];
}

export interface UnitReport {
  id: string;
  name: string;
  simulated: boolean;
  state: Values;
  scenes: string[];
  /** The scenes that can be overwritten and deleted. */
  captured: string[];
  /** Why it is offline. */
  problem?: string;
  picture: Picture;
  controls: Controls;
}

export interface GroupReport extends GroupSummary {
  id: string;
  name: string;
  simulated: boolean;
  /** Their ids. */
  units: string[];
  state: Values;
  scenes: string[];
  captured: string[];
  /** What all its units take. */
  brightnessRange: Pick<Slider, "min" | "max" | "step">;
}

export interface PanelReport {
  name: string;
  readOnly: boolean;
  hasPassword: boolean;
  units: string[];
  groups: string[];
}
