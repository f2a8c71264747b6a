// What the admin routes and the editor exchange.
import type { RecordingFile } from "../../lib/commissioning/recording";
import type { Diagnosis } from "../../lib/commissioning/test-connection";
import type { Picture } from "../../lib/devices/picture";
import type { TrafficRow } from "../../lib/link/traffic";
import type { Saved } from "../../lib/scenes/captures";
import type { CapturedScene } from "../../lib/scenes/stored";
import type { Alarm } from "../../lib/values/alarms";
import type { Values } from "../../lib/values/value";

export const ROUTE = "led-processors";

export interface FrontPanel {
  inputs: readonly string[];
  labels: Readonly<Record<string, string>>;
  hasSignalSwitch: boolean;
  /** Absent where the model does not watch its cabinets. */
  isCabinetOut?: boolean;
  isUnplugged: boolean;
  isOff: boolean;
}

export interface UnitView {
  address: number;
  state: Values;
  picture: Picture;
  alarms: readonly Alarm[];
  /** Why it is offline. */
  problem?: string;
  /** For a simulated unit. */
  panel?: FrontPanel;
}

export interface ProcessorView {
  id: string;
  name: string;
  model?: string;
  endpoint?: string;
  isChain?: boolean;
  inUse: boolean;
  /** What is wrong with its settings. */
  error?: string;
  units: UnitView[];
  /** Only for the processor that was asked for. */
  traffic?: TrafficRow[];
}

export interface Overview {
  /** Counts from 0. */
  page: number;
  pages: number;
  processors: ProcessorView[];
}

export interface PanelAction {
  address: number;
  input?: string;
  signal?: boolean;
  cable?: boolean;
  power?: boolean;
  cabinet?: boolean;
}

/** A config node as the editor has it, deployed or not. */
export interface Draft {
  id?: string;
  settings: Record<string, unknown>;
  address?: unknown;
}

/** The end of Test connection. A failed one comes with a file to pass on. */
export interface Tested extends Diagnosis {
  file?: RecordingFile;
}

/** What a unit shows after Try. */
export interface Tried {
  picture: Picture;
  simulated: boolean;
}

export interface CapturesView extends Partial<Saved> {
  /** False while the node is not running, and so has none to show or change. */
  isDeployed: boolean;
  scenes: CapturedScene[];
  /** How many an import has brought. */
  imported?: number;
}

export interface Whereabouts {
  /** Where Node-RED listens on the machine's networks. */
  origins: string[];
  adminRoot: string;
}
