const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { rig } = require("../support/rig");

const inputOf = (model) => (model === "LBM808" ? "SDI" : "EXT");
const isBack = (line) => /^(Address 1: )?Back online/.test(line);

async function start(model, config) {
  const wall = await rig(model, { restore: true, ...config });
  const power = (isOn) => wall.simulator.setPower(1, isOn);
  /** Cuts the power for as long as `meanwhile` takes, and waits three seconds from the unit's first answer. */
  async function powerCut(meanwhile) {
    power(false);
    await wall.wait(8000);
    await meanwhile?.();
    power(true);
    while (!wall.state().online) await wall.wait(10);
    await wall.wait(3000);
  }
  return { ...wall, power, powerCut };
}

describe("restore", () => {
  for (const model of MODELS) {
    const look = { input: inputOf(model), brightness: 30 };

    it(`${model}: brings the look back once, with one line in the log`, async () => {
      const wall = await start(model);
      await wall.scene(look, "Keynote");
      await wall.powerCut();
      assert.has(wall.state(), { ...look, activeScene: "Keynote" });
      assert.equal(brightnessOf(wall.unit), 30);
      wall.clear();
      await wall.wait(30000);
      assert.deepEqual([wall.writes(), wall.warnings.filter(isBack).length], [[], 1]);
    });

    it(`${model}: lays what was missed over it, but no step or toggle`, async () => {
      const wall = await start(model);
      await wall.send({ brightness: 70 });
      await wall.powerCut(async () => {
        assert.match((await wall.fail(look, { kind: "scene", name: "Late" })).toString(), /^TIMEOUT.*look will follow/);
        for (const message of [{ brightness: "+10" }, { blackout: "toggle" }])
          assert.doesNotMatch((await wall.fail(message)).message, /will follow/);
      });
      assert.has(wall.state(), { ...look, blackout: false, activeScene: "Late" });
    });

    it(`${model}: keeps a message that is the first to find the unit gone`, async () => {
      const wall = await start(model);
      await wall.wait(3000);
      wall.power(false);
      await wall.fail(look);
      await wall.powerCut();
      assert.has(wall.state(), look);
    });

    it(`${model}: does not undo a message that finds the unit back`, async () => {
      const wall = await start(model);
      await wall.send(look);
      await wall.powerCut(async () => {
        wall.power(true);
        await wall.send({ brightness: 60 });
      });
      assert.has(wall.state(), { ...look, brightness: 60 });
    });

    it(`${model}: comes back black, and then to the levels from before`, async () => {
      const wall = await start(model);
      await wall.send(look);
      await wall.powerCut(() => wall.fail({ blackout: true }));
      assert.equal(wall.state().blackout, true);
      await wall.send({ blackout: false });
      assert.equal(brightnessOf(wall.unit), 30);
    });

    it(`${model}: is off by default`, async () => {
      const wall = await start(model, { restore: "" });
      await wall.send(look);
      wall.clear();
      await wall.powerCut();
      assert.deepEqual(wall.writes(), []);
    });
  }

  it("takes the front panel's change for the look, and writes nothing to a unit that has kept it", async () => {
    const wall = await start("LVP615");
    await wall.send({ input: "DVI", pipInput: "V1" });
    wall.unit.press("DP");
    await wall.wait(3000);
    wall.clear();
    wall.link.drop();
    await wall.wait(5000);
    assert.deepEqual(wall.writes(), []);
    await wall.powerCut();
    assert.has(wall.unit, { main: 6, mode: "switch" });
  });

  it("joins missed messages into a look that the unit can show, and never replays a TAKE", async () => {
    const wall = await start("LVP615");
    await wall.send({ input: "DVI", pipInput: "VGA1", saturation: 9 });
    await wall.powerCut(async () => {
      for (const message of [{ textInput: "DP" }, { input: "VGA1", take: true }, { take: true }])
        await wall.fail(message);
    });
    assert.has(wall.unit, { main: 2, mode: "text", sub: 6, takes: 0 });
  });

  it("waits for a unit that answers while it is still starting", async () => {
    const wall = await start("LVP615");
    await wall.send({ input: "DVI" });
    await wall.powerCut(() => void (wall.unit.busyUntil = performance.now() + 25000));
    await wall.wait(25000);
    assert.equal(wall.unit.main, 5);
  });

  it("recalls a missed user mode without the settings from before it", async () => {
    const wall = await start("OVP-M2X");
    await wall.send({ input: "USB", brightness: 5, mute: true });
    await wall.powerCut(async () => {
      for (const message of [{ userMode: 2 }, { volume: 9 }]) await wall.fail(message);
    });
    assert.has(await wall.poll(), { userMode: 2, input: "DP2", brightness: 95, mute: false, volume: 9 });
  });
});
