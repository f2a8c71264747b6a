import type { Traits } from "../traits";

export type Mode = "switch" | "pipReady" | "pip" | "textReady" | "text" | "takeReady" | "take";

/** x, width, y, height, as on the wire. */
export type Window = number[];

export const [V1, V2, VGA1, VGA2, HDMI, DVI, DP, EXT, YPBPR] = [0, 1, 2, 3, 4, 5, 6, 7, 8] as const;

export const FULL_HD: Window = [0, 1920, 0, 1080];

/** All that a simulated LVP615 knows, in the unit's own codes. */
export class Memory {
  mode: Mode = "switch";
  /** What the status page shows in TAKE mode. The document lists no code, so this one is the simulator's own. */
  takeModeCode = 0x07;
  /** The same while it waits for the first preview, where that differs. */
  takeReadyCode: number | undefined;
  traits: Traits = {};
  busyUntil = 0;
  main: number = HDMI;
  /** The input that the status page still shows after a switch. */
  lagging: { main: number; until: number } | undefined;
  sub: number = VGA1;
  fade = 0;
  takes = 0;
  /** The format code of the source on each input. */
  signals = [1, 1, 18, 23, 12, 12, 12, 13, 7];
  unplugged = new Set<number>();
  freeze = 0;
  bypass = 0;
  mosaic = 0;
  mosaicSync = 0;
  ypbpr = 0;
  extModule = 1;

  resolution = 0x06;
  custom = [1600, 900, 60];
  output = FULL_HD;
  crop = FULL_HD;
  layout = 0;
  /** Main and sub window of each layout in turn. */
  windows: Window[] = [
    FULL_HD,
    [1320, 540, 720, 304],
    FULL_HD,
    [60, 540, 60, 304],
    [0, 960, 270, 540],
    [960, 960, 270, 540],
    [0, 1920, 0, 540],
    [0, 1920, 540, 540],
  ];

  brightness = 50;
  brightnessTo100 = 1;
  blackLevel = 50;
  sharpness = 0;
  colour = Array<number>(9).fill(50);
  key = { above: 0, red: 16, green: 16, blue: 16 };
  audio: number[] = [V1, VGA1];
  backup = [0, 0, 0];

  password = "888888";
  date = [26, 1, 1];
  time = [0, 0, 0];
  logIsOn = 0;
  logPeriod = 10;
  /** Year, month, day, hour and minute of power-on and of power-off, then hours (two bytes) and minutes of use. */
  log = [{ on: [26, 3, 14, 18, 30], off: [26, 3, 14, 23, 45], used: [0, 5, 15] }];

  get isBusy(): boolean {
    return performance.now() < this.busyUntil;
  }

  signalOn(input: number): number {
    return this.unplugged.has(input) ? 0 : (this.signals[input] ?? 0);
  }
}
