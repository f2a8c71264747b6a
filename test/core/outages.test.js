const { readLook } = require("../../dist/lib/scenes/scene-list");
const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { rig } = require("../support/rig");

const [HDMI, DVI, DP] = [4, 5, 6];

/** `off` takes the unit away until that has been noticed, and `on` waits until it has had time to settle. */
async function restoring(model, look, config) {
  const wall = await rig(model, { restore: true, ...config });
  for (const message of look) await wall.send(message);
  await wall.wait(1200);
  return {
    ...wall,
    async off(takesLink) {
      wall.simulator.setPower(1, false);
      if (takesLink) wall.link.pull();
      await wall.wait(takesLink ? 100 : 8000);
    },
    on(ms = 4000) {
      wall.simulator.setPower(1, true);
      wall.link.isPlugged = true;
      wall.clear();
      return wall.wait(ms);
    },
  };
}

describe("a unit that is owed its look", () => {
  for (const takesLink of [true, false]) {
    for (const model of MODELS) {
      it(`${model}: steps from that look, with its link ${takesLink ? "down" : "up"}`, async () => {
        const wall = await restoring(model, [{ brightness: 20 }]);
        await wall.off(takesLink);
        const step = wall.post({ brightness: "+10" });
        await wall.wait(3000);
        await wall.on();
        assert.deepEqual([(await step).set, brightnessOf(wall.unit)], [{ brightness: 30 }, 30]);
      });
    }

    it(`OVP: toggles from it, with its link ${takesLink ? "down" : "up"}`, async () => {
      const wall = await restoring("OVP-M2X", [{ brightness: 20 }]);
      await wall.off(takesLink);
      const toggle = wall.post({ blackout: "toggle" });
      await wall.on();
      assert.deepEqual([(await toggle).status, wall.brief()], ["confirmed", ["06 14", "3C 00"]]);
    });
  }

  it("is captured as it will be", async () => {
    const wall = await restoring("LVP615", [{ input: "DP", brightness: 20 }]);
    await wall.off();
    await wall.fail({ brightness: 36 });
    assert.has(await wall.settle(readLook(wall.processor.unit(), wall.pendingWork)), { input: "DP", brightness: 36 });
  });

  for (const [input, pipInput] of [
    ["DP", "DP"],
    ["VGA1", "VGA2"],
  ]) {
    it(`gives up only a PIP of ${pipInput} over ${input}, and goes black first`, async () => {
      const wall = await restoring("LVP615", [{ input, saturationByInput: { DP: 50 } }, { blackout: true }]);
      await wall.off();
      await wall.fail({ pipInput });
      await wall.on();
      assert.deepEqual([wall.brief()[0], wall.unit.inputs[wall.unit.main]], ["96 00", input]);
      assert.has(wall.unit, { brightness: 0, mode: "switch" });
      await wall.send({ blackout: false });
      assert.equal(wall.unit.brightness, 50);
    });
  }

  it("OVP: gives up only an input that it lacks, and says so", async () => {
    const wall = await restoring("OVP-M2X", [{ brightness: 20 }], { before: ({ unit }) => unit.sources.delete(9) });
    await wall.off();
    await wall.fail({ input: "USB", volume: 9 });
    await wall.on();
    assert.has(await wall.poll(), { input: "HDMI1", brightness: 20, volume: 9 });
    assert.match(wall.warnings.at(-1), /Not restored: input \(the unit refused it\)/);
  });

  for (const model of MODELS) {
    it(`${model}: gets it although it refuses writes for its first 50 s`, async () => {
      const input = model === "LBM808" ? "SDI" : "EXT";
      const wall = await restoring(model, [{ input, brightness: 20 }, { blackout: true }]);
      await wall.off();
      wall.unit.traits.refusesWritesUntil = performance.now() + 50000;
      await wall.on(54000);
      assert.has(await wall.poll(), { input, blackout: true });
    });
  }

  it("is given up after a minute of refusals", async () => {
    const wall = await restoring("LVP615", [{ input: "DP" }]);
    await wall.off();
    wall.unit.traits.refusesWritesUntil = Infinity;
    await wall.on(65000);
    assert.match(wall.warnings.at(-1), /could not be restored: REFUSED/);
    wall.clear();
    await wall.wait(10000);
    assert.deepEqual(wall.writes(), []);
  });

  it("gets a share of the range that it turns out to have", async () => {
    const before = ({ unit, simulator }) => ((unit.brightnessTo100 = 0), simulator.setPower(1, false));
    const wall = await restoring("LVP615", [], { before });
    await wall.off();
    await wall.fail({ brightness: "25%" });
    await wall.on();
    assert.equal(wall.unit.brightness, 16);
  });

  it("says so if its input was not known", async () => {
    const wall = await restoring("LVP615", [], { before: ({ unit }) => Object.assign(unit, { main: DVI, sub: 0 }) });
    await wall.off();
    await wall.on();
    assert.match(wall.warnings.at(-1), /Back online\. Not restored: input \(it was not known\)/);
  });

  it("is not frozen on what it happens to show, but stays frozen if it has kept its frame", async () => {
    const wall = await restoring("LVP615", [{ input: "DP", freeze: true }]);
    wall.link.drop();
    await wall.wait(4000);
    assert.equal(wall.unit.freeze, 1);
    await wall.off();
    await wall.on();
    assert.has(wall.unit, { main: DP, freeze: 0 });
    assert.match(wall.warnings.at(-1), /Not restored: freeze/);
  });
});

describe("without restore", () => {
  it("an LBM808 claims nothing after an outage", async () => {
    const wall = await restoring("LBM808", [{ input: "SDI", blackout: true }], { restore: false });
    await wall.off(true);
    await wall.on();
    assert.deepEqual(wall.state(), { model: "LBM808", online: true, readBack: false });
  });

  it("an LVP615 keeps its boot defaults", async () => {
    const wall = await restoring("LVP615", [{ input: "DP" }], { restore: false });
    await wall.off();
    await wall.on();
    assert.deepEqual([wall.unit.main, wall.writes()], [HDMI, []]);
  });
});

describe("a unit that never answers a write, and is still starting", () => {
  for (const model of ["LVP615", "MCTRL660"]) {
    it(`${model}: gets its look once it takes writes`, async () => {
      const before = ({ unit }) => (unit.traits.silent = "all");
      const wall = await restoring(model, [{ input: "DP", brightness: 30 }], { before });
      await wall.off(true);
      wall.unit.traits.refusesWritesUntil = performance.now() + 12000;
      await wall.on(30000);
      assert.has(wall.state(), { input: "DP", brightness: 30 });
    });
  }
});

describe("a step whose link breaks under it", () => {
  for (const afterMs of [10, 30, 45, 60, 80]) {
    it(`is not undone by restoring once it is confirmed, ${afterMs} ms in`, async () => {
      const wall = await restoring("MCTRL300", [{ brightness: 50 }]);
      const step = wall.post({ brightness: "-10" });
      await wall.wait(afterMs);
      wall.link.pull();
      await wall.wait(500);
      wall.link.isPlugged = true;
      const { status } = await wall.settle(step);
      await wall.wait(3000);
      assert.deepEqual([status, wall.state().brightness], ["confirmed", 40]);
    });
  }
});

describe("an LBM808 that has missed the end of its blackout", () => {
  it("gets its contrast before its brightness, so that no grey wall shows", async () => {
    const wall = await restoring("LBM808", [{ brightness: 50, contrast: 50 }, { blackout: true }]);
    wall.link.pull();
    await wall.fail({ brightness: 30 });
    await wall.on();
    assert.deepEqual(wall.brief(), ["85 32", "84 1E"]);
  });
});

describe("a share of 0 that an OVP has missed", () => {
  it("is restored as the bottom of its range", async () => {
    const wall = await restoring("OVP-M2X", [{ brightness: 50 }]);
    await wall.off(true);
    await wall.fail({ brightness: "0%" });
    await wall.on();
    assert.equal(brightnessOf(wall.unit), 1);
  });
});

describe("a unit that may ignore reads, and has not been heard since a deploy", () => {
  it("gets its look before a message that has waited for the link", async () => {
    const memories = new Map();
    const first = await rig("LBM808", { restore: true, memories });
    await first.send({ input: "VGA" });
    first.link.pull();
    await first.wait(100);
    await first.close();

    const wall = await rig("LBM808", { restore: true, memories, before: ({ link }) => (link.isPlugged = false) });
    const level = wall.post({ brightness: 30 });
    wall.link.isPlugged = true;
    await wall.settle(level);
    assert.deepEqual(wall.brief().slice(-2), ["80 05", "84 1E"]);
  });
});

describe("an LBM808 that was black before a restart", () => {
  it("gets its contrast before its brightness when a level lights it", async () => {
    const memories = new Map();
    const first = await rig("LBM808", { memories });
    await first.send({ blackout: true });
    await first.close();
    memories.get(1).values = {};

    const wall = await rig("LBM808", { memories });
    await wall.send({ brightness: 30 });
    assert.deepEqual(wall.brief(), ["85 32", "84 1E"]);
  });
});

describe("a scene with a power cut in the middle of it", () => {
  for (const afterMs of [10, 40, 70, 100]) {
    it(`is whole once the unit is back, ${afterMs} ms in`, async () => {
      const wall = await restoring("OVP-M2X", [{ input: "HDMI1", brightness: 30 }]);
      const scene = wall.post({ input: "DVI1", brightness: 90 }, { kind: "scene" });
      await wall.wait(afterMs);
      await wall.off(true);
      await wall.wait(400);
      await wall.on();
      await wall.settle(scene);
      assert.has(wall.state(), { input: "DVI1", brightness: 90 });
    });
  }
});

describe("a PIP input that an LBM808 has missed, and refuses", () => {
  it("is given up, although no level is known to try the unit with", async () => {
    const wall = await restoring("LBM808", []);
    await wall.off(true);
    await wall.fail({ pipInput: "HDMI" });
    await wall.on(10000);
    assert.match(wall.warnings.at(-1), /Not restored: pipInput \(the unit refused it\)/);
  });
});
