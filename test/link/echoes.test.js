const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { rig } = require("../support/rig");

describe("a line that echoes", () => {
  for (const model of MODELS) {
    for (const reads of ["answer", "ignore"]) {
      it(`${model} that ${reads}s reads: the unit's own answer decides`, async () => {
        const wall = await rig(model, {
          before({ simulator, unit }) {
            simulator.echoes = true;
            simulator.unplugged.add(1);
            unit.reads = reads;
          },
        });
        assert.match((await wall.fail({ brightness: 10 })).toString(), /^TIMEOUT.*only an echo/);
        assert.equal((await wall.poll()).online, false);

        wall.simulator.unplugged.clear();
        for (const brightness of [12, 14, 16]) {
          assert.equal((await wall.send({ brightness })).status, "confirmed");
          assert.equal(brightnessOf(wall.unit), brightness);
        }
        assert.equal(
          (await wall.fail(model === "OVP-H4XL" ? { writeRegisters: { 6: 0 } } : { vgaAuto: true })).code,
          "REFUSED",
        );

        wall.simulator.unplugged.add(1);
        assert.equal((await wall.fail({ brightness: 18 })).code, "TIMEOUT");
        wall.simulator.unplugged.clear();
        wall.simulator.echoes = false;
        assert.equal((await wall.send({ brightness: 20 })).status, "confirmed");
      });
    }
  }

  it("is told from an LBM808 whose page happens to equal the request", async () => {
    const wall = await rig("LBM808");
    Object.assign(wall.unit, { main: 0, sub: 0 });
    assert.equal((await wall.poll()).online, true);
    assert.equal((await wall.send({ contrast: 1 })).frames.length, 1);
  });
});
