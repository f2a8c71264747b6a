// Random messages to units with several traits at once, on lines that lose, echo and share. Seeded.
const fc = require("fast-check");
const { RUNS, SEED } = require("../support/model-run");
const assert = require("../support/assert");
const { rig } = require("../support/rig");
const { bytes } = require("../support/tools");

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const message = (choices) =>
  fc
    .record(Object.fromEntries(Object.entries(choices).map(([key, values]) => [key, fc.constantFrom(...values)])), {
      requiredKeys: [],
    })
    .chain((all) => fc.subarray(Object.entries(all), { maxLength: Math.min(2, Object.keys(all).length) }))
    .filter((entries) => entries.length > 0)
    .map(Object.fromEntries);
const LEVELS = [10, 20, 30, "+2", "-2"];

const FAMILIES = {
  "OVP-H4XL": {
    traits: {
      silent: maybe("all", [0x0a], [0x15, 0x5d]),
      deadPages: maybe([0x3c], [0x15]),
      leavesModeOnAnyWrite: fc.boolean(),
      slow: maybe({ 0x15: 700 }),
    },
    memory: { reads: fc.constantFrom("answer", "answer", "answer", "refuse", "ignore") },
    messages: message({
      input: ["DP1", "VGA", "HDMI2"],
      brightness: LEVELS,
      blackout: [true, false, "toggle"],
      volume: [5, 9],
      color: [{ red: 7 }, { red: 8 }],
    }),
    theirs: ["A5 A5 A5 00 F1 10 F0 10 77 08 00 00 B0 36 15 01 00 0B 5A"],
    shown: (unit) => ({
      input: unit.inputs[Math.min(unit.registers.get(0x15), 8)],
      brightness: unit.registers.get(0x06),
      blackout: unit.registers.get(0x3c) === 0,
      mute: unit.registers.get(0x5d) === 0,
      volume: unit.registers.get(0x5e),
      color: { red: unit.registers.get(0x0b) },
    }),
  },
  LVP615: {
    traits: {
      silent: maybe("all", [0x01], [0x00, 0x16], [0x09, 0x0c]),
      deadPages: maybe([0x05], [0x10]),
      usesAudioCodes: fc.boolean(),
      busyMs: maybe(40, 150),
      slow: maybe({ 0x00: 700 }),
    },
    memory: {
      takeModeCode: fc.constantFrom(7, 3, 0),
      takeReadyCode: maybe(1),
      main: fc.constantFrom(2, 4, 5),
      sub: fc.constantFrom(0, 7),
      mode: fc.constantFrom("switch", "switch", "take", "pip"),
    },
    messages: fc.oneof(
      message({
        input: ["HDMI", "DVI", "VGA1", "DP"],
        brightness: LEVELS,
        freeze: [true, false, "toggle"],
        pip: ["off"],
      }),
      message({ pipInput: ["V1", "EXT"], input: ["HDMI", "DVI"] }),
      fc.constantFrom({ input: "DVI", take: true }, { input: "DP", take: true }),
    ),
    theirs: ["05 01 FE 00 00 00 00 00 00 00 00 00 FA", "05 01 FE 05 00 00 00 00 00 00 00 00 FF"],
    shown: (unit) => ({
      input: unit.inputs[unit.main],
      brightness: unit.brightness,
      freeze: unit.freeze === 1,
      pip: unit.mode.startsWith("pip") ? "pip" : "off",
      pipInput: unit.mode === "pip" ? unit.inputs[unit.sub] : undefined,
    }),
  },
  LBM808: {
    traits: { silent: maybe("all", [0x01], [0x04]), busyMs: maybe(40, 150), slow: maybe({ 0x00: 700 }) },
    memory: { reads: fc.constantFrom("answer", "answer", "refuse", "ignore") },
    messages: fc.oneof(
      message({ input: ["SDI", "VGA"], brightness: LEVELS, pip: ["off", "pop"] }),
      message({ pipInput: ["CVBS"], input: ["SDI", "HDMI"] }),
    ),
    theirs: ["08 01 FE 00 00 00 00 00 00 00 00 00 F7"],
    shown: (unit) => {
      const nameOf = (code) => ({ 0: "CVBS", 5: "VGA", 8: "HDMI", 9: "SDI" })[code];
      return {
        input: nameOf(unit.main),
        brightness: unit.picture[0],
        pip: ["off", "", "pip", "pop"][unit.pip],
        pipInput: unit.pip ? nameOf(unit.sub) : undefined,
      };
    },
  },
};

const runsOf = ({ traits, memory, messages, theirs }) =>
  fc.record({
    traits: fc.record(traits),
    memory: fc.record(memory),
    echoes: fc.boolean(),
    steps: fc.array(
      fc.record({
        payload: messages,
        kind: fc.constantFrom("command", "scene"),
        wait: fc.constantFrom(0, 0, 100, 4000),
        fault: maybe(undefined, undefined, "loseRequest", "loseReply", "corrupt"),
        otherClient: maybe(undefined, ...theirs),
      }),
      { minLength: 3, maxLength: 10 },
    ),
  });

/** The values of the input and the levels that a message may put on the unit: those asked for, and those it had. */
function checkAsked(payload, before, now) {
  const { brightness, input, pipInput } = payload;
  const stepped = typeof brightness === "string" ? Math.max(0, before.brightness + Number(brightness)) : brightness;
  assert([before.brightness, stepped].includes(now.brightness), `brightness ${now.brightness} was not asked for`);
  assert([before.input, input].includes(now.input), `input ${now.input} was not asked for`);
  // An LBM808 opens its PIP on the input that it had last.
  if (now.pipInput && !("pip" in payload) && !pipInput) assert.equal(now.pipInput, before.pipInput);
}

describe("against a model with traits", function () {
  this.timeout(RUNS * 2000);

  for (const [model, family] of Object.entries(FAMILIES)) {
    it(`${model}: confirmed means shown, and nothing unasked is shown, in ${RUNS} runs from seed ${SEED}`, () =>
      fc.assert(
        fc.asyncProperty(runsOf(family), async ({ traits, memory, echoes, steps }) => {
          const wall = await rig(model, {
            timeout: 500,
            picturePage: 1,
            before({ unit, simulator }) {
              Object.assign(unit, memory, { traits });
              Object.assign(simulator, { echoes, sharesReplies: true });
            },
          });
          const other = wall.simulator.connect(() => {});
          try {
            const handle = wall.unit.handle.bind(wall.unit);
            let seen = [];
            wall.unit.handle = (body) => {
              const answer = handle(body);
              seen.push(family.shown(wall.unit));
              return answer;
            };
            for (const { payload, kind, wait, fault, otherClient } of steps) {
              await wall.wait(wait);
              const before = family.shown(wall.unit);
              seen = [];
              wall.simulator.faults.length = 0;
              if (fault) wall.fault(fault);
              let theirs = otherClient;
              wall.link.intercept = () => void (theirs && other.receive(bytes(theirs)), (theirs = undefined));
              const result = await wall.settle(wall.post(payload, { kind }));
              for (const shown of seen) checkAsked(payload, before, shown);
              if (result.status !== "confirmed") continue;
              const shown = family.shown(wall.unit);
              for (const [key, value] of Object.entries(payload)) {
                if (key === "take") continue;
                const isStep = key === "brightness" && typeof value === "string";
                const expected = value === "toggle" ? !before[key] : isStep ? before[key] + Number(value) : value;
                assert.deepEqual(shown[key], expected, `${key} of ${JSON.stringify(payload)} was confirmed`);
              }
            }
          } finally {
            other.close();
            await wall.close();
          }
        }),
        { seed: SEED, numRuns: RUNS },
      ));
  }
});
