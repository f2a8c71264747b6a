import { unknownCode } from "../../protocol/hex";
import { fieldsOf, type Value, type Values } from "../../values/value";
import { type Codes, nameOf } from "../common";
import type { Page } from "../device";

export type Register = readonly [address: number, value: number];

export const REGISTER = {
  brightness: 0x06,
  colorMode: 0x0a,
  red: 0x0b,
  green: 0x0c,
  blue: 0x0d,
  input: 0x15,
  input2: 0x1d,
  upperModes: 0x35,
  userMode: 0x36,
  output: 0x3c,
  sound: 0x5d,
  volume: 0x5e,
} as const;

export const CHANNELS = ["red", "green", "blue"] as const;
export const INPUTS: Codes = { DP1: 0, DP2: 1, HDMI1: 2, HDMI2: 3, DVI1: 4, EXT: 5, VGA: 6, CVBS: 7, USB: 9 };
/** The user-mode register's low byte when it saves or clears instead of recalling. */
export const NO_RECALL = 0xff;
const LIVE_SETTINGS = 8;
const FIXED_MODE_CODE = 9;
export const FIXED_MODE = "fixed 1";

export function userModeCode(mode: Value): number {
  if (mode === FIXED_MODE) return FIXED_MODE_CODE;
  return Number(mode) <= 8 ? Number(mode) - 1 : Number(mode) - 9 + 0x10;
}

function userModeOf(code: number): Value {
  if (code < 8) return code + 1;
  if (code >= 0x10 && code <= 0x17) return code - 0x10 + 9;
  if (code === FIXED_MODE_CODE) return FIXED_MODE;
  return code === LIVE_SETTINGS ? null : unknownCode(code);
}

const isOff = (code: number): Value => (code > 1 ? unknownCode(code) : code === 0);

export function decodeRegisters(registers: readonly Register[], state: Values = {}): Values {
  const values: Values = {};
  for (const [address, value] of registers) {
    const channel = CHANNELS.find((name) => REGISTER[name] === address);
    if (channel) values.color = { ...fieldsOf(values.color ?? state.color), [channel]: value };
    else if (address === REGISTER.brightness) values.brightness = value;
    else if (address === REGISTER.colorMode) values.colorMode = value === 0 ? "custom" : unknownCode(value);
    else if (address === REGISTER.input) values.input = nameOf(INPUTS, value);
    else if (address === REGISTER.input2) values.input2 = nameOf(INPUTS, value);
    else if (address === REGISTER.output) values.blackout = isOff(value);
    else if (address === REGISTER.sound) values.mute = isOff(value);
    else if (address === REGISTER.volume) values.volume = value;
    else if (address === REGISTER.userMode && (value & 0xff) !== NO_RECALL) values.userMode = userModeOf(value & 0xff);
  }
  return values;
}

/** A reply's registers. In a reply, unlike in a write, the two mode registers also tell which modes are saved. */
export function decodeReply(registers: readonly Register[], state: Values = {}): Values {
  const values = decodeRegisters(registers, state);
  for (const [address, value] of registers) {
    if (address !== REGISTER.userMode && address !== REGISTER.upperModes) continue;
    const [first, bits] = address === REGISTER.userMode ? [1, value >> 8] : [9, value & 0xff];
    const modes = Array.from({ length: 8 }, (_, bit) => first + bit);
    const others = ((values.savedUserModes ?? state.savedUserModes ?? []) as number[]).filter(
      (mode) => !modes.includes(mode),
    );
    values.savedUserModes = [...others, ...modes.filter((_, bit) => (bits >> bit) & 1)].sort((a, b) => a - b);
  }
  return values;
}

/** Only documented registers are read, so a page is a run of neighbours: one register for each key or channel. */
export const PAGES: readonly (Page & { count: number })[] = [
  { id: REGISTER.input, count: 1, rate: "often", keys: ["input"] },
  { id: REGISTER.userMode, count: 1, rate: "often", keys: ["userMode", "savedUserModes"] },
  { id: REGISTER.brightness, count: 1, rate: "common", keys: ["brightness"] },
  { id: REGISTER.output, count: 1, rate: "common", keys: ["blackout"] },
  { id: REGISTER.input2, count: 1, rate: "common", keys: ["input2"] },
  { id: REGISTER.sound, count: 2, rate: "common", keys: ["mute", "volume"] },
  { id: REGISTER.colorMode, count: 4, rate: "common", keys: ["colorMode", "color"] },
  { id: REGISTER.upperModes, count: 1, rate: "rare", keys: ["savedUserModes"] },
];
