// Each model as the venue test sees it: the same words for its inputs, and its picture read from the simulated unit.
// A picture is {input, pip, freeze, brightness, contrast, isBlack}, where `isBlack` is a unit's own switch.
const keyOf = (table, value) => Object.keys(table).find((key) => table[key] === value);

const LVP = { One: 4, Two: 5, Three: 6, Four: 2, Twin: 3, Inset: 7 };
const OVP = { One: 2, Two: 4, Three: 0, Four: 6 };
const MCTRL = { One: 0x05, Two: 0x58, Three: 0x5f, Four: 0x01 };
const VX4S = { One: 0xa0, Two: 0x10, Three: 0x01, Four: 0x02 };
const VX = { One: 0, Two: 1, Three: 2, Four: 3 };
const LBM = { One: 8, Two: 9, Three: 5, Four: 0 };

const CABINET = { brightness: 0x02000001, blackout: 0x02000100, freeze: 0x02000102 };
const cabinetOf = ({ ports }) => ports[1][0].settings;

const NOVASTAR = {
  hasOwnBlackout: true,
  hasFreeze: true,
  range: [0, 255],
  prepare(unit) {
    unit.build([0, 1]);
    unit.ports[1][0].flash.set(CABINET.brightness, 50);
  },
};

const mctrl = (inputLabels) => ({
  ...NOVASTAR,
  inputLabels,
  inputOperation: inputLabels && 0x02000023,
  cabinets: (unit) => unit.ports.flat(),
  read: (unit) => ({
    input: inputLabels && keyOf(MCTRL, unit.input),
    freeze: cabinetOf(unit).get(CABINET.freeze) !== 0,
    brightness: cabinetOf(unit).get(CABINET.brightness),
    isBlack: cabinetOf(unit).get(CABINET.blackout) !== 0,
  }),
  frontPanel(unit, { input, brightness }) {
    if (inputLabels) unit.input = MCTRL[input];
    cabinetOf(unit).set(CABINET.brightness, brightness).set(CABINET.blackout, 0);
  },
});

/** One register holds black and freeze. Nothing that its front panel changes could be read. */
const vx = (inputLabels, codes, { register, black, frozen }) => ({
  ...NOVASTAR,
  inputLabels,
  isPartlyUnread: true,
  blackHidesFreeze: true,
  presets: { command: "preset", 2: { input: "Two" }, 3: { input: "Three" } },
  read: (unit) => ({
    input: keyOf(codes, unit.input),
    freeze: unit.registers.get(register)[0] === frozen,
    brightness: cabinetOf(unit).get(CABINET.brightness),
    isBlack: unit.registers.get(register)[0] === black,
  }),
});
const VX_DISPLAY = { register: 0x13000004, black: 5, frozen: 4 };

const OVP_PRESETS = { 2: { input: "Two", brightness: 30 }, 3: { input: "Three", brightness: 70 } };

const WALLS = {
  LVP615: {
    inputLabels: { HDMI: "One", DVI: "Two", DP: "Three", VGA1: "Four", VGA2: "Twin", EXT: "Inset" },
    inputOperation: 0x00,
    step: 2,
    pipInputs: ["Inset", "Twin", "One"],
    hasFreeze: true,
    hasTake: true,
    /** It is read before it is written, so what its mode forbids writes nothing. */
    tellsItsMode: true,
    read: ({ main, mode, sub, freeze, brightness }) => ({
      input: keyOf(LVP, main),
      pip: mode === "pip" ? (keyOf(LVP, sub) ?? "Other") : undefined,
      freeze: freeze === 1,
      brightness,
    }),
    previewOf: ({ mode, sub }) => (mode === "take" ? keyOf(LVP, sub) : undefined),
    frontPanel(unit, { input, pipInput, brightness, isInTake }) {
      const mode = pipInput ? "pip" : isInTake ? "take" : "switch";
      Object.assign(unit, { main: LVP[input], mode, sub: LVP.Inset, brightness });
    },
  },
  "OVP-M2X": {
    inputLabels: { HDMI1: "One", DVI1: "Two", DP1: "Three", VGA: "Four" },
    inputOperation: 0x15,
    hasOwnBlackout: true,
    range: [1, 100],
    lacks: "Four",
    mayIgnoreReads: true,
    presets: { command: "userMode", ...OVP_PRESETS },
    prepare(unit) {
      unit.sources.delete(OVP[this.lacks]);
      for (const [mode, { input, brightness }] of Object.entries(OVP_PRESETS))
        unit.userModes.set(mode - 1, new Map().set(0x15, OVP[input]).set(0x06, brightness));
    },
    read: ({ registers }) => ({
      input: keyOf(OVP, registers.get(0x15)),
      brightness: registers.get(0x06),
      isBlack: registers.get(0x3c) === 0,
    }),
    frontPanel({ registers }, { input, brightness }) {
      registers.set(0x15, OVP[input === "Four" ? "One" : input]);
      registers.set(0x06, brightness).set(0x3c, 1).set(0x36, 8);
    },
  },
  MCTRL300: mctrl(undefined),
  MCTRL660: mctrl({ HDMI: "One", DVI: "Two", DP: "Three", SDI: "Four" }),
  VX4S: vx({ HDMI: "One", DVI: "Two", VGA1: "Three", VGA2: "Four" }, VX4S, {
    register: 0x02200050,
    black: 2,
    frozen: 1,
  }),
  VX600: vx({ HDMI1: "One", HDMI2: "Two", DVI: "Three", SDI: "Four" }, VX, VX_DISPLAY),
  VX1000: vx({ HDMI1: "One", HDMI2: "Two", DVI1: "Three", DVI2: "Four" }, VX, VX_DISPLAY),
  LBM808: {
    inputLabels: { HDMI: "One", SDI: "Two", VGA: "Three", CVBS: "Four" },
    pipInputs: ["Four", "Three", "One"],
    opensOldPip: true,
    rewritesInput: true,
    mayIgnoreReads: true,
    hasContrast: true,
    isPartlyUnread: true,
    read: ({ main, pip, sub, picture: [brightness, contrast] }) => ({
      input: keyOf(LBM, main),
      pip: pip ? keyOf(LBM, sub) : undefined,
      brightness,
      contrast,
    }),
    /** Only its levels can be read, and only with a picture page. */
    frontPanel({ picture }, { brightness }, { picturePage }) {
      if (picturePage) picture.splice(0, 2, brightness, 44);
    },
  },
};

/** Other units that the documents allow, as the simulator's traits. */
const QUIRKS = {
  silent: { silent: "all" },
  lagging: { statusLagMs: 400 },
  busy: { busyMs: 60 },
};

module.exports = { QUIRKS, WALLS };
