const assert = require("../support/assert");
const { venue } = require("../support/group");
const { lasting } = require("../support/rig");

const DP = 6;

async function mosaic(config) {
  const site = await venue(["LVP615", { addresses: [1, 2, 3], holdBlackout: true, restore: true, ...config }]);
  const [wall] = site.walls;
  return {
    ...site,
    wall,
    toAll: (payload) => wall.send(payload, { address: 0 }),
    async levels() {
      await site.wait(3000);
      return site.units.map(({ brightness }) => brightness);
    },
  };
}

describe("a message to address 0", () => {
  it("finds no blackout that the group has lifted", async () => {
    const site = await mosaic();
    await site.toAll({ blackout: true });
    await site.groupOf().send({ blackout: false });
    await site.toAll({ input: "DP" });
    assert.deepEqual((await site.toAll({ brightness: 40 })).set, { brightness: 40 });
    assert.deepEqual(await site.levels(), [40, 40, 40]);
  });

  for (const restore of [false, true, "always"])
    it(`lifts its held blackout after a restart, with restore ${restore}`, async () => {
      const site = await lasting("LVP615", { holdBlackout: true, restore });
      await site.wall.send({ brightness: 70 });
      await site.wall.send({ blackout: true }, { address: 0 });
      await site.wall.wait(3000);
      await site.restart();
      await site.wall.wait(3000);
      assert.equal(site.unit.brightness, 0);
      await site.wall.send({ blackout: false }, { address: 0 });
      await site.wall.wait(3000);
      assert.equal(site.unit.brightness, 70);
    });

  it("keeps its level behind each unit's blackout", async () => {
    const site = await mosaic();
    await site.toAll({ blackout: true });
    assert.deepEqual((await site.toAll({ brightness: 30 })).held, { brightness: 30 });
    assert.deepEqual(await site.levels(), [0, 0, 0]);
    await site.groupOf().send({ blackout: false });
    assert.deepEqual(await site.levels(), [30, 30, 30]);
  });

  it("does not let polls hold up the fade to black that it waits for", async () => {
    const site = await mosaic();
    for (const address of [1, 2, 3]) site.wall.pollEvery(100, address);
    const fade = site.wall.post({ blackout: "toggle", transition: 0.3 }, { address: 1 });
    const broadcast = site.wall.post({ input: "DP" }, { address: 0 });
    await site.wait(1000);
    assert.deepEqual([site.units[0].brightness, site.units[1].main], [0, DP]);
    await site.settle(Promise.all([fade, broadcast]));
  });

  it("lifts each unit's blackout to its own level", async () => {
    const site = await mosaic();
    for (const address of [1, 2, 3]) await site.wall.send({ brightness: 20 * address }, { address });
    await site.groupOf().send({ blackout: true });
    await site.toAll({ blackout: false });
    assert.deepEqual(await site.levels(), [20, 40, 60]);
  });

  it("does not carry one input's saturation over to the next", async () => {
    const site = await mosaic();
    await site.wall.send({ input: "DVI", saturation: 80 }, { address: 2 });
    site.wall.simulator.setPower(2, false);
    await site.toAll({ input: "DP" });
    await site.wait(8000);
    site.wall.simulator.setPower(2, true);
    await site.wait(3000);
    const { input, saturation } = site.wall.processor.unit(2).snapshot();
    assert.deepEqual([input, saturation], ["DP", 50]);
  });

  it("is part of the look of a tile that is off", async () => {
    const site = await mosaic();
    site.wall.simulator.setPower(2, false);
    await site.wait(8000);
    await site.toAll({ input: "DP", brightness: 40 });
    site.wall.simulator.setPower(2, true);
    assert.deepEqual([await site.levels(), site.units[1].main], [[40, 40, 40], DP]);
  });
});
