// Random commands, front-panel changes and faults against the simulator. `npm run test:model` makes a long run of it.
const fc = require("fast-check");
const assert = require("../support/assert");
const { brightnessOf } = require("../support/recorder");
const { rig } = require("../support/rig");

const { RUNS, SEED } = require("../support/model-run");

const EXPIRY = 3000;
const CODES = ["REFUSED", "TIMEOUT", "OFFLINE", "EXPIRED", "INVALID"];
const one = (key, ...values) => fc.constantFrom(...values.map((value) => ({ [key]: value })));

const DEVICES = {
  "OVP-H4XL": {
    commands: fc.oneof(
      one("input", "DP1", "VGA", "USB"),
      one("blackout", true, false, "toggle"),
      one("volume", 10, "+5"),
      one("writeRegisters", { 60: 1 }),
    ),
    levelIn: (body) => (body[12] === 0x06 ? body[13] : undefined),
    truth: (unit) => ({
      input: unit.inputs[Math.min(unit.registers.get(0x15), 8)],
      brightness: unit.registers.get(0x06),
      volume: unit.registers.get(0x5e),
      blackout: unit.registers.get(0x3c) === 0,
    }),
    constants: { input2: "DVI1", mute: false, colorMode: "custom" },
  },
  LVP615: {
    commands: fc.oneof(
      one("input", "HDMI", "DVI", "VGA1"),
      one("preview", "DP", "DVI", "off"),
      one("take", true),
      one("pipInput", "V1"),
      one("pip", "off"),
      one("freeze", "toggle"),
      fc.constantFrom(
        { input: "DVI", take: true },
        { input: "DP", take: true, fade: 0.5 },
        { input: "EXT", pipInput: "V2" },
      ),
    ),
    levelIn: (body) => (body[2] === 0x96 ? body[3] : undefined),
    truth: (unit) => ({
      input: unit.inputs[unit.main],
      brightness: unit.brightness,
      freeze: unit.freeze === 1,
      pipInput: unit.mode === "pip" ? unit.inputs[unit.sub] : undefined,
    }),
    constants: {
      blackLevel: 50,
      brightnessMax: 100,
      extModule: "SDI",
      resolution: "1920x1080@60",
      textKey: { mode: "below", red: 16, green: 16, blue: 16 },
      pipLayout: 1,
    },
  },
  LBM808: {
    commands: fc.oneof(
      one("input", "SDI", "VGA"),
      one("pip", "pip", "off"),
      one("pipInput", "CVBS"),
      one("contrast", 10, "+5"),
    ),
    levelIn: (body) => (body[2] === 0x84 ? body[3] : undefined),
    truth: (unit) => ({ brightness: unit.picture[0], contrast: unit.picture[1] }),
    constants: { backlight: 80, saturation: 50, aspect: "full" },
  },
};

const stepsFor = ({ commands }) =>
  fc.array(
    fc.oneof(
      { weight: 4, arbitrary: fc.record({ command: commands }) },
      { weight: 3, arbitrary: fc.constant({ level: true }) },
      { weight: 4, arbitrary: fc.record({ wait: fc.constantFrom(5, 30, 200, 900, 4000) }) },
      {
        weight: 3,
        arbitrary: fc.record({
          fault: fc.constantFrom("loseRequest", "loseReply", "late", "junk", "split", "double", "corrupt", "truncate"),
          ms: fc.constantFrom(300, 600, 900, 2500),
          onWrite: fc.boolean(),
        }),
      },
      { weight: 1, arbitrary: fc.record({ press: fc.nat(3) }) },
      { weight: 1, arbitrary: fc.record({ link: fc.constantFrom("pull", "plug", "plug", "drop", "freeze") }) },
    ),
    { minLength: 10, maxLength: 48, size: "max" },
  );

/** Plays the steps. Each level message has a value of its own, so that its frames can be told on the wire. */
async function play(wall, steps) {
  const messages = [];
  for (const step of steps) {
    if (step.command || step.level) {
      const payload = step.command ?? { brightness: 2 + 2 * messages.length };
      const message = { payload, postedAt: performance.now(), ends: [] };
      wall.post(payload).then((result) => message.ends.push(result));
      messages.push(message);
    } else if (step.wait) await wall.wait(step.wait);
    else if (step.fault) wall.fault(step.fault, { ms: step.ms, ...(!step.onWrite && { when: undefined }) });
    else if (step.link === "plug") wall.link.isPlugged = true;
    else if (step.link) wall.link[step.link]();
    else wall.unit.press(wall.unit.inputs[step.press]);
  }
  wall.link.isPlugged = true;
  await wall.wait(20000);
  wall.simulator.faults.length = 0;
  await wall.wait(12000);
  return messages;
}

function checkLevels(device, wall, applied, messages) {
  for (const {
    payload: { brightness },
    postedAt,
    ends: [result],
  } of messages) {
    if (brightness === undefined) continue;
    const frames = wall.writes().filter(({ body }) => device.levelIn(body) === brightness);
    assert(
      frames.every(({ at }) => at - postedAt < EXPIRY),
      "a command was sent past its expiry",
    );
    if (result.status === "confirmed") assert(applied.has(brightness), "a command was confirmed by another's reply");
    // A unit that seems to obey in silence refuses by having no effect.
    else if (result.code === "REFUSED") assert(!applied.has(brightness), "refused, but applied");
    else if (result.code !== "TIMEOUT" && result.status !== "sent")
      assert.deepEqual(frames, [], `${result.status ?? result.code}, but sent`);
  }
}

function checkTakes(wall, messages) {
  const results = messages.filter(({ payload }) => payload.take).map(({ ends: [result] }) => result);
  const certain = results.filter((result) => (result.set ?? result.cause?.set)?.take).length;
  const possible = results.filter((result) => /^TAKE.*may have taken effect/.test(result.message ?? "")).length;
  const takes = wall.unit.takes ?? 0;
  assert(
    takes >= certain && takes <= certain + possible,
    `${takes} takes, but ${certain} reported and ${possible} in doubt`,
  );
}

describe("against a model", function () {
  this.timeout(RUNS * 2000);

  for (const [model, device] of Object.entries(DEVICES)) {
    it(`${model}: ${RUNS} runs from seed ${SEED}`, () =>
      fc.assert(
        fc.asyncProperty(stepsFor(device), async (steps) => {
          const wall = await rig(model, { timeout: 500, expiry: EXPIRY, picturePage: 1 });
          try {
            const applied = new Set();
            const handle = wall.unit.handle.bind(wall.unit);
            wall.unit.handle = (body) => {
              const answer = handle(body);
              if (device.levelIn(body) !== undefined) applied.add(brightnessOf(wall.unit));
              return answer;
            };
            const states = [];
            wall.processor.unit().watch(() => states.push(wall.state()));
            wall.pollEvery(500);
            const messages = await play(wall, steps);

            for (const { ends } of messages)
              assert(ends.length === 1 && (ends[0].status || CODES.includes(ends[0].code)), `ended as ${ends}`);
            checkLevels(device, wall, applied, messages);
            checkTakes(wall, messages);
            // Nothing changes these, so any other value is a reply taken for the wrong page.
            for (const [key, value] of Object.entries(device.constants)) {
              for (const state of states) assert.deepEqual(state[key] ?? value, value, key);
            }
            assert.has(wall.state(), { online: true, ...device.truth(wall.unit), ...device.constants });
          } finally {
            await wall.close();
          }
        }),
        { seed: SEED, numRuns: RUNS },
      ));
  }
});
