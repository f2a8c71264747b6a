// Requests from NovaStar's protocol documents and bitfocus/companion-module-novastar-controller.
// The documents print the cabinets' commands for unit 00. They go to unit FF, which adds FF to the printed checksum.
// Each reply is from the maker's document, or from the log of a real unit that its `source` has published.

const WRITES = [
  ["VX600", { brightness: 128 }, "55 AA 00 00 FE FF 01 FF FF FF 01 00 01 00 00 02 01 00 80 D5 5A"],
  ["MCTRL300", { brightness: 128 }, "55 AA 00 00 FE FF 01 FF FF FF 01 00 01 00 00 02 01 00 80 D5 5A"],
  ["MCTRL500", { input: "HDMI" }, "55 AA 00 32 FE 00 00 00 00 00 01 00 23 00 00 02 01 00 05 B1 56"],
  ["MCTRL300", { blackout: true }, "55 AA 00 80 FE FF 01 FF FF FF 01 00 00 01 00 02 01 00 FF D4 5B"],
  ["MCTRL600", { freeze: true }, "55 AA 00 80 FE FF 01 FF FF FF 01 00 02 01 00 02 01 00 FF D6 5B"],
  ["MCTRL660", { testPattern: "red" }, "55 AA 00 80 FE FF 01 FF FF FF 01 00 01 01 00 02 01 00 02 D8 5A"],
  ["MCTRL660", { testPattern: "off" }, "55 AA 00 80 FE FF 01 FF FF FF 01 00 01 01 00 02 01 00 00 D6 5A"],
  ["MCTRL300", { saveToCabinets: true }, "55 AA 00 15 FE FF 01 FF FF FF 01 00 11 00 00 01 01 00 11 8A 5A"],
  ["VX4S", { input: "HDMI" }, "55 AA 00 00 FE 00 00 00 00 00 01 00 2D 00 20 02 01 00 A0 44 57"],
  ["VX4S", { freeze: true }, "55 AA 00 00 FE 00 00 00 00 00 01 00 50 00 20 02 01 00 01 C8 56"],
  ["VX4S", { pip: true }, "55 AA 00 00 FE FF 00 00 00 00 01 00 30 00 20 02 01 00 01 A7 57"],
  ["VX4S", { preset: 1 }, "55 AA 00 2E FE 00 00 00 00 00 01 00 70 00 20 02 01 00 00 15 57"],
  ["VX600", { blackout: false }, "55 AA 00 00 FE 00 00 00 00 00 01 00 04 00 00 13 02 00 03 00 70 56"],
  ["VX600", { freeze: true }, "55 AA 00 00 FE 00 00 00 00 00 01 00 04 00 00 13 02 00 04 00 71 56"],
  ["VX1000", { blackout: true }, "55 AA 00 00 FE 00 00 00 00 00 01 00 04 00 00 13 02 00 05 00 72 56"],
  ["VX1000", { testPattern: "white" }, "55 AA 00 00 FE 00 00 00 00 00 01 00 04 00 00 13 02 00 06 04 77 56"],
  ["VX1000", { preset: 1 }, "55 AA 00 00 FE 00 00 00 00 00 01 00 00 01 51 13 01 00 00 BA 56"],
  ["VX1000", { input: "HDMI2" }, "55 AA 00 00 FE 00 00 00 00 00 01 00 12 00 02 13 03 00 01 00 00 7F 56"],
];

const READS = [
  "55 AA 00 00 FE 00 00 00 00 00 00 00 02 00 00 00 02 00 57 56",
  "55 AA 00 16 FE 00 00 00 00 00 00 00 17 00 00 02 01 00 83 56",
  "55 AA 00 32 FE 00 00 00 00 00 00 00 4D 00 00 02 01 00 D5 56",
  "55 AA 00 32 FE 00 00 00 00 00 00 00 23 00 00 02 01 00 AB 56",
  "55 AA 00 15 FE 00 01 00 00 00 00 00 00 00 00 00 02 00 6B 56",
  "55 AA 00 14 FE 00 01 01 00 00 00 00 01 00 00 02 05 00 71 56",
  "55 AA 00 80 FE 00 01 01 00 00 00 00 00 01 00 02 01 00 D9 56",
  "55 AA 00 80 FE 00 01 01 00 00 00 00 02 01 00 02 01 00 DB 56",
];

/** `data` is the first five bytes. */
const REPLIES = [
  {
    source: "NovaStar, Nova Control System Protocol V1.9",
    status: 2,
    frame: "AA 55 02 32 00 FE 00 00 00 00 00 00 02 00 00 00 02 00 01 00 8C 56",
  },
  {
    source: "NovaStar, VX4S Command Protocol",
    data: "",
    frame: "AA 55 00 00 FF FE 01 FF FF FF 01 00 01 00 00 02 00 00 54 5A",
  },
  {
    source: "NovaStar, VX4S Command Protocol",
    id: 0x6106,
    frame: "AA 55 00 00 00 FE 00 00 00 00 00 00 02 00 00 00 02 00 06 61 BE 56",
  },
  {
    source: "jwetzell/q-sys-plugin-novastar",
    id: 0x612a,
    frame: "AA 55 00 00 00 FE 00 00 00 00 00 00 02 00 00 00 02 00 2A 61 E2 56",
  },
  {
    source: "kman1898/Novastar-Monitor",
    id: 0x620c,
    frame: "AA 55 00 6C 00 FE 00 00 00 00 00 00 02 00 00 00 02 00 0C 62 31 57",
  },
  {
    source: "bitfocus/companion-module-novastar-controller",
    id: 0x622b,
    frame: "AA 55 00 00 00 FE 00 00 00 00 00 00 02 00 00 00 02 00 2B 62 E4 56",
  },
  {
    source: "bitfocus/companion-module-novastar-controller",
    data: "04 09",
    frame: "AA 55 00 01 00 FE 01 00 00 00 00 00 02 00 00 00 02 00 04 09 66 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    id: 0x0001,
    frame: "AA 55 00 AA 00 FE 00 00 00 00 00 00 02 00 00 00 02 00 01 00 02 57",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    id: 0x0001,
    frame: "AA 55 00 32 00 FE 00 00 00 00 00 00 02 00 00 00 02 00 01 00 8A 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "01",
    frame: "AA 55 00 16 00 FE 00 00 00 00 00 00 17 00 00 02 01 00 01 84 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    cabinet: true,
    frame: "AA 55 00 15 00 FE 01 00 00 00 00 00 00 00 00 00 02 00 21 46 D2 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "",
    frame: "AA 55 00 14 00 FE 01 00 FF FF 01 00 01 00 00 02 00 00 6A 58",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "04 07 08 00",
    frame: "AA 55 00 15 00 FE 00 00 00 00 00 00 04 00 10 04 04 00 04 07 08 00 97 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    status: 1,
    frame: "AA 55 01 15 00 FE 01 00 00 00 00 00 01 00 00 02 05 00 21 46 69 00 34 76 57",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    status: 1,
    frame: "AA 55 01 32 00 FE 02 00 00 00 00 00 02 00 00 00 02 00 21 46 F3 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    status: 1,
    frame: "AA 55 01 15 00 FE 01 00 00 00 00 00 00 00 00 00 02 00 21 46 D3 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    cabinet: true,
    frame: "AA 55 00 15 00 FE 01 01 00 00 00 00 00 00 00 00 02 00 21 46 D3 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "00",
    frame: "AA 55 00 80 00 FE 01 01 00 00 00 00 00 01 00 02 01 00 00 D9 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "CC CC CC CC CC",
    frame: "AA 55 00 14 00 FE 01 01 00 00 00 00 01 00 00 02 05 00 CC CC CC CC CC 6D 5A",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    health: { temperature: 35, voltage: 4.3 },
    frame:
      "AA 55 00 32 00 FE 01 01 00 00 00 00 00 00 00 0A 00 01 80 46 00 AB 2D 00 00 00 00 00 FF 80 1E AD 34 2D 6F 02 00 00 00 00 00 00 00 00 00 00 00 00 00 00 80 01 80 01 80 01 80 01 FF 80 1C AD 70 77 70 02 00 00 00 00 00 00 00 00 00 00 00 00 00 00 80 01 80 01 80 01 80 01 FF 80 22 AD 80 F2 6C 02 00 00 00 00 00 00 00 00 00 00 00 00 00 00 80 01 80 01 80 01 80 01 FF 80 1E AD 04 2F 70 02 00 00 00 00 00 00 00 00 00 00 00 00 00 00 80 01 80 01 80 01 80 01 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 1A 6E",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "00",
    frame: "AA 55 00 80 00 FE 01 01 00 00 00 00 02 01 00 02 01 00 00 DB 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    status: 1,
    frame: "AA 55 01 15 00 FE 01 00 01 00 00 00 00 00 00 00 02 00 FF 80 EC 57",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "BD 80",
    frame: "AA 55 00 5B 00 FE 00 00 00 00 00 00 0F 00 00 02 02 00 BD 80 FE 57",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "00",
    frame: "AA 55 00 5B 00 FE 00 00 00 00 00 00 00 00 00 0A 01 00 00 B9 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "06 01 00 01 01",
    frame:
      "AA 55 00 5B 00 FE 00 00 00 00 00 00 01 00 00 0A 2F 00 06 01 00 01 01 01 02 01 00 03 01 01 3C 00 05 01 01 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 3D 57",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "00",
    frame: "AA 55 00 15 00 FE 00 00 00 00 00 00 00 1E 00 02 01 00 00 89 56",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "04 07 02 90",
    frame: "AA 55 00 32 00 FE 01 01 00 00 00 00 04 00 00 08 04 00 04 07 02 90 34 57",
  },
  {
    source: "clearchannelinternational/Nova-Scripts-main",
    data: "FF 80 24 AD 84",
    frame:
      "AA 55 00 C4 00 FE 01 01 00 00 00 00 0A 00 00 0A 60 00 FF 80 24 AD 84 9F 70 02 00 00 00 00 00 00 00 00 00 00 00 00 00 00 80 01 80 01 80 01 80 01 FF 80 22 AD FC E9 71 02 00 00 00 00 00 00 00 00 00 00 00 00 00 00 80 01 80 01 80 01 80 01 FF 80 28 AD 68 63 6E 02 00 00 00 00 00 00 00 00 00 00 00 00 00 00 80 01 80 01 80 01 80 01 FF 80 26 AD 08 A2 AF 6C",
  },
];

/** An MCTRL300's, from clearchannelinternational/Nova-Scripts-main. It says 2 bytes, and has 15. */
const MALFORMED =
  "AA 55 00 32 00 FE 00 00 00 00 00 00 06 00 10 02 02 00 00 00 00 00 00 00 80 00 80 00 01 01 00 01 00 A2 57";

module.exports = { MALFORMED, READS, REPLIES, WRITES };
