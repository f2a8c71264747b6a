// Worked out from the vendor document: a message, sent after the one in `after`, and the frames that it must put on the wire.
exports.COMMANDS = [
  { send: { input: "DVI" }, frames: ["05 01 80 00 05 00 00 00 00 00 00 00 81"] },
  { send: { input: "YPBPR", fade: 1.5 }, frames: ["05 01 80 03 08 00 00 00 00 00 00 00 8F"] },
  { send: { blackout: true }, frames: ["05 01 96 00 00 00 00 00 00 00 00 00 92"] },
  { send: { pip: "pip" }, frames: ["05 01 81 01 00 00 00 00 00 00 00 00 84"] },
  { send: { pip: "off" }, frames: ["05 01 81 00 00 00 00 00 00 00 00 00 85"] },
  {
    send: { pipInput: "VGA2" },
    frames: ["05 01 81 01 00 00 00 00 00 00 00 00 84", "05 01 82 03 00 00 00 00 00 00 00 00 85"],
  },
  { send: { text: true }, frames: ["05 01 83 01 00 00 00 00 00 00 00 00 86"] },
  { send: { text: false }, frames: ["05 01 83 00 00 00 00 00 00 00 00 00 87"] },
  {
    send: { textInput: "EXT" },
    frames: ["05 01 83 01 00 00 00 00 00 00 00 00 86", "05 01 84 07 00 00 00 00 00 00 00 00 87"],
  },
  {
    send: { preview: "DP" },
    frames: ["05 01 89 01 00 00 00 00 00 00 00 00 8C", "05 01 8A 06 00 00 00 00 00 00 00 00 88"],
  },
  { after: { preview: "DP" }, send: { preview: "V2" }, frames: ["05 01 8B 01 00 00 00 00 00 00 00 00 8E"] },
  { after: { preview: "DP" }, send: { preview: "off" }, frames: ["05 01 89 00 00 00 00 00 00 00 00 00 8D"] },
  { after: { preview: "DP" }, send: { take: true, fade: 1 }, frames: ["05 01 8C 02 00 00 00 00 00 00 00 00 8A"] },
  { send: { bypass: true }, frames: ["05 01 A6 01 00 00 00 00 00 00 00 00 A3"] },
  { send: { mosaic: true }, frames: ["05 01 A1 01 00 00 00 00 00 00 00 00 A4"] },
  { send: { mosaicSync: true }, frames: ["05 01 A2 01 00 00 00 00 00 00 00 00 A7"] },
  { send: { freeze: true }, frames: ["05 01 A9 01 00 00 00 00 00 00 00 00 AC"] },
  { after: { input: "VGA1" }, send: { vgaAuto: true }, frames: ["05 01 A7 00 00 00 00 00 00 00 00 00 A3"] },
  { send: { resolution: "1280x1024@75" }, frames: ["05 01 8D 03 00 00 00 00 00 00 00 00 8A"] },
  { send: { resolution: "1536x1536@60" }, frames: ["05 01 8D 0F 00 00 00 00 00 00 00 00 86"] },
  {
    send: { customResolution: "1280x720@50" },
    frames: ["05 01 8D 10 00 00 00 00 00 00 00 00 99", "05 01 8F 00 05 00 02 D0 32 00 00 00 6E"],
  },
  {
    send: { outputWindow: { x: 16, y: 32, width: 1280, height: 720 } },
    frames: ["05 01 8E 00 00 10 05 00 00 20 02 D0 6D"],
  },
  { send: { crop: { x: 960, y: 540, width: 800, height: 500 } }, frames: ["05 01 A3 00 03 C0 03 20 02 1C 01 F4 AC"] },
  {
    send: { pipWindows: { layout: 1, main: { x: 0, y: 0, width: 1920, height: 1080 } } },
    frames: ["05 01 AA 00 00 00 07 80 00 00 04 38 15"],
  },
  {
    send: { pipWindows: { layout: 2, sub: { x: 100, y: 200, width: 640, height: 360 } } },
    frames: ["05 01 AB 01 00 64 02 80 00 C8 01 68 E9"],
  },
  {
    send: {
      pipWindows: {
        layout: 3,
        main: { x: 0, y: 0, width: 960, height: 1080 },
        sub: { x: 960, y: 0, width: 960, height: 1080 },
      },
    },
    frames: ["05 01 AC 00 00 00 03 C0 00 00 04 38 57", "05 01 AC 01 03 C0 03 C0 00 00 04 38 95"],
  },
  { send: { pipLayout: 3 }, frames: ["05 01 A4 02 00 00 00 00 00 00 00 00 A2"] },
  {
    send: { textKey: { mode: "above", red: 1, green: 2, blue: 3 } },
    frames: ["05 01 95 01 01 03 02 00 00 00 00 00 90"],
  },
  { send: { brightness: 50 }, frames: ["05 01 96 32 00 00 00 00 00 00 00 00 A0"] },
  { send: { blackLevel: 100 }, frames: ["05 01 AD 64 00 00 00 00 00 00 00 00 CD"] },
  { send: { saturation: 70 }, frames: ["05 01 98 46 04 00 00 00 00 00 00 00 DE"] },
  {
    send: { saturationByInput: { V2: 10, YPBPR: 20 } },
    frames: ["05 01 98 0A 01 00 00 00 00 00 00 00 97", "05 01 98 14 08 00 00 00 00 00 00 00 80"],
  },
  { send: { sharpness: "sharp" }, frames: ["05 01 97 01 00 00 00 00 00 00 00 00 92"] },
  { send: { audio: { ad1: "HDMI", ad2: "YPBPR" } }, frames: ["05 01 99 04 08 00 00 00 00 00 00 00 91"] },
  { send: { hotBackup: { v1: false, hdmi: true, vga1: true } }, frames: ["05 01 93 00 01 01 00 00 00 00 00 00 97"] },
  { send: { v2Port: "YPBPR" }, frames: ["05 01 9A 01 00 00 00 00 00 00 00 00 9F"] },
  {
    send: { clock: "2028-02-29T23:59:30" },
    frames: ["05 01 AE 88 88 88 1C 02 1D 00 00 00 21", "05 01 AF 88 88 88 17 3B 1E 00 00 00 11"],
  },
  { send: { newPassword: "012345" }, frames: ["05 01 B0 88 88 88 01 23 45 00 00 00 5B"] },
  { send: { usageLog: true }, frames: ["05 01 B1 88 88 88 01 00 00 00 00 00 3C"] },
  { send: { usageLogPeriod: 30 }, frames: ["05 01 B2 88 88 88 1E 00 00 00 00 00 20"] },
  { send: { clearUsageLog: true }, frames: ["05 01 B3 88 88 88 00 00 00 00 00 00 3F"] },
  { send: { checkPassword: "123456" }, frames: ["05 01 FE 16 12 34 56 00 00 00 00 00 9C"] },
  {
    send: { usageRecord: 1 },
    frames: ["05 01 FE 14 01 00 00 00 00 00 00 00 EF", "05 01 FE 15 01 00 00 00 00 00 00 00 EE"],
  },
  { send: { ping: true }, frames: ["05 01 FE FE 00 00 00 00 00 00 00 00 04"] },
  { send: { read: 5 }, frames: ["05 01 FE 05 00 00 00 00 00 00 00 00 FF"] },
  { send: { raw: "16 20" }, frames: ["05 01 96 20 00 00 00 00 00 00 00 00 B2"] },
];

/** A page, its reply, and what that says. */
exports.PAGES = [
  {
    page: 0,
    reply: "05 01 FE 01 03 02 0B 24 0C 12 01 02 C8",
    says: {
      input: "HDMI",
      signal: "1080p60",
      mode: "pip",
      pip: "pip",
      pipInput: "VGA1",
      text: false,
      pipSignal: "1024x768@60",
      pipLayout: 2,
      busy: true,
      fade: 1,
      freeze: true,
      bypass: true,
      mosaic: false,
      v2Port: "YPBPR",
      extModule: "VGA",
    },
  },
  {
    page: 0,
    reply: "05 01 FE 00 05 00 04 58 00 4D 03 00 ED",
    says: {
      input: "YPBPR",
      signal: false,
      mode: "text",
      pip: "off",
      text: true,
      textInput: "DVI",
      pipSignal: "1536x1536@60",
      pipLayout: 4,
      busy: false,
      fade: 0,
      freeze: false,
      bypass: false,
      mosaic: true,
      v2Port: "V2",
      extModule: "none",
    },
  },
  {
    page: 0,
    reply: "05 01 FE 00 09 04 00 0C 4E 00 07 05 B7",
    says: {
      input: "unknown (0x0C)",
      signal: "unknown (0x4E)",
      mode: "unknown (0x09)",
      pipSignal: false,
      pipLayout: "unknown (0x07)",
      busy: false,
      fade: "unknown (0x04)",
      freeze: false,
      bypass: false,
      mosaic: false,
      v2Port: "V2",
      extModule: "unknown (0x05)",
    },
  },
  {
    page: 1,
    reply: "05 01 FE 01 00 00 07 80 00 00 04 38 40",
    says: { pipLayouts: { 2: { main: { x: 0, y: 0, width: 1920, height: 1080 } } } },
  },
  {
    page: 2,
    reply: "05 01 FE 02 00 64 02 80 00 C8 01 68 BF",
    says: { pipLayouts: { 3: { sub: { x: 100, y: 200, width: 640, height: 360 } } } },
  },
  {
    page: 3,
    reply: "05 01 FE 03 00 10 05 00 00 20 02 D0 1E",
    says: { resolution: "1280x1024@75", outputWindow: { x: 16, y: 32, width: 1280, height: 720 } },
  },
  {
    page: 3,
    reply: "05 01 FE 10 00 00 05 00 00 00 02 D0 3D",
    says: { resolution: "custom", outputWindow: { x: 0, y: 0, width: 1280, height: 720 } },
  },
  {
    page: 4,
    reply: "05 01 FE 02 03 C0 03 20 02 1C 01 F4 F3",
    says: { mosaic: false, mosaicSync: true, crop: { x: 960, y: 540, width: 800, height: 500 } },
  },
  {
    page: 5,
    reply: "05 01 FE 28 0A 00 01 79 0C 00 00 00 AC",
    says: {
      brightness: 40,
      brightnessMax: 64,
      blackLevel: 10,
      sharpness: "sharp",
      audio: { ad1: "DVI", ad2: "EXT" },
      hotBackup: { v1: false, hdmi: true, vga1: true },
    },
  },
  {
    page: 6,
    reply: "05 01 FE 01 01 02 03 00 00 00 00 00 FB",
    says: { textKey: { mode: "above", red: 1, green: 2, blue: 3 } },
  },
  {
    page: 7,
    reply: "05 01 FE 00 00 01 01 00 00 20 00 80 5A",
    says: { pipLayouts: { 1: { main: { x: 1, y: 32, width: 256, height: 128 } } } },
  },
  {
    page: 8,
    reply: "05 01 FE 00 00 02 01 00 00 20 00 80 59",
    says: { pipLayouts: { 1: { sub: { x: 2, y: 32, width: 256, height: 128 } } } },
  },
  {
    page: 9,
    reply: "05 01 FE 01 00 03 01 00 00 20 00 80 59",
    says: { pipLayouts: { 2: { main: { x: 3, y: 32, width: 256, height: 128 } } } },
  },
  {
    page: 10,
    reply: "05 01 FE 01 00 04 01 00 00 20 00 80 5E",
    says: { pipLayouts: { 2: { sub: { x: 4, y: 32, width: 256, height: 128 } } } },
  },
  {
    page: 11,
    reply: "05 01 FE 02 00 05 01 00 00 20 00 80 5C",
    says: { pipLayouts: { 3: { main: { x: 5, y: 32, width: 256, height: 128 } } } },
  },
  {
    page: 12,
    reply: "05 01 FE 02 00 06 01 00 00 20 00 80 5F",
    says: { pipLayouts: { 3: { sub: { x: 6, y: 32, width: 256, height: 128 } } } },
  },
  {
    page: 13,
    reply: "05 01 FE 03 00 07 01 00 00 20 00 80 5F",
    says: { pipLayouts: { 4: { main: { x: 7, y: 32, width: 256, height: 128 } } } },
  },
  {
    page: 14,
    reply: "05 01 FE 03 00 08 01 00 00 20 00 80 50",
    says: { pipLayouts: { 4: { sub: { x: 8, y: 32, width: 256, height: 128 } } } },
  },
  { page: 15, reply: "05 01 FE 00 05 00 02 D0 32 00 00 00 1F", says: { customResolution: "1280x720@50" } },
  {
    page: 16,
    reply: "05 01 FE 10 01 02 03 04 05 06 07 00 EA",
    says: { saturationByInput: { V1: 1, V2: 2, HDMI: 3, DVI: 4, DP: 5, EXT: 6, YPBPR: 7 } },
  },
  { page: 17, reply: "05 01 FE 01 02 03 00 00 00 00 00 00 FA", says: {} },
];

exports.RECORD = { on: "05 01 FE 14 1A 03 0E 12 1E 01 02 0F F9", off: "05 01 FE 15 1A 03 19 0C 2D 01 02 0F C2" };

exports.PROBE_ANSWER = "05 01 FE FE 76 69 65 77 20 72 67 62 5E";

exports.PASSWORD_ANSWERS = {
  right: "05 01 FE 16 12 34 56 12 34 56 00 00 EC",
  wrong: "05 01 FE 16 00 FF 00 FF 00 FF 00 00 13",
};

/** The document's list of signal formats, in its order. */
// prettier-ignore
exports.SIGNALS = [
  false, "PAL", "NTSC", "480i", "480p", "576i",
  "576p", "720p50", "720p60", "1080p24", "1080p30", "1080p50",
  "1080p60", "1080i50", "1080i60", "800x600@60", "800x600@75", "800x600@85",
  "1024x768@60", "1024x768@75", "1024x768@85", "1280x960@60", "1280x960@85", "1280x1024@60",
  "1280x1024@75", "1280x1024@85", "1600x1200@60", "1080p25", "640x350@70", "640x350@85",
  "640x400@56", "640x400@70", "640x400@85", "640x480@60", "640x480@66", "640x480@67",
  "640x480@72", "640x480@75", "640x480@85", "720x350@70", "720x350@85", "720x400@70",
  "720x400@85", "800x600@50", "800x600@56", "800x600@72", "832x624@75", "1024x768@70",
  "1024x768@72", "1152x864@60", "1152x864@70", "1152x864@75", "1152x870@75", "1152x900@66",
  "1152x900@76", "1280x720@60", "1280x720@75", "1280x768@50", "1280x768@60", "1280x768@75",
  "1280x1024@67", "1280x1024@70", "1280x1024@72", "1280x1024@76", "1360x768@60", "1366x768@60",
  "1400x1050@60", "1680x1050@60", "1680x1050@75", "1280x800@60", "1440x900@60", "2048x1152@60",
  "2560x816@60", "2304x1152@60", "1920x1200@60", "1200x1600@60", "1080x1920@60", "1536x1536@60",
];
