// A check among running flows: what the audience sees when it is cut short, at any moment and by anything.
const assert = require("../support/assert");
const { site, withVerdict } = require("./support");

/** Each with a look that is not the one it starts with. */
const LOOKS = [
  ["LVP615", { input: "DVI", pipInput: "V1", brightness: 60 }],
  ["LVP615", { input: "DP", preview: "VGA2", brightness: 60 }],
  ["LBM808", { input: "SDI", pip: "pip", pipInput: "CVBS", pipPosition: 2, brightness: 60 }, { picturePage: 1 }],
  ["OVP-H4XL", { userMode: 3 }, { prepare: (unit) => unit.store(0b100, 0) }],
  ["MCTRL660", { input: "SDI", brightness: 60 }],
  ["VX1000", { preset: 3, brightness: 60, blackout: false, freeze: false, testPattern: "off" }],
  ["VX4S", { preset: 2, input: "SDI", brightness: 60, blackout: false, freeze: false, testPattern: "off" }],
];

async function showing(model, look, config) {
  const wall = await site(model, { holdBlackout: true, ...config });
  await wall.send(look);
  await wall.wait(4000);
  wall.clear();
  return wall;
}

/** Calls `cut` on a new wall after every third write of a whole check. */
async function atEveryStage(model, look, config, cut) {
  for (let writes = 1; ; writes += 3) {
    const wall = await showing(model, look, config);
    const before = wall.see();
    const check = wall.start();
    const { done } = await check.until(() => wall.writes().length >= writes);
    if (!done) await cut(wall, check, before);
    await wall.close();
    if (done) return assert(writes > 4);
  }
}

const override = (wall, start) =>
  wall.settle(wall.processor.unit().submit({ kind: "override", values: {}, id: "alarm", start }, wall.pendingWork));

describe("a check among running flows", () => {
  for (const [model, look, config] of LOOKS) {
    const title = `${model} with ${Object.keys(look).slice(0, 2)}`;

    it(`${title}: puts the look back whenever it is cancelled`, () =>
      atEveryStage(model, look, config, async (wall, check, before) => {
        check.isCancelled = true;
        await check.until();
        assert.deepEqual(wall.see(), before);
        await wall.wait(8000);
        assert.deepEqual([wall.see(), wall.warnings], [before, []]);
      }));

    it(`${title}: gives way to a held blackout at once, never relights it, and the look is behind it`, () =>
      atEveryStage(model, look, config, async (wall, check, before) => {
        const asked = wall.clock.now;
        await wall.send({ blackout: true });
        assert(wall.clock.now - asked < 500);
        for (let count = 0; count < 200; count++) {
          assert(wall.see().isBlack);
          await wall.wait(25);
        }
        assert(check.run.progress.done);
        await wall.send({ blackout: false });
        await wall.wait(4000);
        assert.deepEqual(wall.see(), before);
      }));

    it(`${title}: gives way to an emergency, and the look comes back after that`, () =>
      atEveryStage(model, look, config, async (wall, check, before) => {
        await override(wall, {
          id: "alarm",
          name: "Fire",
          priority: "emergency",
          returnTo: {},
          scene: { brightness: 90 },
        });
        await wall.wait(5000);
        assert.has(wall.see(), { brightness: 90, isBlack: false, input: before.input });
        assert(check.run.progress.done);
        await override(wall);
        await wall.wait(4000);
        assert.deepEqual(wall.see(), before);
      }));

    it(`${title}: loses no message of a busy flow, and ends on the last`, async () => {
      const wall = await showing(model, look, config);
      const results = [];
      let [ticks, brightness] = [0, 60];
      const each = () =>
        ++ticks % 40 === 0 && results.push(wall.post({ brightness: (brightness = 40 + 2 * (results.length % 9)) }));
      const result = await wall.check({ each });
      await wall.wait(4000);
      assert.deepEqual(
        (await Promise.all(results)).filter((end) => end instanceof Error),
        [],
      );
      assert.deepEqual(
        [wall.see().brightness, result.stopped, withVerdict(result, "differs")],
        [brightness, undefined, {}],
      );
    });

    it(`${title}: keeps to the limit, and the level above it comes back`, async () => {
      const wall = await showing(model, look, config);
      const { brightness } = wall.see();
      await wall.send({ brightnessLimit: 30 });
      const result = await wall.check({ each: () => assert(wall.see().brightness <= 30) });
      assert.deepEqual([wall.see().brightness, withVerdict(result, "differs")], [30, {}]);
      await wall.send({ brightnessLimit: "off" });
      assert.equal(wall.see().brightness, brightness);
    });
  }

  it("makes way for a message while a question is open", async () => {
    const wall = await showing("LVP615", { brightness: 60 });
    const check = wall.start({ answers: { black: "never" } });
    await check.until(({ question }) => question);
    const asked = wall.clock.now;
    await wall.send({ input: "V2" });
    assert(wall.clock.now - asked < 3000);
    await check.until();
    assert.has(wall.see(), { input: "V2", brightness: 60 });
  });

  it("has the look put back when a cable that was pulled during it is back", async () => {
    const wall = await showing("LVP615", { input: "DP", brightness: 60 });
    const before = wall.see();
    const check = wall.start({ answers: { black: "never" } });
    await check.until(({ question }) => question);
    wall.simulator.unplugged.add(1);
    check.isCancelled = true;
    assert.equal((await check.until()).isLookOwed, true);
    wall.simulator.unplugged.clear();
    await wall.wait(8000);
    assert.deepEqual(wall.see(), before);
  });

  it("does not undo a broadcast", async () => {
    const wall = await showing("LVP615", { brightness: 60 }, { holdBlackout: false });
    const check = wall.start({ answers: { black: "never" } });
    await check.until(({ question }) => question);
    await wall.send({ brightness: 20 }, { address: 0 });
    await check.until();
    await wall.wait(4000);
    assert.equal(wall.see().brightness, 20);
  });

  it("does not start during a blackout, an override or a freeze", async () => {
    const wall = await showing("LVP615", { blackout: true });
    assert.throws(() => wall.start(), /blacked out/);
    await wall.send({ blackout: false, freeze: true });
    assert.throws(() => wall.start(), /frozen/);
    await override(wall, { id: "alarm", name: "Bell", priority: "notice", returnTo: {}, scene: { input: "V1" } });
    assert.throws(() => wall.start(), /“Bell”/);
  });
});
