const assert = require("../support/assert");
const { rig } = require("../support/rig");

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const title = (value) =>
  require("node:util").inspect(value, { breakLength: Infinity, maxStringLength: 40, maxArrayLength: 4 });

const ACCEPTED = {
  "OVP-H4XL": [
    [{ input: "hdmi 1" }, { input: "HDMI1" }],
    [{ INPUT: "Hdmi-2\r\n" }, { input: "HDMI2" }],
    [{ input: "ＤＶＩ" }, { input: "DVI1" }],
    [{ "input 2": "dvi_2" }, { input2: "EXT" }],
    [{ user_mode: "１６" }, { userMode: 16 }],
    [{ brightness: " 50\r\n" }, { brightness: 50 }],
    [{ brightness: "\ufeff07" }, { brightness: 7 }],
    [{ brightness: "49,6" }, { brightness: 50 }],
    [{ brightness: "50 %" }, { brightness: 50 }],
    [{ brightness: "５０％" }, { brightness: 50 }],
    [{ brightness: "0%" }, { brightness: 1 }],
    [{ brightness: "+5" }, { brightness: 85 }],
    [{ brightness: "−5" }, { brightness: 75 }],
    [{ brightness: "+50" }, { brightness: 100 }],
    [{ brightness: "-10%" }, { brightness: 70 }],
    [{ brightness: Buffer.from("25") }, { brightness: 25 }],
    [{ color: '{"Red": "-10"}' }, { color: { red: 90 } }],
    ...[true, 1, "1", "on", "ON", "true", "toggle"].map((blackout) => [{ blackout }, { blackout: true }]),
    ...[false, 0, "0", "off", "OFF", "false"].map((blackout) => [{ blackout }, { blackout: false }]),
    ['\ufeff {"mute": "on"}\n', { mute: true }],
    [Buffer.from('\ufeff{"mute": true}'), { mute: true }],
    [utf16('{"mute": true}'), { mute: true }],
    [Buffer.from("30\n"), { brightness: 30 }, "wall/set/Brightness"],
    [{ red: 5 }, { color: { red: 5 } }, "wall/color"],
    [{ mute: true }, { mute: true }, "wall/brightness"],
    [{ writeRegisters: { "0x06": "9" } }, { writeRegisters: [{ address: 6, value: 9 }] }],
  ],
  LVP615: [
    [
      { input: "dvi", fade: "0,5" },
      { input: "DVI", fade: 0.5 },
    ],
    [{ resolution: "1920 × 1080 @ 50 Hz" }, { resolution: "1920x1080@50" }],
    [
      { customResolution: { width: 1280, height: "720", refresh: 60 } },
      { resolution: "custom", customResolution: "1280x720@60" },
    ],
    [{ pip: "on" }, { pip: "pip" }],
    [{ pipLayout: "2.0" }, { pipLayout: 2 }],
  ],
  LBM808: [
    [{ input: "dvi" }, { input: "HDMI" }],
    [{ pipPosition: "Bottom Right" }, { pipPosition: "bottom-right" }],
    [{ aspect: "4：3" }, { aspect: "4:3" }],
  ],
};

const REFUSED = {
  "OVP-M2X": [
    [{ brightness: 101 }, /^INVALID: brightness: got 101. Allowed: 1 to 100/],
    [{ brightness: -5 }, /^INVALID: brightness: got -5/],
    [{ brightness: "101%" }, /^INVALID: brightness: got "101%"/],
    ...["", null, true, NaN, [5], "5 0", "1e1", "50px", "1,000"].map((brightness) => [
      { brightness },
      /^INVALID: brightness: got /,
    ]),
    [{ userMode: 1.5 }, /whole number from 1 to 16/],
    [{ userMode: "+1" }, /^INVALID: userMode/],
    [{ input: 2 }, /^INVALID: input: got 2. Allowed: DP1, DP2, HDMI1/],
    [{ input: "HDMI" }, /^INVALID: input: got "HDMI". Allowed: .*HDMI1, HDMI2/],
    [{ input: "constructor" }, /^INVALID: input/],
    [{ input: "VGA", brighness: 5 }, /^INVALID: Unknown key "brighness". Allowed.*brightness/],
    ['{"__proto__": {"mute": true}}', /^INVALID: Unknown key "__proto__"/],
    [{ mute: true, online: true }, /^INVALID: Unknown key "online"/],
    [{ user_mode: 1, userMode: 2 }, /given twice/],
    [
      { input: "VGA", color: { red: 5, purple: 5 } },
      /^INVALID: color: unknown key "purple". Allowed: red, green, blue/,
    ],
    [{ input2: "VGA" }, /^UNSUPPORTED: The OVP-M2X has no command "input2"/],
    [{ freeze: true }, /^UNSUPPORTED/],
    [true, /^UNSUPPORTED/, "wall/freeze"],
    [{ mute: true, transition: 1 }, /transition goes with brightness or volume/],
    ...[undefined, null, "", " ", Buffer.alloc(0)].map((payload) => [payload, /^INVALID: The payload is empty/]),
    [{}, /^INVALID: The message has no command/],
    [1766208000000, /^INVALID: The payload is a timestamp/],
    [1766208000000, /^INVALID: blackout: got a timestamp/, "blackout"],
    ['{"mute": tru}', /not valid JSON/],
    [`{"mute": true${" ".repeat(65536)}}`, /^INVALID.*64 KiB/],
    ["亮".repeat(22000), /^INVALID.*64 KiB/],
    [Buffer.alloc(65537, 32), /^INVALID.*64 KiB/],
  ],
  LVP615: [
    [{ brightness: 0.75 }, /^INVALID: brightness: got 0.75.*Send "75%"/],
    [{ input: "DVI", fade: 2 }, /^INVALID: fade: got 2. Allowed: 0, 0.5, 1, 1.5/],
    [{ fade: 1 }, /fade goes with input or take/],
    [{ fade: 1, brightness: 2 }, /use transition/],
    [{ pip: "pop" }, /Allowed: off, pip/],
    [{ pipInput: "YPBPR" }, /^INVALID: pipInput/],
    [{ input: "YPBPR", take: true }, /cannot be previewed/],
    [{ pip: "off", pipInput: "DVI" }, /Send only one/],
    [{ pipInput: "DVI", textInput: "DP" }, /second channel/],
    [{ crop: { x: 0, y: 0, width: 60000, height: 60000 } }, /^INVALID: crop.*x \+ width up to 4096/],
    [{ crop: { x: 0, y: 4000, width: 8, height: 97 } }, /^INVALID: crop/],
    [{ resolution: "custom", outputWindow: { x: 1, y: 0, width: 4096, height: 8 } }, /^INVALID: outputWindow/],
    [{ take: false }, /^INVALID: take/],
    [{ crop: { x: 0, y: 0, width: 10 } }, /^INVALID: crop.height: got nothing/],
    [{ crop: { x: 0, y: 0, width: "1.000", height: 5 } }, /^INVALID: crop.width/],
    [{ customResolution: "3840x2160@60" }, /dot clock of 532.* between 25.999 and 164.999/],
    [{ customResolution: "320x240@60" }, /dot clock/],
    [{ resolution: "1024x768@60", customResolution: "1280x720@60" }, /only while it is in use/],
    ...[
      "2027-02-29",
      "2014-12-31T23:59",
      "2066-01-01",
      "2026-01-01T24:30",
      "01/02/2026",
      new Date(NaN),
      1766208000000,
    ].map((clock) => [{ clock }, /^INVALID: clock.*2015 to 2065/]),
    [{ newPassword: 12345 }, /six digits/],
    [{ raw: "05 01 29 01 00 00 00 00 00 00 00 00 FF" }, /checksum is wrong/],
    [{ mute: true }, /^UNSUPPORTED/],
  ],
  LBM808: [
    [{ contrast: "0,5" }, /^INVALID: contrast.*Send "50%"/],
    [{ backlight: 0 }, /Allowed: 1 to 100/],
    [{ pipPosition: "top-left" }, /Allowed: bottom-right, 1, 2, 3/],
    [{ pipPosition: -1 }, /^INVALID/],
  ],
};

describe("values as people send them", () => {
  for (const [model, rows] of Object.entries(ACCEPTED)) {
    for (const [payload, set, topic] of rows) {
      it(`${model} takes ${title(payload)} ${topic ?? ""}`, async () => {
        const wall = await rig(model);
        assert.deepEqual((await wall.send(payload, { topic })).set, set);
      });
    }
  }

  for (const [model, rows] of Object.entries(REFUSED)) {
    for (const [payload, text, topic] of rows) {
      it(`${model} refuses ${title(payload)} ${topic ?? ""}`, async () => {
        const wall = await rig(model);
        assert.match((await wall.fail(payload, { topic })).toString(), text);
        assert.deepEqual(wall.writes(), []);
      });
    }
  }
});
