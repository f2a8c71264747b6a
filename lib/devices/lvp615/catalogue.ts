import { ACTION, BYTE, choice, group, inputChoice, level, RECTANGLE, SWITCH, whole } from "../../values/param";
import { fieldsOf, type Value, type Values } from "../../values/value";
import { blackoutOf, codeOf, names, RAW, READ, SHARPNESS, SHARPNESS_PARAM, TRANSITION } from "../common";
import type { Command, Model } from "../device";
import { BROADCAST, CHECKSUM } from "../thirteen/settings";
import { BLACK_AT_ZERO, NETWORK, numberByte } from "./assumptions";
import { checkTogether, takeTarget } from "./checks";
import { FADES, INPUTS, KEY_MODES, OPCODE, RESOLUTIONS, SATURATION_INPUTS, SUB_INPUTS, V2_PORTS } from "./codes";
import { clockFrames, fadeCode, passwordBytes, rectangleBytes, timingBytes } from "./encode";
import { lvpLayout, PIP_PLACE } from "./layout";

export interface Context {
  values: Values;
  state: Values;
  password: number[];
}

export interface LvpCommand extends Command {
  /** The command byte and parameters of each frame. */
  encode?(value: Value, context: Context): number[][];
  /** The value in parts of one frame each, so that each can be read back. */
  split?(value: Value): Value[];
  /** `switch`: works in switch mode only. `walk`: changes the mode; see routing.ts. */
  mode?: "switch" | "walk";
  /** Carries the password. */
  secret?: true;
  /** The state keys that the unit may change as a result. */
  disturbs?: readonly string[];
  /** The likely cause of a refusal. */
  hint?: string;
}

const INPUT = inputChoice(names(INPUTS));
const SUB_INPUT = inputChoice(SUB_INPUTS);
const PERCENT = level(0, 100);
const WINDOWS = ["outputWindow", "crop", "pipLayouts", "pipWindows"];
const RESOLUTION = choice(
  names(RESOLUTIONS),
  Object.fromEntries(names(RESOLUTIONS).map((name) => [`${name}Hz`, name])),
);
const WITH_PASSWORD = {
  guarded: true,
  secret: true,
  hint: "The password in the config node is probably not the unit's.",
} as const;

const oneByte =
  (opcode: number) =>
  (value: Value): number[][] => [[opcode, Number(value)]];

function presentWindows(state: Values, asked?: Value): Value | undefined {
  const layout = Number(fieldsOf(asked).layout ?? state.pipLayout);
  const windows = fieldsOf(state.pipLayouts)[layout];
  return windows && { layout, ...fieldsOf(windows) };
}

/** PIP and text have mode codes of their own, so under any other code, such as that of TAKE mode, they are closed. */
const closedIn = ({ mode }: Values, off: Value): Value | undefined => (mode === undefined ? undefined : off);

const SETUP: readonly LvpCommand[] = [
  {
    name: "resolution",
    slow: true,
    kind: "setting",
    installation: true,
    param: RESOLUTION,
    disturbs: WINDOWS,
    summary: "The output resolution.",
    encode: (value) => [[0x0d, codeOf(RESOLUTIONS, value)]],
  },
  {
    name: "customResolution",
    slow: true,
    kind: "setting",
    installation: true,
    param: { type: "timing" },
    disturbs: WINDOWS,
    summary: "Defines the custom resolution and selects it. Its dot clock must lie between 26 and 165 MHz.",
    encode: (value) => [[0x0f, 0, ...timingBytes(value)]],
  },
  {
    name: "outputWindow",
    kind: "setting",
    installation: true,
    param: RECTANGLE,
    summary: "Where the picture sits in the output. It must fit the resolution.",
    encode: (value) => [[0x0e, 0, ...rectangleBytes(value)]],
  },
  {
    name: "crop",
    kind: "setting",
    installation: true,
    param: RECTANGLE,
    summary: "The part of the input that this unit shows in a mosaic.",
    hint: "The rectangle probably does not fit the input's picture.",
    encode: (value) => [[0x23, 0, ...rectangleBytes(value)]],
  },
  {
    name: "mosaicSync",
    kind: "setting",
    installation: true,
    param: SWITCH,
    summary: "Keeps the units of a mosaic in sync.",
    encode: oneByte(0x22),
  },
  {
    name: "v2Port",
    kind: "setting",
    installation: true,
    param: inputChoice(names(V2_PORTS)),
    summary: "Which of the two inputs the shared socket carries.",
    encode: (value) => [[0x1a, codeOf(V2_PORTS, value)]],
  },
  {
    name: "audio",
    kind: "setting",
    installation: true,
    whole: true,
    param: group({ ad1: INPUT, ad2: INPUT }),
    summary: "The video input that each audio input goes with. One left out is kept.",
    encode: (value) => [[0x19, codeOf(INPUTS, fieldsOf(value).ad1), codeOf(INPUTS, fieldsOf(value).ad2)]],
  },
  {
    name: "hotBackup",
    kind: "setting",
    installation: true,
    whole: true,
    param: group({ v1: SWITCH, hdmi: SWITCH, vga1: SWITCH }),
    summary: "The unit's own fallback from V1 to V2, HDMI to DVI, and VGA1 to VGA2. One left out is kept.",
    encode: (value) => [[0x13, ...["v1", "hdmi", "vga1"].map((pair) => Number(fieldsOf(value)[pair]))]],
  },
  {
    name: "pipWindows",
    kind: "setting",
    installation: true,
    param: group({ layout: whole(1, 3), main: RECTANGLE, sub: RECTANGLE }),
    summary:
      "The main and the second window of a PIP layout, by default the present one. They must fit the resolution.",
    present: presentWindows,
    split: (value) => {
      const { layout, ...windows } = fieldsOf(value);
      return Object.entries(windows).map(([name, window]) => ({ layout, [name]: window }));
    },
    encode: (value) =>
      ["main", "sub"].flatMap((name, channel) => {
        const { layout, [name]: window } = fieldsOf(value);
        return window ? [[0x29 + Number(layout), channel, ...rectangleBytes(window)]] : [];
      }),
  },
  {
    name: "pipLayout",
    kind: "setting",
    look: true,
    param: choice([1, 2, 3]),
    summary: "The PIP layout in use. The unit may also report a layout 4, which only its front panel selects.",
    encode: (layout) => [[0x24, Number(layout) - 1]],
  },
  {
    name: "textKey",
    kind: "setting",
    whole: true,
    param: group({ mode: choice(names(KEY_MODES)), red: BYTE, green: BYTE, blue: BYTE }),
    summary: "Keys out what is below or above these thresholds in the text input. One left out is kept.",
    encode: (value) => {
      const { mode, red, green, blue } = fieldsOf(value);
      return [[0x15, codeOf(KEY_MODES, mode), ...[red, blue, green].map(Number)]];
    },
  },
];

const ROUTING: readonly LvpCommand[] = [
  {
    name: "input",
    kind: "setting",
    look: true,
    mode: "switch",
    param: INPUT,
    summary: "The programme input. With `take`, it goes through the preview.",
    hint: "V2 and YPBPR share one socket (see v2Port), and EXT needs its module.",
    isTransient: ({ take, preview }) => Boolean(take && preview),
    encode: (input, { values }) => [[OPCODE.input, fadeCode(values.fade), codeOf(INPUTS, input)]],
  },
  {
    name: "fade",
    kind: "option",
    param: choice(FADES),
    summary: "Seconds of cross-fade for `input` or `take`; without it they cut. The state shows the unit's last.",
  },
  {
    name: "preview",
    refusable: true,
    kind: "setting",
    mode: "walk",
    param: inputChoice([...SUB_INPUTS, "off"], { exit: "off", false: "off" }),
    summary: 'The preview input; enters TAKE mode. "off" leaves it. Absent from the state outside TAKE mode.',
    whenAbsent: "off",
    isTransient: ({ take, preview }) => Boolean(take) || preview === "off",
  },
  {
    name: "take",
    swaps: { preview: "preview", fade: "fade" },
    alsoSets: (values) => ({ input: takeTarget(values) }),
    refusable: true,
    kind: "action",
    mode: "walk",
    once: true,
    param: ACTION,
    summary:
      "Swaps programme and preview. With `input` or `preview` it brings that input, and does nothing if it is on programme already.",
  },
  {
    name: "bypass",
    kind: "setting",
    mode: "switch",
    param: SWITCH,
    summary: "The unit's BYPASS view.",
    encode: oneByte(0x26),
  },
  {
    name: "mosaic",
    kind: "setting",
    installation: true,
    mode: "switch",
    param: SWITCH,
    summary: "Shows only the `crop`, as one tile of a larger wall.",
    encode: oneByte(0x21),
  },
  {
    name: "vgaAuto",
    refusable: true,
    slow: true,
    kind: "action",
    mode: "switch",
    once: true,
    param: ACTION,
    summary: "Adjusts the picture to its VGA signal.",
    hint: "The programme input must be VGA1 or VGA2.",
    encode: () => [[0x27]],
  },
  {
    name: "pip",
    overlay: { off: "off", input: "pipInput" },
    present: (state) => state.pip ?? closedIn(state, "off"),
    kind: "setting",
    look: true,
    mode: "walk",
    param: { ...choice(["off", "pip"]), offOn: ["off", "pip"] },
    summary: 'Picture in picture, with the last PIP input if one is known. Also takes true, false and "toggle".',
  },
  {
    name: "pipInput",
    refusable: true,
    kind: "setting",
    look: true,
    mode: "walk",
    param: SUB_INPUT,
    summary: "The PIP's input. Opens PIP if it is closed.",
  },
  {
    name: "text",
    overlay: { off: false, input: "textInput" },
    present: (state) => state.text ?? closedIn(state, false),
    kind: "setting",
    look: true,
    mode: "walk",
    param: SWITCH,
    summary: "The keyed text overlay, with the last text input if one is known.",
  },
  {
    name: "textInput",
    refusable: true,
    kind: "setting",
    look: true,
    mode: "walk",
    param: SUB_INPUT,
    summary: "The text overlay's input. Opens it if it is closed.",
  },
];

const PICTURE: readonly LvpCommand[] = [
  {
    name: "brightness",
    kind: "setting",
    look: true,
    ramps: true,
    merges: true,
    maxKey: "brightnessMax",
    param: level(0, 100, 2),
    summary: "The picture's brightness. A unit may be set to a range of 0 to 64; see `brightnessMax`.",
    hint: "Its range may have been changed to 0 to 64.",
    encode: oneByte(0x16),
  },
  blackoutOf(BLACK_AT_ZERO),
  {
    name: "blackLevel",
    kind: "setting",
    look: true,
    merges: true,
    param: PERCENT,
    summary: "The offset of the darkest greys.",
    encode: oneByte(0x2d),
  },
  {
    name: "saturationByInput",
    kind: "setting",
    param: { ...group(Object.fromEntries(SATURATION_INPUTS.map((input) => [input, PERCENT]))), isByInput: true },
    summary: "The colour saturation of any inputs, whether they are showing or not.",
    split: (value) => Object.entries(fieldsOf(value)).map(([input, amount]) => ({ [input]: amount })),
    encode: (value) =>
      Object.entries(fieldsOf(value)).map(([input, amount]) => [0x18, Number(amount), codeOf(INPUTS, input)]),
  },
  {
    name: "saturation",
    perInput: true,
    kind: "setting",
    look: true,
    merges: true,
    param: PERCENT,
    summary: "The colour saturation of the programme input. The VGA inputs have none.",
    encode: (value, { state }) => [[0x18, Number(value), codeOf(INPUTS, state.input)]],
  },
  {
    name: "sharpness",
    kind: "setting",
    look: true,
    param: SHARPNESS_PARAM,
    summary: "A soft or a sharp picture.",
    encode: (value) => [[0x17, codeOf(SHARPNESS, value)]],
  },
  {
    name: "freeze",
    holdsFrame: true,
    kind: "setting",
    look: true,
    param: SWITCH,
    summary: "Holds the picture. Sent last when on, first when off.",
    order: (on) => (on ? "last" : "first"),
    encode: oneByte(0x29),
  },
];

const SERVICE: readonly LvpCommand[] = [
  {
    ...WITH_PASSWORD,
    name: "clock",
    kind: "action",
    param: { type: "dateTime" },
    summary: "Sets the date and time, in Node-RED's time zone. A date alone leaves the time.",
    encode: (value, { password }) => clockFrames(value, password),
  },
  {
    ...WITH_PASSWORD,
    name: "usageLog",
    kind: "setting",
    installation: true,
    param: SWITCH,
    summary: "Records hours of use. It cannot be read, so the state is what was acknowledged.",
    encode: (on, { password }) => [[0x31, ...password, Number(on)]],
  },
  {
    ...WITH_PASSWORD,
    name: "usageLogPeriod",
    kind: "setting",
    installation: true,
    param: choice([10, 20, 30, 40, 50]),
    summary: "Minutes between usage records. It cannot be read either.",
    encode: (minutes, { password }) => [[0x32, ...password, numberByte(Number(minutes))]],
  },
  {
    ...WITH_PASSWORD,
    name: "clearUsageLog",
    kind: "action",
    param: ACTION,
    summary: "Erases the usage log.",
    encode: (_value, { password }) => [[0x33, ...password]],
  },
  {
    ...WITH_PASSWORD,
    name: "newPassword",
    kind: "query",
    once: true,
    param: { type: "password" },
    summary: "Changes the unit's password. Enter the new one in the config node afterwards.",
    encode: (value, { password }) => [[0x30, ...password, ...passwordBytes(value as string)]],
  },
  {
    name: "checkPassword",
    kind: "query",
    guarded: true,
    param: { type: "password", orStored: true },
    summary: "Asks the unit whether a password is right: `data.passwordOk`.",
  },
  {
    name: "usageRecord",
    kind: "query",
    param: BYTE,
    summary: "Reads one record: `data.powerOn` and `data.powerOff`, each `{time, minutesUsed}`, or null if empty.",
  },
  {
    name: "ping",
    kind: "query",
    param: ACTION,
    summary: "Sends the link probe, which only a real unit answers: `data.alive`.",
  },
  RAW,
  READ,
  TRANSITION,
];

export const COMMANDS: readonly LvpCommand[] = [...SETUP, ...ROUTING, ...PICTURE, ...SERVICE];

export const LVP615: Model = {
  name: "LVP615",
  family: "LVP615",
  maker: "VDWALL",
  baudRate: 9600,
  ...NETWORK,
  timeout: 1000,
  chains: true,
  broadcastAddress: BROADCAST,
  extraSettings: { checksum: CHECKSUM, password: { param: { type: "password" }, usual: "888888" } },
  commands: COMMANDS,
  readOnly: {
    mode: "switch, take, takeReady, pip, pipReady, text or textReady. A ready mode waits for its input.",
    busy: "The unit takes no commands just now.",
    signal: 'The format on the programme input, such as "1080p60" or "1024x768@60", or false for no signal.',
    pipSignal: "The same for the second channel.",
    extModule: "none, SDI, VGA, DVI or VIDEO.",
    brightnessMax: "64 or 100.",
    pipLayouts: "The `main` and `sub` rectangles of the layouts 1 to 4, by number.",
  },
  sensors: { signal: "signalFormat", pipSignal: "signalFormat", mode: "plain" },
  layout: lvpLayout,
  pipPlace: PIP_PLACE,
  isBusy: (state) => state.busy === true,
  isTile: (state) => state.mosaic === true,
  checkTogether,
};
