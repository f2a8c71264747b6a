import { BYTE, choice, group, inputChoice, level, SWITCH, whole } from "../../values/param";
import { fieldsOf, type Value } from "../../values/value";
import { codeOf, names, TRANSITION } from "../common";
import type { Command, Model } from "../device";
import { WHOLE } from "../picture";
import { upperModeWord } from "./assumptions";
import { CHANNELS, FIXED_MODE, INPUTS, NO_RECALL, REGISTER, type Register, userModeCode } from "./registers";

export interface OvpCommand extends Command {
  /** The registers to write, one frame each. */
  encode?(value: Value): Register[];
  /** Subject to the document's three seconds between repeats. */
  paced?: true;
  /** The likely cause of a refusal. */
  hint?: string;
}

const INPUT = inputChoice(names(INPUTS), { DVI: "DVI1", DVI2: "EXT" });
const MODE = whole(1, 16);
const LEVEL = level(1, 100);
const UPPER_MODES = "Some models have no modes 9 to 16.";

/** What a user mode stores, as far as it can be set or read here. */
export const STORED_IN_USER_MODE = ["input", "input2", "brightness", "color", "colorMode"];

function storeMode(mode: number, save: boolean): Register[] {
  const bit = 1 << ((mode - 1) % 8);
  const bits = save ? bit : 0xff ^ bit;
  return [mode <= 8 ? [REGISTER.userMode, (bits << 8) | NO_RECALL] : [REGISTER.upperModes, upperModeWord(bits)]];
}

export const COMMANDS: readonly OvpCommand[] = [
  {
    name: "userMode",
    refusable: true,
    kind: "setting",
    look: true,
    paced: true,
    preset: true,
    listedIn: "savedUserModes",
    isStateOnly: (value) => value === null,
    param: { ...MODE, names: [FIXED_MODE] },
    summary: "Recalls a user mode, or the unit's fixed mode. The state is null once a setting has changed since.",
    hint: `The mode may never have been saved. ${UPPER_MODES}`,
    overrides: () => STORED_IN_USER_MODE,
    encode: (mode) => [[REGISTER.userMode, userModeCode(mode)]],
  },
  {
    name: "input",
    refusable: true,
    kind: "setting",
    look: true,
    paced: true,
    param: INPUT,
    summary: "The source of window 1. DVI means DVI1, and DVI2 means EXT.",
    hint: "This model probably lacks that input; see the sockets on its back.",
    encode: (input) => [[REGISTER.input, codeOf(INPUTS, input)]],
  },
  {
    name: "input2",
    refusable: true,
    kind: "setting",
    look: true,
    paced: true,
    param: INPUT,
    summary: "The source of window 2, which must be open on the unit. H8XL, H4XL and H2XL only.",
    hint: "Open window 2 on the unit first, and check that the model has that input.",
    encode: (input) => [[REGISTER.input2, codeOf(INPUTS, input)]],
  },
  {
    name: "brightness",
    kind: "setting",
    look: true,
    ramps: true,
    merges: true,
    param: LEVEL,
    summary: "The picture's brightness.",
    encode: (value) => [[REGISTER.brightness, Number(value)]],
  },
  {
    name: "color",
    kind: "setting",
    look: true,
    merges: true,
    param: group({ red: LEVEL, green: LEVEL, blue: LEVEL }),
    summary: "The custom colour temperature, which it also selects. Any of the three channels.",
    present: (state) => (state.colorMode === "custom" ? state.color : undefined),
    encode: (value) => [
      [REGISTER.colorMode, 0],
      ...CHANNELS.filter((name) => name in fieldsOf(value)).map((name): Register => [
        REGISTER[name],
        Number(fieldsOf(value)[name]),
      ]),
    ],
  },
  {
    name: "mute",
    kind: "setting",
    look: true,
    param: SWITCH,
    summary: "Turns the sound off.",
    order: (on) => (on ? "last" : "first"),
    overrides: (on) => (on ? ["volume"] : []),
    encode: (on) => [[REGISTER.sound, on ? 0 : 1]],
  },
  {
    name: "volume",
    alsoSets: ({ mute }) => (mute === undefined ? { mute: false } : {}),
    kind: "setting",
    look: true,
    ramps: true,
    merges: true,
    param: LEVEL,
    summary: "The volume. Turns the sound on, unless the same message has `mute: true`.",
    hint: "The volume can be set only while the sound is on.",
    fitsLook: (look) => look.mute !== true,
    encode: (value) => [[REGISTER.volume, Number(value)]],
  },
  {
    name: "blackout",
    kind: "setting",
    look: true,
    param: SWITCH,
    summary: "Makes the output black. It covers the other changes in its message: first when on, last when off.",
    order: (on) => (on ? "first" : "last"),
    encode: (on) => [[REGISTER.output, on ? 0 : 1]],
  },
  {
    name: "clearUserMode",
    kind: "action",
    paced: true,
    param: MODE,
    hint: UPPER_MODES,
    summary: "Erases a user mode.",
    order: () => "last",
    encode: (mode) => storeMode(Number(mode), false),
  },
  {
    name: "saveUserMode",
    kind: "action",
    paced: true,
    param: MODE,
    hint: UPPER_MODES,
    summary: "Stores the present settings as a user mode, after the other settings in its message.",
    order: () => "last",
    encode: (mode) => storeMode(Number(mode), true),
  },
  {
    name: "writeRegisters",
    kind: "action",
    guarded: true,
    once: true,
    param: { type: "registers" },
    summary: "Writes any registers, in one frame.",
    order: () => "last",
  },
  {
    name: "readRegisters",
    kind: "query",
    guarded: true,
    param: group({ address: BYTE, count: whole(1, 256) }, ["address"]),
    summary: "Reads `count` registers (default 1) into `data.registers`. A plain number is an address.",
    hint: "This unit may not allow reads.",
    order: () => "last",
  },
  TRANSITION,
];

const TWO_WINDOWS = ["H8XL", "H4XL", "H2XL"];
const ONE_WINDOW = ["M4X", "M2X", "L2X", "M1X", "L1X", "M4D", "M2D", "M2DA"];

export const OVP_MODELS: readonly Model[] = [...TWO_WINDOWS, ...ONE_WINDOW].map((suffix) => ({
  name: `OVP-${suffix}`,
  family: "OVP",
  maker: "Onbon",
  baudRate: 115200,
  port: 5005,
  mayUseUdp: true,
  factoryHost: "192.168.192.10",
  timeout: 3000,
  extraSettings: { sequence: { param: choice(["rolling", "fixed"]), usual: "rolling" } },
  layout: ({ input, input2, userMode, mute }) => ({
    layers: [{ role: "programme", input, box: WHOLE }],
    tags: { userMode, window2: input2, muted: mute },
  }),
  commands: COMMANDS.filter((command) => command.name !== "input2" || TWO_WINDOWS.includes(suffix)),
  readOnly: {
    colorMode: '"custom" while `color` is in force. The other modes have no documented names.',
    savedUserModes: "The numbers of the user modes that the unit reports as saved.",
  },
}));
