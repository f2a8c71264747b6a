const assert = require("../support/assert");
const { rig } = require("../support/rig");

const [BRIGHTNESS, BLACKOUT] = [0x02000001, 0x02000100];
const GUARDED = { restore: true, holdBlackout: true };

async function wallOf(counts, look, config = GUARDED, model = "MCTRL660") {
  const wall = await rig(model, { before: ({ unit }) => unit.build(counts), ...config });
  const cabinets = wall.unit.ports.flat();
  for (const { flash } of cabinets) flash.set(BRIGHTNESS, 204);
  await wall.send(look);
  await wall.wait(6000);
  return {
    ...wall,
    cabinets,
    /** The different looks on the wall. */
    looks: () => [...new Set(cabinets.map(({ settings }) => `${settings.get(BRIGHTNESS)} ${settings.get(BLACKOUT)}`))],
    async cut(which, ms, meanwhile) {
      for (const cabinet of which) cabinet.isOn = false;
      await wall.wait(ms);
      await meanwhile?.();
      for (const cabinet of which) cabinet.isOn = true;
    },
  };
}

describe("NovaStar cabinets that start again", () => {
  for (const counts of [[1], [3], [12, 12]]) {
    it(`are black again with their level behind it, on a wall of ${counts}`, async () => {
      const wall = await wallOf(counts, { brightness: 40, blackout: true });
      await wall.cut(wall.cabinets, 6000);
      await wall.wait(5000);
      assert.deepEqual(wall.looks(), ["40 255"]);
      assert.has(wall.state(), { brightness: 40, blackout: true });
      assert.equal(wall.warnings.filter((line) => /look is restored/.test(line)).length, 1);
    });
  }

  it("get what was sent while they were off", async () => {
    const wall = await wallOf([3], { brightness: 40 });
    await wall.cut(wall.cabinets, 6000, async () => assert.equal((await wall.send({ brightness: 60 })).status, "sent"));
    await wall.wait(5000);
    assert.deepEqual(wall.looks(), ["60 0"]);
  });

  it("get the look although they start after their sending card", async () => {
    const wall = await wallOf([3], { brightness: 40 });
    wall.simulator.setPower(1, false);
    await wall.cut(wall.cabinets, 8000, async () => {
      wall.simulator.setPower(1, true);
      await wall.wait(8000);
      assert.doesNotMatch(wall.warnings.join(), /restored: [^.]*brightness/);
    });
    await wall.wait(5000);
    assert.deepEqual(wall.looks(), ["40 0"]);
  });

  for (const index of [0, 11, 23]) {
    for (const ms of [0, 6000]) {
      it(`get the look within 5 s, for number ${index + 1} of 24 after ${ms} ms`, async () => {
        const wall = await wallOf([12, 12], { brightness: 40 });
        await wall.cut([wall.cabinets[index]], ms);
        await wall.wait(5000);
        assert.deepEqual([wall.looks(), wall.state().brightness], [["40 0"], 40]);
      });
    }
  }

  it("are black again with a held blackout alone", async () => {
    const wall = await wallOf([3], { brightness: 40, blackout: true }, { holdBlackout: true });
    await wall.cut(wall.cabinets, 6000);
    await wall.wait(5000);
    assert.deepEqual(wall.looks(), ["204 255"]);
  });

  it("are written by a scene that seems to be showing, without restore", async () => {
    const wall = await wallOf([3], { brightness: 40 }, {});
    await wall.cut([wall.cabinets[2]], 6000);
    await wall.scene({ brightness: 40 });
    assert.deepEqual(wall.looks(), ["40 0"]);
  });

  it("cost a VX1000 nothing but their brightness", async () => {
    const wall = await wallOf([3], { preset: 2, input: "DVI1", brightness: 40 }, GUARDED, "VX1000");
    wall.clear();
    await wall.cut([wall.cabinets[2]], 6000);
    await wall.wait(5000);
    assert.deepEqual([wall.looks(), wall.writes().length], [["40 0"], 1]);
  });
});

describe("NovaStar cabinets that stay on", () => {
  it("keep what another controller has set on all of them", async () => {
    const wall = await wallOf([12, 12], { brightness: 40 });
    for (const level of [90, 91, 92, 93]) {
      for (const { settings } of wall.cabinets) settings.set(BRIGHTNESS, level);
      await wall.wait(3170);
      assert.deepEqual([wall.looks(), wall.state().brightness], [[`${level} 0`], level]);
    }
  });

  it("keep levels that were set up to differ", async () => {
    const before = ({ unit }) => unit.ports[1][2].settings.set(BRIGHTNESS, 110);
    const wall = await rig("MCTRL660", { ...GUARDED, before });
    await wall.wait(20000);
    assert.deepEqual(wall.writes(), []);
  });
});
