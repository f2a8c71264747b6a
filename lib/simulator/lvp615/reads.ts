import { isBefore } from "../traits";
import { DP, DVI, EXT, HDMI, type Memory, V1, V2, YPBPR } from "./memory";

const MODE_CODES = { switch: 0, pipReady: 1, pip: 3, textReady: 4, text: 5 };
/** Page 05's code for each input. */
const AUDIO_CODES = [0x0, 0x1, 0x5, 0x6, 0x8, 0x7, 0xb, 0x9, 0xa];

const words = (values: readonly number[] = []): number[] => values.flatMap((value) => [value >> 8, value & 0xff]);

function status(unit: Memory): number[] {
  const mode = { ...MODE_CODES, take: unit.takeModeCode, takeReady: unit.takeReadyCode ?? unit.takeModeCode }[
    unit.mode
  ];
  const codeOf = (input: number): number => (unit.traits.usesAudioCodes ? (AUDIO_CODES[input] ?? 0) : input);
  const flags = unit.freeze | (unit.bypass << 1) | (unit.mosaic << 2) | (unit.ypbpr << 3);
  const main = unit.lagging && isBefore(unit.lagging.until) ? unit.lagging.main : unit.main;
  const channels = (codeOf(unit.sub) << 4) | codeOf(main);
  return [
    Number(unit.isBusy),
    mode,
    unit.fade,
    flags,
    channels,
    unit.signalOn(unit.main),
    unit.signalOn(unit.sub),
    unit.layout,
    unit.extModule,
  ];
}

function settings(unit: Memory): number[] {
  const [first = 0, second = 0] = unit.audio.map((input) => AUDIO_CODES[input]);
  const [video = 0, digital = 0, vga = 0] = unit.backup;
  return [
    unit.brightness,
    unit.blackLevel,
    0,
    unit.sharpness,
    (first << 4) | second,
    video | (digital << 2) | (vga << 3),
    unit.brightnessTo100,
  ];
}

/** The parameters of the answer to a read, or undefined for a page that does not exist. */
export function readPage(unit: Memory, request: Buffer): number[] | undefined {
  const [page = 0, number = 0] = request;
  if (page >= 0x07 && page <= 0x0e) return [(page - 0x07) >> 1, ...words(unit.windows[page - 0x07])];
  switch (page) {
    case 0x00:
      return status(unit);
    case 0x01:
    case 0x02:
      return [unit.layout, ...words(unit.windows[2 * unit.layout + page - 1])];
    case 0x03:
      return [unit.resolution, ...words(unit.output)];
    case 0x04:
      return [unit.mosaic | (unit.mosaicSync << 1), ...words(unit.crop)];
    case 0x05:
      return settings(unit);
    case 0x06: {
      const { above, red, green, blue } = unit.key;
      return unit.traits.readsKeyAsWritten ? [above, red, blue, green] : [above, red, green, blue];
    }
    case 0x0f:
      return [0, ...words(unit.custom.slice(0, 2)), ...unit.custom.slice(2)];
    case 0x10:
      return [0x10, ...[V1, V2, HDMI, DVI, DP, EXT, YPBPR].map((input) => unit.colour[input] ?? 0)];
    case 0x14:
    case 0x15: {
      const record = unit.log[number - 1];
      return record ? [page, ...(page === 0x14 ? record.on : record.off), ...record.used] : [];
    }
    case 0x16: {
      const given = [...request.subarray(1, 4)];
      return request.toString("hex", 1, 4) === unit.password
        ? [page, ...given, ...given]
        : [page, 0x00, 0xff, 0x00, 0xff, 0x00, 0xff];
    }
    case 0xfe:
      return [0xfe, 0x76, 0x69, 0x65, 0x77, 0x20, 0x72, 0x67, 0x62];
    default:
      return undefined;
  }
}
