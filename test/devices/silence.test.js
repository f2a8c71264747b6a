const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { rig } = require("../support/rig");

const [V1, HDMI, DVI, DP] = [0, 4, 5, 6];
const withTraits = (model, traits, config) => rig(model, { before: ({ unit }) => (unit.traits = traits), ...config });

/** On the rig's own clock. */
async function duration(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

describe("a unit that obeys in silence", () => {
  for (const model of MODELS) {
    it(`${model}: is read back, not resent to, and costs one timeout only`, async () => {
      const wall = await withTraits(model, { silent: "all" }, { picturePage: 1 });
      assert.has(await wall.send({ brightness: 20 }), { status: "confirmed", set: { brightness: 20 } });
      assert((await duration(() => wall.send({ brightness: 30 }))) < 250);
      assert.deepEqual([wall.writes().length, brightnessOf(wall.unit), wall.warnings], [2, 30, []]);
    });

    it(`${model}: gets a lost write again, and is not believed once it is gone`, async () => {
      const wall = await withTraits(model, { silent: "all" }, { picturePage: 1 });
      await wall.send({ brightness: 20 });
      wall.fault("loseRequest");
      assert.equal((await wall.send({ brightness: 30 })).frames.length, 2);
      assert.equal(brightnessOf(wall.unit), 30);
      wall.simulator.unplugged.add(1);
      assert.equal((await wall.fail({ brightness: 40 })).code, "TIMEOUT");
    });
  }

  it("LVP615: carries on with the message", async () => {
    const wall = await withTraits("LVP615", { silent: "all" });
    assert.equal((await wall.send({ input: "DVI", brightness: 20 })).status, "confirmed");
    assert.deepEqual(wall.brief(), ["80 00", "96 14"]);
    assert.has(wall.unit, { main: DVI, brightness: 20 });
  });

  it("LVP615: opens a PIP with only 01 silent", async () => {
    const wall = await withTraits("LVP615", { silent: [0x01] });
    assert.equal((await wall.send({ pipInput: "V1" })).status, "confirmed");
    assert.has(wall.unit, { mode: "pip", sub: V1 });
  });

  for (const takeModeCode of [0x07, 0x03, 0x00]) {
    it(`LVP615: takes once each time, with ${takeModeCode} as the code of TAKE mode`, async () => {
      const wall = await withTraits("LVP615", { silent: "all" });
      wall.unit.takeModeCode = takeModeCode;
      for (const input of ["DVI", "DP", "DVI"])
        assert.has(await wall.send({ input, take: true }), { status: "confirmed", set: { input, take: true } });
      assert.has(wall.unit, { main: DVI, sub: DP, takes: 3 });
      await wall.send({ input: "HDMI" });
      assert.equal(wall.unit.main, HDMI);
    });
  }

  it("LVP615: says no by having no effect", async () => {
    const wall = await withTraits("LVP615", { silent: "all" });
    await wall.send({ input: "VGA1" });
    assert.match((await wall.fail({ pipInput: "VGA2" })).toString(), /^REFUSED.*group/);
    assert.equal(wall.unit.mode, "switch");
  });

  it("LVP615: reads back each frame of a command that has several", async () => {
    const wall = await withTraits("LVP615", { silent: "all" });
    const box = { x: 8, y: 8, width: 64, height: 64 };
    const { status, frames } = await wall.send({
      pipWindows: { main: box, sub: box },
      saturationByInput: { V1: 1, DP: 2 },
    });
    assert.deepEqual([status, frames.length], ["confirmed", 4]);
  });

  for (const reads of ["answer", "ignore"]) {
    it(`OVP that ${reads}s reads: gets its colour with 0A silent`, async () => {
      const wall = await rig("OVP-M2X", {
        before: ({ unit }) => Object.assign(unit, { reads, traits: { silent: [0x0a] } }),
      });
      assert.equal((await wall.send({ color: { red: 50 } })).status, "confirmed");
      assert.equal(wall.unit.registers.get(0x0b), 50);
      await wall.wait(10000);
      assert((await duration(() => wall.send({ color: { red: 60 } }))) < 250);
    });
  }

  it("LBM808: what cannot be read back is only sent, and is not claimed", async () => {
    const wall = await withTraits("LBM808", { silent: "all" });
    assert.equal((await wall.send({ input: "SDI", pipInput: "CVBS" })).status, "sent");
    assert.has(wall.unit, { main: 0x09, pip: 2, sub: 0x00 });
    assert.has(wall.state(), { online: true, input: undefined, pipInput: undefined });
  });
});

describe("a slow or busy unit", () => {
  it("changes resolution once, however long that takes", async () => {
    const wall = await withTraits("LVP615", { slow: { 0x0d: 2500 } });
    await wall.send({ customResolution: "1280x720@60" });
    assert.deepEqual([wall.brief(), wall.unit.custom, wall.warnings], [["8D 10", "8F 00"], [1280, 720, 60], []]);
  });

  it("is not sent any other slow write twice", async () => {
    const wall = await withTraits("LVP615", { slow: { 0x29: 2500 } });
    assert.equal((await wall.send({ freeze: true })).status, "confirmed");
    assert.equal(wall.writes().length, 1);
  });

  for (const model of ["LVP615", "LBM808"]) {
    for (const busyMs of [40, 200]) {
      it(`${model}: busy for ${busyMs} ms after each write has not refused`, async () => {
        const wall = await withTraits(model, { busyMs });
        const input = model === "LBM808" ? "SDI" : "DVI";
        assert.equal((await wall.send({ input, pipInput: "HDMI", brightness: 20 })).status, "confirmed");
        assert.equal(brightnessOf(wall.unit), 20);
      });
    }
  }
});

describe("a status page that never answers", () => {
  for (const [model, page, lost, kept] of [
    ["LVP615", 0x05, "blackLevel", "input"],
    ["LVP615", 0x00, "freeze", "blackLevel"],
    ["LVP615", 0x10, "saturationByInput", "textKey"],
    ["OVP-M2X", 0x06, "brightness", "volume"],
    ["OVP-M2X", 0x15, "input", "volume"],
  ]) {
    it(`${model}, page ${page}: costs only its own keys`, async () => {
      const wall = await withTraits(model, { deadPages: [page] });
      wall.pollEvery(1000);
      await wall.wait(15000);
      assert.deepEqual([wall.state().online, lost in wall.state(), kept in wall.state()], [true, false, true]);
      const took = await duration(() => wall.scene({ input: "EXT", brightness: 20 }));
      assert(took < 1000, `${took} ms`);
      assert.equal(brightnessOf(wall.unit), 20);
    });

    it(`${model}, page ${page}: does not stop the first scene`, async () => {
      const wall = await withTraits(model, { deadPages: [page] });
      assert.equal((await wall.scene({ input: "EXT", brightness: 20 })).status, "confirmed");
    });
  }

  it("leaves no range for a share to be guessed from", async () => {
    const wall = await withTraits("LVP615", { deadPages: [0x05] });
    assert.match((await wall.fail({ brightness: "50%" })).toString(), /^INVALID.*does not tell its range/);
  });
});
