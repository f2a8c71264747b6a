// The registers that are written or read, and their codes. No other is ever written: one of them is a factory reset.
import type { Codes } from "../common";

/** Whom a frame is for. All count from 0. */
export interface Target {
  unit: number;
  type: number;
  port: number;
  index: number;
}

export interface Register {
  address: number;
  /** Where it is written. */
  target: Target;
}

export const SENDING_CARD: Target = { unit: 0, type: 0, port: 0, index: 0 };
const ALL_UNITS = 0xff;
/** The whole wall: every cabinet of every sending card in a chain. */
const ALL_CABINETS: Target = { unit: ALL_UNITS, type: 1, port: 0xff, index: 0xffff };

export const cabinetAt = (port: number, index: number): Target => ({ unit: 0, type: 1, port, index });
export const isOfCabinets = ({ target }: Register): boolean => target.type === ALL_CABINETS.type;

export const WRITABLE = {
  brightness: { address: 0x02000001, target: ALL_CABINETS },
  cabinetBlackout: { address: 0x02000100, target: ALL_CABINETS },
  cabinetPattern: { address: 0x02000101, target: ALL_CABINETS },
  cabinetFreeze: { address: 0x02000102, target: ALL_CABINETS },
  saveToCabinets: { address: 0x01000011, target: ALL_CABINETS },
  mctrlInputChoice: { address: 0x02000022, target: SENDING_CARD },
  mctrlInput: { address: 0x02000023, target: SENDING_CARD },
  vx4sInput: { address: 0x0220002d, target: SENDING_CARD },
  vx4sPip: { address: 0x02200030, target: { ...SENDING_CARD, unit: ALL_UNITS } },
  vx4sDisplay: { address: 0x02200050, target: SENDING_CARD },
  vx4sPreset: { address: 0x02200070, target: SENDING_CARD },
  vxDisplay: { address: 0x13000004, target: SENDING_CARD },
  vxInput: { address: 0x13020012, target: SENDING_CARD },
  vxPreset: { address: 0x13510100, target: SENDING_CARD },
} satisfies Record<string, Register>;

export const READABLE = {
  modelId: 0x00000002,
  dviSignal: 0x02000017,
  signals: 0x0200004d,
  cabinetId: 0x00000000,
  health: 0x0a000000,
};

/** With anything else in `mctrlInputChoice` the unit picks an input itself, whatever `mctrlInput` holds. */
export const CHOSEN_BY_HAND = 0x5a;
export const MCTRL_INPUTS: Codes = { DVI: 0x58, HDMI: 0x05, SDI: 0x01, DP: 0x5f, DualDVI: 0x61, "HDMI1.4": 0x5a };
export const VX4S_INPUTS: Codes = {
  DVI: 0x10,
  HDMI: 0xa0,
  VGA1: 0x01,
  VGA2: 0x02,
  CVBS1: 0x71,
  CVBS2: 0x72,
  SDI: 0x40,
  DP: 0x90,
};
export const VX600_INPUTS: Codes = { HDMI1: 0, HDMI2: 1, DVI: 2, SDI: 3, OPT1: 4, OPT2: 5, MOSAIC: 6 };
export const VX1000_INPUTS: Codes = { HDMI1: 0, HDMI2: 1, DVI1: 2, DVI2: 3, SDI: 4, OPT1: 5, OPT2: 6, MOSAIC: 7 };

/** An input's bit among the signals. */
export const SIGNAL_BITS: Codes = { SDI: 0, HDMI: 1, DP: 6 };

export const CABINET_PATTERNS: Codes = {
  off: 0,
  red: 2,
  green: 3,
  blue: 4,
  white: 5,
  horizontal: 6,
  vertical: 7,
  diagonal: 8,
  greyRamp: 9,
  cycle: 0x0a,
};

export const VX_PATTERNS: Codes = {
  red: 0x01,
  green: 0x02,
  blue: 0x03,
  white: 0x04,
  black: 0x00,
  verticalBars: 0x05,
  horizontalBars: 0x06,
  chequers: 0x07,
  horizontal: 0x10,
  vertical: 0x11,
  diagonal: 0x12,
  otherDiagonal: 0x13,
  grid: 0x14,
  crossHatch: 0x15,
  redRamp: 0x20,
  greenRamp: 0x21,
  blueRamp: 0x22,
  greyRamp: 0x23,
  redRampVertical: 0x24,
  greenRampVertical: 0x25,
  blueRampVertical: 0x26,
  greyRampVertical: 0x27,
};
