const assert = require("../support/assert");
const { rig } = require("../support/rig");

describe("a polled LVP615", () => {
  for (const [config, expected] of [
    [{}, { "05": 20, "06": 20, 10: 20 }],
    [{ holdBlackout: true }, { "05": 60, "06": 6, 10: 6 }],
  ]) {
    it(`is asked for ${JSON.stringify(expected)} in 60 rounds, with ${JSON.stringify(config)}`, async () => {
      const wall = await rig("LVP615", config);
      const unit = wall.processor.unit(1);
      unit.watch(() => {});
      unit.poll({ intervalMs: 1000 });
      await wall.wait(15500);
      wall.clear();
      await wall.wait(60000);
      for (const [page, count] of Object.entries(expected))
        assert.equal(wall.requests.filter(({ hex }) => hex.startsWith(`05 01 FE ${page}`)).length, count, page);
    });
  }
});
