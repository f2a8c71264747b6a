const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { EXCHANGE_MS, rig } = require("../support/rig");

const levels = (wall) => wall.brief().map((write) => parseInt(write.slice(3), 16));

describe("transitions", () => {
  for (const model of MODELS) {
    it(`${model}: ramps in small steps, and ends on time`, async () => {
      const wall = await rig(model);
      await wall.send({ brightness: 10 });
      wall.clear();
      const start = performance.now();
      assert.has(await wall.send({ brightness: 90, transition: 3 }), { status: "confirmed", set: { brightness: 90 } });
      assert(Math.abs(performance.now() - start - 3000) < 200);
      const steps = [10, ...levels(wall)];
      assert(
        steps.slice(1).every((value, index) => value > steps[index] && value - steps[index] <= 4),
        steps.join(),
      );
      assert.equal(brightnessOf(wall.unit), 90);
    });

    it(`${model}: lets other commands pass, and yields to a newer value`, async () => {
      const wall = await rig(model);
      await wall.send({ brightness: 10 });
      const ramp = wall.post({ brightness: 100, transition: 4 });
      await wall.wait(1000);
      const start = performance.now();
      await wall.send({ input: model === "LBM808" ? "SDI" : "EXT" });
      assert(performance.now() - start <= 2 * EXCHANGE_MS);
      assert.equal((await wall.fail({ brightness: 500 })).code, "INVALID");
      await wall.wait(1000);
      assert(brightnessOf(wall.unit) > 50);

      await wall.send({ brightness: 4 });
      await wall.wait(5000);
      assert.equal((await ramp).status, "superseded");
      assert.equal(brightnessOf(wall.unit), 4);
    });
  }

  it("fades the sound out before muting it", async () => {
    const wall = await rig("OVP-M2X");
    await wall.send({ volume: 1, mute: true, transition: 1 });
    assert(wall.writes().length > 10);
    assert.deepEqual(wall.brief().slice(-2), ["5E 01", "5D 00"]);
  });

  it("saves a user mode only when the ramp has ended", async () => {
    const wall = await rig("OVP-M2X");
    await wall.send({ brightness: 5, saveUserMode: 1, transition: 1 });
    assert.equal(wall.unit.userModes.get(0).get(0x06), 5);
  });

  it("ends at a mute or a user mode", async () => {
    const wall = await rig("OVP-M2X");
    const ramp = wall.post({ volume: 100, brightness: 1, transition: 4 });
    await wall.wait(500);
    await wall.send({ mute: true, userMode: 1 });
    assert.equal((await wall.settle(ramp)).status, "superseded");
    assert.has(await wall.poll(), { mute: true, userMode: 1 });
  });

  it("jumps where the present level is not known", async () => {
    const wall = await rig("LBM808");
    await wall.send({ brightness: 90, transition: 3 });
    assert.deepEqual(levels(wall), [90]);
  });

  it("jumps to its end when its node closes, and says how far it had come", async () => {
    const wall = await rig("LVP615");
    const ramp = wall.post({ brightness: 100, transition: 10 });
    await wall.wait(2000);
    wall.pendingWork.close();
    const count = wall.writes().length;
    await wall.wait(2000);
    assert.match((await ramp).toString(), /^CLOSED.*This took effect: \{"brightness":\d+\}/);
    assert.deepEqual(wall.brief().slice(count), ["96 64"]);
  });
});
