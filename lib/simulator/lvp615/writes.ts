import { EXT, type Memory, type Mode, V1, V2, VGA1, VGA2, type Window, YPBPR } from "./memory";

/** Takes the nine parameters, and says whether the unit accepts them. */
type Rule = (unit: Memory, bytes: Buffer) => boolean;

const SIZES = [
  [1024, 768],
  [1024, 768],
  [1280, 1024],
  [1280, 1024],
  [1600, 1200],
  [1920, 1080],
  [1920, 1080],
  [1366, 768],
  [1440, 900],
  [2048, 1152],
  [2560, 816],
  [2304, 1152],
  [1920, 1200],
  [1200, 1600],
  [1080, 1920],
  [1536, 1536],
];
const CUSTOM = 0x10;
/** The document does not define the groups; these are inputs that would share a decoder. */
const GROUPS: number[][] = [
  [V1, V2],
  [VGA1, VGA2],
];

type NumberField = { [K in keyof Memory]: Memory[K] extends number ? K : never }[keyof Memory];

function change(unit: Memory, allowed: boolean, values: Partial<Memory>): boolean {
  if (allowed) Object.assign(unit, values);
  return allowed;
}

const upTo =
  (field: NumberField, max: number, mode?: Mode): Rule =>
  (unit, [value = 0]) =>
    change(unit, value <= max && (mode ?? unit.mode) === unit.mode, { [field]: value });

const enter =
  (ready: Mode, active: Mode, reentrant: boolean): Rule =>
  (unit, [on = 0]) => {
    const from: Mode[] = on === 0 ? ["switch", ready, active] : reentrant ? ["switch", ready] : ["switch"];
    return change(unit, on <= 1 && from.includes(unit.mode), { mode: on ? ready : "switch" });
  };

const chooseSub =
  (from: Mode[], mode: Mode): Rule =>
  (unit, [sub = 0]) => {
    const clashes = sub === unit.main || GROUPS.some((group) => group.includes(sub) && group.includes(unit.main));
    return change(unit, from.includes(unit.mode) && sub <= EXT && !clashes, { sub, mode });
  };

const windowOf = (bytes: Buffer): Window => [1, 3, 5, 7].map((at) => bytes.readUInt16BE(at));

const sizeOf = (unit: Memory): number[] => SIZES[unit.resolution] ?? unit.custom;

function fits(unit: Memory, [x = 0, width = 0, y = 0, height = 0]: Window): boolean {
  const [maxWidth = 0, maxHeight = 0] = sizeOf(unit);
  return width > 0 && height > 0 && x + width <= maxWidth && y + height <= maxHeight;
}

/** The windows follow a change of the output's size. */
const rescaling =
  (rule: Rule): Rule =>
  (unit, bytes) => {
    const before = sizeOf(unit);
    const accepted = rule(unit, bytes);
    const after = sizeOf(unit);
    const scaled = (window: Window): Window =>
      window.map((value, index) => Math.floor((value * (after[index >> 1] ?? 1)) / (before[index >> 1] ?? 1)));
    return change(unit, accepted, { output: scaled(unit.output), windows: unit.windows.map(scaled) });
  };

const pipWindow =
  (layout: number): Rule =>
  (unit, bytes) => {
    const channel = bytes.readUInt8(0);
    return change(unit, channel <= 1 && fits(unit, windowOf(bytes)), {
      windows: unit.windows.with(2 * layout + (channel & 1), windowOf(bytes)),
    });
  };

const withPassword =
  (rule: (unit: Memory, rest: Buffer) => boolean): Rule =>
  (unit, bytes) =>
    bytes.toString("hex", 0, 3) === unit.password && rule(unit, bytes.subarray(3));

export const WRITES: Readonly<Record<number, Rule>> = {
  0x00: (unit, [fade = 0, main = 0]) =>
    change(unit, unit.mode === "switch" && fade <= 3 && main <= YPBPR, { fade, main }),
  0x01: enter("pipReady", "pip", true),
  0x02: chooseSub(["pipReady", "pip"], "pip"),
  0x03: enter("textReady", "text", true),
  0x04: chooseSub(["textReady", "text"], "text"),
  0x09: enter("takeReady", "take", false),
  0x0a: chooseSub(["takeReady"], "take"),
  0x0b: chooseSub(["take"], "take"),
  0x0c: (unit, [fade = 0]) =>
    change(unit, unit.mode === "take" && fade <= 3, { fade, main: unit.sub, sub: unit.main, takes: unit.takes + 1 }),
  0x0d: rescaling(upTo("resolution", CUSTOM)),
  0x0e: (unit, bytes) => change(unit, fits(unit, windowOf(bytes)), { output: windowOf(bytes) }),
  0x0f: rescaling((unit, bytes) => {
    const [width, height, rate] = [bytes.readUInt16BE(1), bytes.readUInt16BE(3), bytes.readUInt8(5)];
    const dotClock = (width + 184) * (height + 45) * rate;
    return change(unit, unit.resolution === CUSTOM && dotClock > 25999000 && dotClock < 164999000, {
      custom: [width, height, rate],
    });
  }),
  0x13: (unit, bytes) => change(unit, Math.max(...bytes) <= 1, { backup: [...bytes.subarray(0, 3)] }),
  0x15: (unit, [above = 0, red = 0, blue = 0, green = 0]) =>
    change(unit, above <= 1, { key: { above, red, green, blue } }),
  0x16: (unit, [brightness = 0]) =>
    change(unit, brightness % 2 === 0 && brightness <= (unit.brightnessTo100 ? 100 : 64), { brightness }),
  0x17: upTo("sharpness", 1),
  0x18: (unit, [value = 0, input = 0]) =>
    input <= YPBPR &&
    change(unit, value <= 100 && input !== VGA1 && input !== VGA2, { colour: unit.colour.with(input, value) }),
  0x19: (unit, [first = 0, second = 0]) => change(unit, first <= YPBPR && second <= YPBPR, { audio: [first, second] }),
  0x1a: upTo("ypbpr", 1),
  0x21: upTo("mosaic", 1, "switch"),
  0x22: upTo("mosaicSync", 1),
  0x23: (unit, bytes) =>
    change(unit, bytes.readUInt16BE(3) > 0 && bytes.readUInt16BE(7) > 0, { crop: windowOf(bytes) }),
  0x24: upTo("layout", 2),
  0x26: upTo("bypass", 1, "switch"),
  0x27: (unit) => unit.mode === "switch" && (unit.main === VGA1 || unit.main === VGA2),
  0x29: upTo("freeze", 1),
  0x2a: pipWindow(0),
  0x2b: pipWindow(1),
  0x2c: pipWindow(2),
  0x2d: upTo("blackLevel", 100),
  0x2e: withPassword((unit, [year = 0, month = 0, day = 0]) => {
    const isReal = new Date(2000 + year, month - 1, day).getMonth() === month - 1;
    return change(unit, year >= 15 && year <= 65 && isReal, { date: [year, month, day] });
  }),
  0x2f: withPassword((unit, [hour = 0, minute = 0, second = 0]) =>
    change(unit, hour < 24 && minute < 60 && second < 60, { time: [hour, minute, second] }),
  ),
  0x30: withPassword((unit, rest) =>
    change(unit, /^\d{6}$/.test(rest.toString("hex", 0, 3)), { password: rest.toString("hex", 0, 3) }),
  ),
  0x31: withPassword(upTo("logIsOn", 1)),
  0x32: withPassword((unit, [logPeriod = 0]) => change(unit, [10, 20, 30, 40, 50].includes(logPeriod), { logPeriod })),
  0x33: withPassword((unit) => change(unit, true, { log: [] })),
};
