// Each model as the venue test sees it: the same words for its inputs, and its picture read from the simulated unit.
const keyOf = (table, value) => Object.keys(table).find((key) => table[key] === value);

const LVP = { One: 4, Two: 5, Three: 6, Four: 2, Twin: 3, Inset: 7 };
const OVP = { One: 2, Two: 4, Three: 0, Four: 6 };
const MCTRL = { One: 0x05, Two: 0x58, Three: 0x5f, Four: 0x01 };
const LBM = { One: 8, Two: 9, Three: 5, Four: 0 };

const WALLS = {
  LVP615: {
    inputLabels: { HDMI: "One", DVI: "Two", DP: "Three", VGA1: "Four", VGA2: "Twin", EXT: "Inset" },
    step: 2,
    pipInputs: ["Inset", "Twin", "One"],
    read: ({ main, mode, sub, brightness }) => ({
      input: keyOf(LVP, main),
      pip: mode === "pip" ? keyOf(LVP, sub) : undefined,
      brightness,
    }),
    frontPanel(unit, { input, pipInput, brightness, isInTake }) {
      const mode = pipInput ? "pip" : isInTake ? "take" : "switch";
      Object.assign(unit, { main: LVP[input], mode, sub: LVP.Inset, brightness });
      return { input, pip: pipInput && "Inset", brightness, lit: brightness, isBlack: false };
    },
  },
  "OVP-M2X": {
    inputLabels: { HDMI1: "One", DVI1: "Two", DP1: "Three", VGA: "Four" },
    hasOwnBlackout: true,
    lacks: "Four",
    prepare: (unit) => unit.sources.delete(OVP.Four),
    read: ({ registers }) => ({
      input: keyOf(OVP, registers.get(0x15)),
      brightness: registers.get(0x06),
      isBlack: registers.get(0x3c) === 0,
    }),
    frontPanel({ registers }, { input, brightness }) {
      const shown = input === "Four" ? "One" : input;
      registers.set(0x15, OVP[shown]).set(0x06, brightness).set(0x3c, 1);
      return { input: shown, brightness, isBlack: false };
    },
  },
  MCTRL660: {
    inputLabels: { HDMI: "One", DVI: "Two", DP: "Three", SDI: "Four" },
    hasOwnBlackout: true,
    range: [0, 255],
    prepare(unit) {
      unit.build([0, 1]);
      unit.ports[1][0].flash.set(0x02000001, 50);
    },
    read: ({ input, ports: [, [{ settings }]] }) => ({
      input: keyOf(MCTRL, input),
      brightness: settings.get(0x02000001),
      isBlack: settings.get(0x02000100) !== 0,
    }),
    frontPanel(unit, { input, brightness }) {
      unit.input = MCTRL[input];
      unit.ports[1][0].settings.set(0x02000001, brightness).set(0x02000100, 0);
      return { input, brightness, isBlack: false };
    },
  },
  LBM808: {
    inputLabels: { HDMI: "One", SDI: "Two", VGA: "Three", CVBS: "Four" },
    pipInputs: ["Four", "Three", "One"],
    opensOldPip: true,
    hasContrast: true,
    read: ({ main, pip, sub, picture: [brightness, contrast] }) => ({
      input: keyOf(LBM, main),
      pip: pip ? keyOf(LBM, sub) : undefined,
      brightness,
      contrast,
    }),
    /** Only its levels can be read, and only with a picture page. */
    frontPanel({ picture }, { brightness }, { picturePage }) {
      if (!picturePage) return {};
      picture.splice(0, 2, brightness, 44);
      return { brightness, lit: brightness, contrast: 44, isBlack: false };
    },
  },
};

module.exports = { WALLS };
