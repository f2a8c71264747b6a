const assert = require("../support/assert");
const { brightnessOf } = require("../support/recorder");
const { lasting } = require("../support/rig");

describe("a fade that a deploy cuts short", () => {
  for (const model of ["LVP615", "LBM808", "OVP-M2X"]) {
    it(`${model}: ends at its target, even without restore`, async () => {
      const site = await lasting(model);
      await site.wall.send({ brightness: 80 });
      site.wall.post({ brightness: 20, transition: 3 });
      await site.wall.wait(1000);
      await site.deploy();
      await site.wall.wait(2000);
      assert.deepEqual([brightnessOf(site.units.get(1)), site.wall.warnings], [20, []]);
    });
  }

  for (const holdBlackout of [true, false]) {
    it(`ends black with its input and level behind it, with hold ${holdBlackout}`, async () => {
      const site = await lasting("LVP615", { holdBlackout });
      const unit = site.units.get(1);
      await site.wall.send({ brightness: 100 });
      site.wall.post({ blackout: true, transition: 3, ...(!holdBlackout && { input: "DP" }) });
      await site.wall.wait(1000);
      await site.deploy();
      await site.wall.wait(2000);
      assert.has(unit, { brightness: 0, main: holdBlackout ? 4 : 6 });
      await site.wall.send({ blackout: false });
      assert.equal(unit.brightness, 100);
    });
  }
});

describe("a tile that only messages address", () => {
  it("is watched after a deploy, and gets its look after a power cut", async () => {
    const site = await lasting("LVP615", { restore: true, addresses: [1, 2] });
    await site.wall.send({ input: "DP", brightness: 20 }, { address: 2 });
    await site.deploy();
    await site.wall.wait(2000);
    site.wall.simulator.setPower(2, false);
    await site.wall.wait(8000);
    site.wall.simulator.setPower(2, true);
    await site.wall.wait(4000);
    assert.has(site.units.get(2), { main: 6, brightness: 20 });
  });
});

describe("a held blackout on a unit that cannot tell", () => {
  for (const model of ["VX600", "LBM808"]) {
    it(`${model}: stands after a restart, in the state too, with nothing written until the next outage`, async () => {
      const site = await lasting(model, { holdBlackout: true });
      await site.wall.send({ brightness: 40, blackout: true });
      await site.restart();
      await site.wall.wait(3000);
      assert.deepEqual([site.wall.state().blackout, site.wall.writes()], [true, []]);
      site.wall.link.drop();
      await site.wall.wait(3000);
      assert(site.wall.writes().length > 0);
      assert.equal((await site.wall.send({ blackout: "toggle" })).set.blackout, false);
    });
  }
});
