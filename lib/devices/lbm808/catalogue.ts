import { invalid } from "../../errors";
import { BYTE, choice, inputChoice, level } from "../../values/param";
import type { Value } from "../../values/value";
import {
  blackoutOf,
  codeOf,
  type Codes,
  names,
  numbered,
  RAW,
  READ,
  SHARPNESS,
  SHARPNESS_PARAM,
  TRANSITION,
} from "../common";
import type { Command, Model } from "../device";
import { CHECKSUM } from "../thirteen/settings";
import { rawContent } from "../thirteen/wire";
import { BLACK_AT_ZERO } from "./assumptions";
import { lbmLayout } from "./layout";

export interface LbmCommand extends Command {
  /** The command byte and its parameters. */
  encode?(value: Value): number[];
  /** The likely cause of a refusal. */
  hint?: string;
}

export const TYPE = 0x08;
export const ADDRESS = 0x01;
export const ASPECTS = numbered(["full", "4:3"]);
const INPUTS: Codes = { CVBS: 0x00, VGA: 0x05, HDMI: 0x08, SDI: 0x09 };
const PIP_MODES: Codes = { off: 0x00, pip: 0x02, pop: 0x03 };
const INPUT = inputChoice(names(INPUTS), { DVI: "HDMI" });

const pictureLevel = (name: string, opcode: number, summary: string, min = 0): LbmCommand => ({
  name,
  kind: "setting",
  look: true,
  merges: true,
  param: level(min, 100),
  summary,
  encode: (value) => [opcode, Number(value)],
});

export const COMMANDS: readonly LbmCommand[] = [
  {
    name: "input",
    kind: "setting",
    look: true,
    param: INPUT,
    summary:
      "The main input. DVI means HDMI. Only while PIP is closed, or with `pip` or `pipInput` in the same message.",
    hint: 'PIP or POP is probably open. Add pip: "off" to the message, or name the PIP to bring back.',
    encode: (input) => [0x00, codeOf(INPUTS, input)],
  },
  {
    name: "pip",
    overlay: { off: "off", input: "pipInput" },
    kind: "setting",
    look: true,
    param: { ...choice(names(PIP_MODES)), offOn: ["off", "pip"] },
    summary: 'Picture in picture, or picture beside picture. Also takes true, false and "toggle".',
    encode: (mode) => [0x01, codeOf(PIP_MODES, mode)],
  },
  {
    name: "pipInput",
    refusable: true,
    kind: "setting",
    look: true,
    param: INPUT,
    summary: "The second picture's input. Opens PIP if it is closed.",
    hint: "The second picture probably cannot show the main input. Choose another.",
    encode: (input) => [0x02, codeOf(INPUTS, input)],
  },
  {
    name: "pipPosition",
    refusable: true,
    kind: "setting",
    look: true,
    param: choice(["bottom-right", 1, 2, 3], { 0: "bottom-right" }),
    summary: "Where the PIP sits. The codes 1 to 3 are undocumented.",
    hint: "Only bottom-right is documented, and PIP may have to be open.",
    encode: (position) => [0x0a, typeof position === "number" ? position : 0],
  },
  {
    name: "vgaAuto",
    slow: true,
    kind: "action",
    once: true,
    param: choice(["main", "sub"], { true: "main", on: "main", pip: "sub" }),
    summary: "Adjusts the main or the second picture to its VGA signal. true means main.",
    hint: "That picture must be showing VGA.",
    encode: (channel) => [0x03, channel === "sub" ? 1 : 0],
  },
  { ...pictureLevel("brightness", 0x04, "The picture's brightness."), ramps: true },
  pictureLevel("contrast", 0x05, "The picture's contrast."),
  blackoutOf(BLACK_AT_ZERO),
  pictureLevel("saturation", 0x06, "The colour saturation."),
  {
    name: "sharpness",
    kind: "setting",
    look: true,
    param: SHARPNESS_PARAM,
    summary: "A soft or a sharp picture.",
    encode: (value) => [0x07, codeOf(SHARPNESS, value)],
  },
  {
    name: "aspect",
    kind: "setting",
    look: true,
    param: choice(names(ASPECTS)),
    summary: "Full screen, or 4:3.",
    encode: (value) => [0x08, codeOf(ASPECTS, value)],
  },
  pictureLevel("backlight", 0x09, "The backlight's level.", 1),
  RAW,
  READ,
  TRANSITION,
];

export const LBM808: Model = {
  name: "LBM808",
  family: "LBM808",
  maker: "",
  baudRate: 9600,
  timeout: 1000,
  extraSettings: { checksum: CHECKSUM, picturePage: { param: BYTE } },
  commands: COMMANDS,
  readOnly: {},
  layout: lbmLayout,
  pipPlace: { commands: ["pipPosition"] },
  checkTogether(values) {
    if (values.pip === "off" && values.pipInput !== undefined) {
      throw invalid('pipInput opens PIP, but pip is "off". Send only one of them.');
    }
    if (values.raw) rawContent(TYPE, values.raw as number[]);
  },
};
