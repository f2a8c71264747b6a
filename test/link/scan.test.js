const { scan } = require("../../dist/lib/commissioning/scan");
const { Processor } = require("../../dist/lib/processor/processor");
const { parseSettings } = require("../../dist/lib/processor/settings");
const assert = require("../support/assert");
const { afterTest } = require("../support/clean-up");
const { device } = require("../support/devices");

describe("finding units", () => {
  async function foundOn(wall) {
    const processor = new Processor(parseSettings(wall.config), { warn() {} });
    afterTest(processor.hold());
    const progress = { address: 0, found: [] };
    await scan(processor, progress, () => progress.address >= 14);
    return progress.found.toSorted((a, b) => a - b);
  }

  it("finds a unit that answers after the scan has moved on", async () => {
    const wall = await device("LVP615", "tcp", [1, 3, 4]);
    wall.fault("late", { ms: 120, when: (body) => body[1] === 3 });
    assert.deepEqual(await foundOn(wall), [1, 3, 4]);
  });

  it("asks again after noise", async () => {
    const wall = await device("LVP615", "tcp", [1, 5]);
    wall.fault("corrupt", { when: (body) => body[1] === 5 });
    assert.deepEqual(await foundOn(wall), [1, 5]);
  });
});
