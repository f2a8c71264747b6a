const assert = require("../support/assert");
const { MODELS, wallWith } = require("./support");

const NODES = { exit: { scene: "Exit", priority: "emergency" }, bright: { scene: "Exit" } };
const brightest = (wall) => Math.max(...wall.seen("brightness").filter((level) => level !== "black"));

for (const model of MODELS) {
  describe(`a brightness limit on the ${model}`, () => {
    async function limited(config) {
      const wall = await wallWith(model, NODES, { opening: { input: "One", brightness: 80 }, ...config });
      const { set, held } = await wall.send({ brightnessLimit: 30 });
      assert.deepEqual([set, held], [{ brightness: 30, brightnessLimit: 30 }, { brightness: 80 }]);
      wall.seen();
      return wall;
    }

    it("holds against scenes, fades, lifts and notices, and gives the level back", async () => {
      const wall = await limited({ holdBlackout: true });
      const { set, held } = await wall.site.wall.scene({ input: "Two", brightness: 90 }, "Day");
      assert.deepEqual([set.brightness, held], [30, { brightness: 90 }]);
      assert.has(wall.state(), { brightness: 30, brightnessLimit: 30, activeScene: "Day" });
      for (const message of [
        { brightness: 10 },
        { brightness: 70, transition: 2 },
        { blackout: true },
        { blackout: false, transition: 1 },
      ])
        await wall.send(message);
      await wall.start("bright");
      await wall.end("bright");
      await wall.wait(3000);
      assert.equal(brightest(wall), 30);
      await wall.send({ brightnessLimit: 60 });
      assert.equal(wall.shown().brightness, 60);
      await wall.send({ brightnessLimit: "off", transition: 1 });
      assert.deepEqual(
        [wall.seen("brightness").length > 3, wall.shown().brightness, wall.state().brightnessLimit],
        [true, 70, undefined],
      );
    });

    it("takes a step down from the level shown, and none up", async () => {
      const wall = await limited();
      assert.deepEqual((await wall.send({ brightness: "+10" })).held, { brightness: 80 });
      assert.deepEqual((await wall.send({ brightness: "-10" })).set, { brightness: 20 });
      await wall.send({ brightnessLimit: "off" });
      assert.equal(wall.shown().brightness, 20);
    });

    it("is ignored by an emergency", async () => {
      const wall = await limited();
      await wall.start("exit");
      await wall.send({ brightnessLimit: 20 });
      await wall.wait(3000);
      assert.equal(wall.shown().brightness, 100);
      await wall.end("exit");
      assert.equal(wall.shown().brightness, 20);
    });

    for (const step of ["powerCut", "restart"]) {
      it(`outlives a ${step} without restore`, async () => {
        const wall = await limited();
        await wall[step]();
        await wall.wait(3000);
        assert.deepEqual([wall.shown().brightness, wall.state().brightnessLimit], [30, 30]);
        await wall.send({ brightnessLimit: "off" });
        if (step === "restart") assert.equal(wall.shown().brightness, 80);
      });
    }

    it("counts although the unit was off when it was sent", async () => {
      const wall = await wallWith(model, NODES);
      wall.site.wall.link.pull();
      assert.match((await wall.site.wall.fail({ brightnessLimit: 20 })).message, /The limit will follow/);
      await wall.powerCut();
      assert.equal(wall.shown().brightness, 20);
    });
  });
}

describe("a brightness limit", () => {
  it("corrects the front panel and a preset at the next reading", async () => {
    const wall = await wallWith("OVP-M2X", NODES);
    await wall.send({ brightnessLimit: "30%" });
    wall.frontPanel({ input: "One", brightness: 74 });
    await wall.wait(2000);
    assert.equal(wall.shown().brightness, 30);
    await wall.send({ userMode: 3 });
    await wall.wait(2000);
    assert.has(wall.shown(), { input: "Three", brightness: 30 });
    await wall.send({ brightnessLimit: "off" });
    assert.equal(wall.shown().brightness, 70);
  });

  it("does not flash the kept level when it rises with a lower one", async () => {
    const wall = await wallWith("LVP615", NODES, { opening: { brightness: 80, brightnessLimit: 30 } });
    await wall.send({ brightnessLimit: "off", brightness: 40 });
    assert.equal(brightest(wall), 40);
  });

  it("holds against address 0, and can be set by it", async () => {
    const wall = await wallWith("LVP615", NODES);
    await wall.site.wall.send({ brightnessLimit: 30 }, { address: 0 });
    await wall.wait(2000);
    wall.seen();
    await wall.site.wall.send({ brightness: 90 }, { address: 0 });
    await wall.wait(2000);
    assert.equal(brightest(wall), 30);
    await wall.send({ brightnessLimit: "off" });
    assert.equal(wall.shown().brightness, 90);
  });

  it("is no step, and no part of a scene", async () => {
    const wall = await wallWith("LVP615", NODES, { scenes: { Night: { brightnessLimit: 20 } } });
    for (const brightnessLimit of ["+10", 101, "on", "toggle"])
      assert.match(
        (await wall.site.wall.fail({ brightnessLimit })).toString(),
        /^INVALID.*a share such as "30%", or "off"/,
      );
    assert.throws(() => wall.list.workFor(wall.site.wall.processor.unit(), "Night"), /cannot be part of a scene/);
  });
});
