// Each model has only what there is evidence for. docs/novastar.md says how strong that is.
import { invalid } from "../../errors";
import { ACTION, choice, inputChoice, level, SWITCH, whole } from "../../values/param";
import type { Value, Values } from "../../values/value";
import { codeOf, type Codes, nameOf, names, TRANSITION } from "../common";
import type { Command, Model } from "../device";
import { type Layer, type Layout, WHOLE } from "../picture";
import {
  CABINET_PATTERNS,
  MCTRL_INPUTS,
  type Register,
  VX1000_INPUTS,
  VX4S_INPUTS,
  VX600_INPUTS,
  VX_PATTERNS,
  WRITABLE,
} from "./registers";

export interface NovaStarCommand extends Command {
  register: Register;
  /** `display` is what blackout, freeze and testPattern will be once this value is in force. */
  encode(value: Value, display: Values): number[];
  /** Present where it can be read back. */
  decode?(byte: number): Value;
  /** Its register holds one mode for several commands. */
  sharesRegister?: true;
}

export interface NovaStarModel extends Model {
  /** What it answers for its model id. */
  ids: readonly number[];
  /** How many outputs for cabinets it has. */
  ports: number;
  writes: readonly NovaStarCommand[];
}

type Way = Pick<NovaStarCommand, "register" | "encode" | "decode" | "sharesRegister">;

const look = (name: string, param: Command["param"], summary: string, way: Way): NovaStarCommand => ({
  name,
  kind: "setting",
  look: true,
  param,
  summary,
  ...way,
  ...(way.sharesRegister && name !== "freeze" && { releasesFrame: true }),
});

const preset = (register: Register): NovaStarCommand => ({
  ...look("preset", whole(1, 10), "Recalls a preset that is stored in the unit.", {
    register,
    encode: (number) => [Number(number) - 1],
  }),
  preset: true,
  overrides: () => ["input", "pip"],
});

const input = (codes: Codes, register: Register, more: Partial<Way> = {}): NovaStarCommand =>
  look("input", inputChoice(names(codes)), "Switches the input; on a VX600 or VX1000, that of layer 1.", {
    register,
    encode: (name) => [codeOf(codes, name)],
    ...more,
  });

const brightness = (isRead: boolean): NovaStarCommand => ({
  ...look("brightness", level(0, 255), "Sets every cabinet's brightness. A power cut loses it.", {
    register: WRITABLE.brightness,
    encode: (value) => [Number(value)],
    ...(isRead && { decode: (byte: number) => byte }),
  }),
  ramps: true,
  merges: true,
});

const testPattern = (patterns: readonly string[], way: Way): NovaStarCommand => ({
  ...look("testPattern", choice(patterns), "Shows a test pattern instead of the input.", way),
  hidesInput: { off: "off", isTestPattern: true },
});

const freeze = (way: Way): NovaStarCommand => ({
  ...look("freeze", SWITCH, "Holds the picture.", way),
  holdsFrame: true,
});

const blackout = (way: Way): NovaStarCommand => ({
  ...look(
    "blackout",
    SWITCH,
    "Makes the wall black. It covers the other changes in its message: first when on, last when off.",
    way,
  ),
  order: (on) => (on ? "first" : "last"),
});

const SAVE: NovaStarCommand = {
  name: "saveToCabinets",
  kind: "action",
  guarded: true,
  once: true,
  notInScenes: true,
  param: ACTION,
  summary:
    "Stores the cabinets' present settings in their flash, as those to start with. Refused while the wall is black.",
  order: () => "last",
  register: WRITABLE.saveToCabinets,
  encode: () => [0x11],
};

const cabinetFlag = (register: Register): Way => ({
  register,
  encode: (on) => [on ? 0xff : 0],
  decode: (byte) => byte !== 0,
});
const CABINET_PATTERN: Way = { register: WRITABLE.cabinetPattern, encode: (name) => [codeOf(CABINET_PATTERNS, name)] };

const VX4S_DISPLAY: Way = {
  register: WRITABLE.vx4sDisplay,
  sharesRegister: true,
  encode: (_value, display) => [display.blackout ? 2 : display.freeze ? 1 : 0],
};

const VX_DISPLAY: Way = {
  register: WRITABLE.vxDisplay,
  sharesRegister: true,
  encode(_value, display) {
    if (display.blackout) return [5, 0];
    return display.testPattern === "off" ? [display.freeze ? 4 : 3, 0] : [6, codeOf(VX_PATTERNS, display.testPattern)];
  },
};

const MCTRL = [
  input(MCTRL_INPUTS, WRITABLE.mctrlInput, { decode: (byte) => nameOf(MCTRL_INPUTS, byte) }),
  brightness(true),
  testPattern(names(CABINET_PATTERNS), {
    ...CABINET_PATTERN,
    decode: (byte) => (byte === 1 ? "off" : nameOf(CABINET_PATTERNS, byte)),
  }),
  freeze(cabinetFlag(WRITABLE.cabinetFreeze)),
  blackout(cabinetFlag(WRITABLE.cabinetBlackout)),
];

const VX4S = [
  preset(WRITABLE.vx4sPreset),
  input(VX4S_INPUTS, WRITABLE.vx4sInput),
  {
    ...look("pip", SWITCH, "Shows the second picture, as it is set up on the unit.", {
      register: WRITABLE.vx4sPip,
      encode: (on) => [on ? 1 : 0],
    }),
    hidesInput: { off: false },
  },
  brightness(false),
  testPattern(names(CABINET_PATTERNS), CABINET_PATTERN),
  freeze(VX4S_DISPLAY),
  blackout(VX4S_DISPLAY),
];

const vx = (inputs: Codes, readsBrightness: boolean): NovaStarCommand[] => [
  preset(WRITABLE.vxPreset),
  input(inputs, WRITABLE.vxInput, { encode: (name) => [codeOf(inputs, name), 0, 0] }),
  brightness(readsBrightness),
  testPattern(["off", ...names(VX_PATTERNS)], VX_DISPLAY),
  freeze(VX_DISPLAY),
  blackout(VX_DISPLAY),
];

const SIGNAL = { signal: "Whether the input has a signal." };
const CABINETS = {
  cabinets:
    "`{found, expected, missing: [{port, index}], hottest, lowestVoltage}`, in °C and V. Ports and cabinets count from 1.",
  cabinetPorts: "For each port in use `{port, count}`, with the index of the hottest cabinet as `hottest` on its port.",
};

function layoutOf(state: Values, hasInput: boolean): Layout {
  const { signal, pip, preset, freeze, testPattern, otherModel } = state;
  const layers: Layer[] = [{ role: "programme", input: hasInput ? state.input : "LED", signal, box: WHOLE }];
  return {
    layers: pip ? [...layers, { role: "pip" }] : layers,
    isFrozen: freeze === true,
    tags: { otherModel, preset, frozen: freeze, testPattern: testPattern !== undefined && testPattern !== "off" },
  };
}

function model(
  name: string,
  { ids, ports }: Pick<NovaStarModel, "ids" | "ports">,
  settings: NovaStarCommand[],
  link: Pick<Model, "baudRate" | "port" | "isUsuallyOnNetwork">,
  readOnly: Model["readOnly"],
): NovaStarModel {
  const hasCabinets = "cabinets" in readOnly;
  const writes = [...settings, SAVE];
  return {
    name,
    family: "NovaStar",
    maker: "NovaStar",
    ...link,
    ids,
    ports,
    writes,
    timeout: 1000,
    newestClientWins: true,
    commands: [...writes, TRANSITION],
    readOnly: {
      ...readOnly,
      otherModel: "The model id that answered, if it is not this model's. Nothing is written then.",
    },
    sensors: { ...("signal" in readOnly && { signal: "presence" }), ...(hasCabinets && { cabinets: "cabinets" }) },
    extraSettings: hasCabinets ? { cabinets: { param: whole(1, 16_384) } } : {},
    ...(hasCabinets && { watchMs: 600 }),
    ...(settings.some((command) => !command.decode) && { isPartlyUnread: true }),
    layout: (state) =>
      layoutOf(
        state,
        settings.some((command) => command.name === "input"),
      ),
    checkTogether(values) {
      if (values.saveToCabinets && values.blackout === true)
        throw invalid(
          "saveToCabinets cannot go with a blackout, since the wall would start black. Save it while it is lit.",
        );
    },
  };
}

const [SERIAL, FAST_SERIAL] = [{ baudRate: 115_200 }, { baudRate: 1_048_576 }];
const NETWORK = { ...SERIAL, port: 5200, isUsuallyOnNetwork: true } as const;

export const NOVASTAR_MODELS: readonly NovaStarModel[] = [
  model("MCTRL300", { ids: [0x0001], ports: 2 }, MCTRL.slice(1), SERIAL, { ...SIGNAL, ...CABINETS }),
  model("MCTRL500", { ids: [0x0101], ports: 4 }, MCTRL, SERIAL, { ...SIGNAL, ...CABINETS }),
  model("MCTRL600", { ids: [0x1101], ports: 4 }, MCTRL, FAST_SERIAL, { ...SIGNAL, ...CABINETS }),
  model("MCTRL660", { ids: [0x1101], ports: 4 }, MCTRL, FAST_SERIAL, { ...SIGNAL, ...CABINETS }),
  model("VX4S", { ids: [0x6106, 0x6107, 0x612a], ports: 4 }, VX4S, NETWORK, {}),
  model("VX600", { ids: [0x620e], ports: 6 }, vx(VX600_INPUTS, false), NETWORK, {}),
  model("VX1000", { ids: [0x620c], ports: 10 }, vx(VX1000_INPUTS, true), NETWORK, CABINETS),
];
