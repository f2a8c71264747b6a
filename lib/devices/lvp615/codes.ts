import { type Codes, names, numbered } from "../common";

export const TYPE = 0x05;

export const INPUTS = numbered(["V1", "V2", "VGA1", "VGA2", "HDMI", "DVI", "DP", "EXT", "YPBPR"]);
/** What the second channel can show, as a preview, a PIP or text. */
export const SUB_INPUTS = names(INPUTS).filter((input) => input !== "YPBPR");
export const SATURATION_INPUTS = names(INPUTS).filter((input) => !input.startsWith("VGA"));
/** Page 05 codes the audio inputs differently from the command. Its SDI is the EXT socket. */
export const AUDIO_READ_CODES: Codes = { V1: 0, V2: 1, VGA1: 5, VGA2: 6, DVI: 7, HDMI: 8, EXT: 9, YPBPR: 10, DP: 11 };

/** Seconds, by code. */
export const FADES = [0, 0.5, 1, 1.5];
export const MODES: Codes = { switch: 0, pipReady: 1, pip: 3, textReady: 4, text: 5 };
export const EXT_MODULES = numbered(["none", "SDI", "VGA", "DVI", "VIDEO"]);
export const KEY_MODES = numbered(["below", "above"]);
export const V2_PORTS = numbered(["V2", "YPBPR"]);

export const RESOLUTIONS = numbered([
  "1024x768@60",
  "1024x768@75",
  "1280x1024@60",
  "1280x1024@75",
  "1600x1200@60",
  "1920x1080@50",
  "1920x1080@60",
  "1366x768@60",
  "1440x900@60",
  "2048x1152@60",
  "2560x816@60",
  "2304x1152@60",
  "1920x1200@60",
  "1200x1600@60",
  "1080x1920@60",
  "1536x1536@60",
  "custom",
]);

/** The signal formats by code, ten to a line. Code 0 is no signal. */
export const SIGNALS = `
  none PAL NTSC 480i 480p 576i 576p 720p50 720p60 1080p24
  1080p30 1080p50 1080p60 1080i50 1080i60 800x600@60 800x600@75 800x600@85 1024x768@60 1024x768@75
  1024x768@85 1280x960@60 1280x960@85 1280x1024@60 1280x1024@75 1280x1024@85 1600x1200@60 1080p25 640x350@70 640x350@85
  640x400@56 640x400@70 640x400@85 640x480@60 640x480@66 640x480@67 640x480@72 640x480@75 640x480@85 720x350@70
  720x350@85 720x400@70 720x400@85 800x600@50 800x600@56 800x600@72 832x624@75 1024x768@70 1024x768@72 1152x864@60
  1152x864@70 1152x864@75 1152x870@75 1152x900@66 1152x900@76 1280x720@60 1280x720@75 1280x768@50 1280x768@60 1280x768@75
  1280x1024@67 1280x1024@70 1280x1024@72 1280x1024@76 1360x768@60 1366x768@60 1400x1050@60 1680x1050@60 1680x1050@75 1280x800@60
  1440x900@60 2048x1152@60 2560x816@60 2304x1152@60 1920x1200@60 1200x1600@60 1080x1920@60 1536x1536@60
`
  .trim()
  .split(/\s+/);

/** The commands that walk between modes. */
export const OPCODE = {
  input: 0x00,
  pip: 0x01,
  pipInput: 0x02,
  text: 0x03,
  textInput: 0x04,
  takeMode: 0x09,
  firstPreview: 0x0a,
  nextPreview: 0x0b,
  take: 0x0c,
} as const;

export const PAGE = { status: 0x00, powerOff: 0x15, password: 0x16, probe: 0xfe } as const;
