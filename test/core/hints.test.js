const assert = require("../support/assert");
const { lasting } = require("../support/rig");

const ALL_PAGES = Array.from({ length: 256 }, (_, page) => page);
const ignoresReads = ({ unit }) => (unit.traits.deadPages = ALL_PAGES);
const [SDI, DVI] = [9, 5];

describe("an LBM808 that ignores reads", () => {
  async function start(config) {
    const site = await lasting("LBM808", { before: ignoresReads, ...config });
    await site.wall.send({ input: "SDI", brightness: 20 });
    await site.wall.wait(12000);
    return site;
  }

  for (const step of ["deploy", "restart"]) {
    it(`is online after a ${step}, with nothing written`, async () => {
      const site = await start({ restore: true });
      await site[step]();
      await site.wall.wait(700000);
      assert.deepEqual([site.wall.state().online, site.wall.writes(), site.wall.warnings], [true, [], []]);
    });
  }

  it("gets its look however late it starts after a power cut", async () => {
    const site = await start({ restore: "always" });
    await site.restart(({ simulator }) => simulator.setPower(1, false));
    await site.wall.wait(90000);
    assert.equal(site.wall.state().online, false);
    site.wall.simulator.setPower(1, true);
    await site.wall.wait(4000);
    assert.deepEqual([site.unit.main, site.unit.picture[0], site.wall.state().online], [SDI, 20, true]);
  });

  it("is read again once it has been replaced by one that answers", async () => {
    const site = await start({ picturePage: 1 });
    await site.restart();
    site.unit.traits.deadPages = undefined;
    site.wall.pollEvery(1000);
    await site.wall.wait(305000);
    assert.has(site.wall.state(), { readBack: true, brightness: 20 });
  });
});

describe("an LVP615's input codes", () => {
  async function onDvi() {
    const site = await lasting("LVP615");
    await site.wall.send({ input: "DVI" });
    site.unit.sub = 0;
    await site.restart();
    return site;
  }

  it("are known after a restart", async () => {
    const { wall } = await onDvi();
    assert.equal((await wall.poll()).input, "DVI");
    assert.equal(
      (await wall.settle(wall.processor.unit().submit({ kind: "capture", values: {} }, wall.pendingWork))).data.input,
      "DVI",
    );
  });

  it("are corrected by the first switch of a unit with the other table", async () => {
    const { wall, unit } = await onDvi();
    unit.traits.usesAudioCodes = true;
    for (const input of ["HDMI", "DVI"]) await wall.scene({ input });
    assert.deepEqual([unit.main, (await wall.poll()).input], [DVI, "DVI"]);
  });

  it("can be forgotten", async () => {
    const { wall } = await onDvi();
    wall.processor.unit().forgetLearnt();
    assert.equal((await wall.poll()).input, undefined);
  });
});
