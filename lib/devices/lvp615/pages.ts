import { unknownCode } from "../../protocol/hex";
import { isoText } from "../../values/formats";
import { fieldsOf, type Value, type Values } from "../../values/value";
import { nameOf, SHARPNESS } from "../common";
import type { Page } from "../device";
import { SATURATION_PAGE_ORDER } from "./assumptions";
import { AUDIO_READ_CODES, EXT_MODULES, FADES, KEY_MODES, MODES, RESOLUTIONS, SIGNALS } from "./codes";
import { type InputCodes, mainCodeOf, subCodeOf } from "./input-codes";

/** Takes the nine parameters: index 0 is the vendor document's BYT3. */
type Decode = (bytes: Buffer, state: Values, codes: InputCodes) => Values;

const bit = (byte: number, index: number): boolean => ((byte >> index) & 1) === 1;

const signalOf = (code: number): Value => code !== 0 && (SIGNALS[code] ?? unknownCode(code));

const rectangleOf = (bytes: Buffer): Values => ({
  x: bytes.readUInt16BE(1),
  y: bytes.readUInt16BE(5),
  width: bytes.readUInt16BE(3),
  height: bytes.readUInt16BE(7),
});

/** What a mode says about the second channel, whose input is `sub`. An unlisted mode says nothing. */
export function inMode(mode: string, sub?: Value): Values {
  const isKnown = !mode.startsWith("unknown");
  return {
    mode,
    preview: mode === "take" ? sub : undefined,
    pip: isKnown ? (mode.startsWith("pip") ? "pip" : "off") : undefined,
    pipInput: mode === "pip" ? sub : undefined,
    text: isKnown ? mode.startsWith("text") : undefined,
    textInput: mode === "text" ? sub : undefined,
  };
}

export const MODE_KEYS = Object.keys(inMode("switch"));

const status: Decode = (bytes, _state, codes) => {
  const [busy, mode = 0, fade = 0, flags = 0, , signal = 0, subSignal = 0, layout = 0, extModule = 0] = bytes;
  return {
    input: codes.nameOf(mainCodeOf(bytes)),
    signal: signalOf(signal),
    ...inMode(nameOf(MODES, mode), codes.nameOf(subCodeOf(bytes))),
    pipSignal: signalOf(subSignal),
    pipLayout: layout <= 3 ? layout + 1 : unknownCode(layout),
    busy: busy === 0 || busy === 1 ? busy === 1 : unknownCode(busy ?? 0),
    fade: FADES[fade] ?? unknownCode(fade),
    freeze: bit(flags, 0),
    bypass: bit(flags, 1),
    mosaic: bit(flags, 2),
    v2Port: bit(flags, 3) ? "YPBPR" : "V2",
    extModule: nameOf(EXT_MODULES, extModule),
  };
};

const picture: Decode = (bytes) => {
  const [brightness, blackLevel, , sharpness = 0, audio = 0, backup = 0, range = 0] = bytes;
  return {
    brightness,
    brightnessMax: [64, 100][range] ?? unknownCode(range),
    blackLevel,
    sharpness: nameOf(SHARPNESS, sharpness),
    audio: { ad1: nameOf(AUDIO_READ_CODES, audio >> 4), ad2: nameOf(AUDIO_READ_CODES, audio & 0x0f) },
    hotBackup: { v1: bit(backup, 0), hdmi: bit(backup, 2), vga1: bit(backup, 3) },
  };
};

export function withWindows(state: Values, layout: number, windows: Values): Values {
  const layouts = fieldsOf(state.pipLayouts);
  const { main, sub } = { ...fieldsOf(layouts[layout]), ...windows };
  return { pipLayouts: { ...layouts, [layout]: { ...(main && { main }), ...(sub && { sub }) } } };
}

/** Without a `layout`, the page is about the present one and says which that is. */
const window =
  (name: "main" | "sub", layout?: number): Decode =>
  (bytes, state) => {
    const number = layout ?? bytes.readUInt8(0) + 1;
    return number <= 4 ? withWindows(state, number, { [name]: rectangleOf(bytes) }) : {};
  };

const customResolution: Decode = (bytes) => ({
  customResolution:
    bytes.readUInt16BE(1) > 0 ? `${bytes.readUInt16BE(1)}x${bytes.readUInt16BE(3)}@${bytes[5]}` : undefined,
});

const saturation: Decode = (bytes) => ({
  saturationByInput: Object.fromEntries(SATURATION_PAGE_ORDER.map((input, index) => [input, bytes[1 + index]])),
});

const textKey: Decode = ([mode = 0, red, green, blue]) => ({
  textKey: { mode: nameOf(KEY_MODES, mode), red, green, blue },
});

const output: Decode = (bytes) => ({
  resolution: nameOf(RESOLUTIONS, bytes.readUInt8(0)),
  outputWindow: rectangleOf(bytes),
});

const crop: Decode = (bytes) => ({
  mosaic: bit(bytes.readUInt8(0), 0),
  mosaicSync: bit(bytes.readUInt8(0), 1),
  crop: rectangleOf(bytes),
});

const STATUS_KEYS = [
  "input",
  "signal",
  ...MODE_KEYS,
  "pipSignal",
  "pipLayout",
  "busy",
  "fade",
  "freeze",
  "bypass",
  "mosaic",
  "v2Port",
  "extModule",
];

/** The pages that are polled. */
export const PAGES: readonly (Page & { decode: Decode })[] = [
  { id: 0x00, rate: "often", decode: status, keys: [...STATUS_KEYS, "saturation"] },
  {
    id: 0x05,
    rate: "common",
    decode: picture,
    keys: ["brightness", "blackout", "brightnessMax", "blackLevel", "sharpness", "audio", "hotBackup"],
  },
  { id: 0x10, rate: "common", makesRoom: true, decode: saturation, keys: ["saturation", "saturationByInput"] },
  { id: 0x06, rate: "common", makesRoom: true, decode: textKey, keys: ["textKey"] },
  { id: 0x03, rate: "rare", decode: output, keys: ["resolution", "outputWindow"] },
  { id: 0x04, rate: "rare", decode: crop, keys: ["mosaicSync", "crop"] },
  { id: 0x0f, rate: "rare", decode: customResolution, keys: ["customResolution"] },
  ...Array.from({ length: 8 }, (_, index) => ({
    id: 0x07 + index,
    rate: "rare" as const,
    decode: window(index % 2 === 0 ? "main" : "sub", (index >> 1) + 1),
    keys: ["pipLayouts", "pipWindows"],
  })),
];

const DECODERS = new Map<number, Decode>([
  ...PAGES.map((page) => [page.id, page.decode] as const),
  [0x01, window("main")],
  [0x02, window("sub")],
]);

export const decodePage = (page: number, bytes: Buffer, state: Values, codes: InputCodes): Values =>
  DECODERS.get(page)?.(bytes, state, codes) ?? {};

/** A power-on or power-off record; null where the log has none. */
export function decodeRecord(bytes: Buffer): Value {
  const [, year = 0, month = 0, day = 0, hour = 0, minute = 0] = bytes;
  if (month < 1 || month > 12) return null;
  return {
    time: isoText([2000 + year, month, day, hour, minute]),
    minutesUsed: bytes.readUInt16BE(6) * 60 + bytes.readUInt8(8),
  };
}

/** The keys that follow from others. */
export function derived(state: Values): Values {
  const { input, pipLayout: layout } = state;
  const windows = typeof layout === "number" && layout <= 3 ? fieldsOf(state.pipLayouts)[layout] : undefined;
  return {
    saturation: typeof input === "string" ? fieldsOf(state.saturationByInput)[input] : undefined,
    pipWindows: windows && { layout, ...fieldsOf(windows) },
  };
}
