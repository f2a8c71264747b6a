const assert = require("../support/assert");
const { brightnessOf } = require("../support/recorder");
const { rig } = require("../support/rig");

describe("an adapter that puts a frame's first bytes ahead of every reply", () => {
  const cases = [
    ["LVP615", {}, [0x05, 0x01, 0x00], (unit, level) => (unit.brightness = level)],
    ["LVP615", {}, [0x05, 0x01], (unit, level) => (unit.brightness = level)],
    ["LVP615", {}, [0x00, 0x05, 0x01, 0xfe, 0x07], (unit, level) => (unit.brightness = level)],
    ["LBM808", { picturePage: 1 }, [0x08, 0x01, 0x00], (unit, level) => (unit.picture[0] = level)],
    ["LBM808", { picturePage: 1 }, [0x08, 0x01, 0xc0], (unit, level) => (unit.picture[0] = level)],
  ];
  for (const [model, config, junk, setLevel] of cases)
    for (const arrival of ["whole", "byte by byte"])
      it(`${model}, ${Buffer.from(junk).toString("hex")}, ${arrival}: is read right at every level`, async () => {
        for (let level = 2; level <= 90; level += 2) {
          const before = ({ simulator, unit, fault }) => {
            simulator.junk = junk;
            setLevel(unit, level);
            for (let count = 0; count < 200 && arrival !== "whole"; count++) fault("split", { when: undefined });
          };
          const wall = await rig(model, { ...config, before });
          assert.equal((await wall.poll()).brightness, level);
          assert.has(await wall.send({ brightness: "+10" }), { status: "confirmed" });
          assert.equal(brightnessOf(wall.unit), level + 10);
          await wall.close();
        }
      });
});
