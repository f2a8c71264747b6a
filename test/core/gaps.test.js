// A difference is a person's only if we were watching.
const assert = require("../support/assert");
const { brightnessOf } = require("../support/recorder");
const { rig } = require("../support/rig");

const GUARDED = { restore: true, holdBlackout: true };
const [DVI, DP] = [5, 6];
const TILES = [1, 2, 3, 4];

async function tiles(config) {
  const wall = await rig("LVP615", { ...GUARDED, addresses: TILES, ...config });
  for (const address of TILES) await wall.send({ input: "DP", brightness: 20 }, { address });
  await wall.wait(3000);
  return { ...wall, shown: () => [...wall.simulator.units.values()].map(({ main, brightness }) => [main, brightness]) };
}

describe("tiles on one line", () => {
  for (const ms of [900, 1500, 2000, 3000, 5000, 20000]) {
    it(`all get their look after ${ms} ms without power, with the adapter up`, async () => {
      const wall = await tiles();
      for (const address of TILES) wall.simulator.setPower(address, false);
      await wall.wait(ms);
      for (const address of TILES) wall.simulator.setPower(address, true);
      await wall.wait(8000);
      assert.deepEqual(wall.shown(), Array(4).fill([DP, 20]));
    });
  }

  for (const ms of [0, 400, 800, 1200, 2000, 3000, 10000]) {
    it(`keep a change on the front panel ${ms} ms after another tile has died`, async () => {
      const wall = await tiles();
      wall.simulator.setPower(4, false);
      await wall.wait(ms);
      wall.unit.press("DVI");
      await wall.wait(10000);
      assert.deepEqual([wall.unit.main, wall.state().input], [DVI, "DVI"]);
    });
  }
});

describe("a power cut that costs one reply", () => {
  for (const model of ["LVP615", "OVP-M2X", "LBM808", "MCTRL660"]) {
    it(`${model}: is no change on the front panel`, async () => {
      const wall = await rig(model, { ...GUARDED, picturePage: 1 });
      await wall.send({ brightness: 20, blackout: true });
      await wall.wait(5000);
      wall.clear();
      wall.simulator.setPower(1, false);
      while (wall.requests.length === 0) await wall.wait(10);
      wall.simulator.setPower(1, true);
      await wall.wait(6000);
      assert.has(wall.state(), { brightness: 20, blackout: true });
      assert.match(wall.warnings.at(-1), /look is restored/);
    });
  }
});

describe("a NovaStar's power cut that costs one reply", () => {
  it("is no change on the front panel, whichever cabinet was being asked", async () => {
    const wall = await rig("MCTRL660", GUARDED);
    await wall.send({ brightness: 20, blackout: true });
    for (let round = 0; round < 40; round++) {
      await wall.wait(8000 + 70 * round);
      assert.has(wall.state(), { brightness: 20, blackout: true }, `round ${round}`);
      wall.clear();
      wall.simulator.setPower(1, false);
      while (wall.requests.length === 0) await wall.wait(10);
      wall.simulator.setPower(1, true);
    }
  });
});

describe("a lost reply", () => {
  it("writes nothing, and a later change on the front panel stands", async () => {
    const wall = await rig("LVP615", GUARDED);
    await wall.send({ input: "DP", brightness: 20 });
    await wall.wait(3000);
    wall.clear();
    wall.fault("loseReply", { when: () => true });
    await wall.wait(3000);
    wall.unit.brightness = 74;
    await wall.wait(3000);
    assert.deepEqual([wall.writes(), brightnessOf(wall.unit), wall.warnings], [[], 74, []]);
  });
});

describe("the log", () => {
  it("does not call restored what a VX only says it has received", async () => {
    const wall = await rig("VX600", GUARDED);
    await wall.send({ input: "DVI", brightness: 20 });
    wall.link.drop();
    await wall.wait(4000);
    assert.equal(wall.warnings.at(-1), "Back online. Sent again, but not seen to take: input, brightness.");
  });
});
