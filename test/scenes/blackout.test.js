const { readLook } = require("../../dist/lib/scenes/scene-list");
const assert = require("../support/assert");
const { rig } = require("../support/rig");

const levelsOf = (unit) => unit.picture?.slice(0, 2) ?? [unit.brightness];

for (const [model, lit, input] of [
  ["LVP615", { brightness: 80 }, "DVI"],
  ["LBM808", { brightness: 80, contrast: 60 }, "SDI"],
]) {
  describe(`${model} blackout`, () => {
    const [LIT, BLACK] = [Object.values(lit), Object.values(lit).map(() => 0)];
    async function start(config) {
      const wall = await rig(model, config);
      await wall.send(lit);
      wall.clear();
      return wall;
    }

    it("goes black and comes back, however often either is sent", async () => {
      const wall = await start();
      for (const [blackout, isBlack] of [
        [false, false],
        [true, true],
        [true, true],
        [false, false],
        ["toggle", true],
        ["toggle", false],
      ]) {
        assert.equal((await wall.send({ blackout })).set.blackout, isBlack);
        assert.deepEqual([levelsOf(wall.unit), wall.state().blackout], [isBlack ? BLACK : LIT, isBlack]);
      }
    });

    it("covers the other changes in its message", async () => {
      const wall = await start();
      await wall.send({ input, blackout: true });
      await wall.send({ input: "HDMI", blackout: false });
      const isSwitch = wall.brief().map((write) => write.startsWith("80"));
      assert.deepEqual(isSwitch, [...LIT.map(() => false), true, true, ...LIT.map(() => false)]);
    });

    it("fades, and a fade that is turned round ends on the levels from before", async () => {
      const wall = await start();
      assert.has(await wall.send({ blackout: true, transition: 1 }), { status: "confirmed" });
      assert.deepEqual([levelsOf(wall.unit), wall.writes().length > 10], [BLACK, true]);
      for (const blackout of [false, true]) {
        wall.post({ blackout, transition: 2 });
        await wall.wait(900);
      }
      assert.equal((await wall.send({ blackout: false, transition: 1 })).set.blackout, false);
      assert.deepEqual(levelsOf(wall.unit), LIT);
    });

    it("keeps a level in the same message for when it is lifted", async () => {
      const wall = await start();
      await wall.send({ blackout: true, brightness: 30 });
      assert.deepEqual(levelsOf(wall.unit), BLACK);
      await wall.send({ blackout: false });
      assert.deepEqual(levelsOf(wall.unit), LIT.with(0, 30));
    });

    it("comes back to half range from a wall that was found black", async () => {
      const before = ({ unit }) =>
        Object.assign(
          unit,
          model === "LVP615" ? { brightness: 0, brightnessTo100: 0 } : { picture: [0, 0, 1, 0, 0, 1] },
        );
      const wall = await rig(model, { before, picturePage: 1 });
      assert.equal((await wall.poll()).blackout, true);
      await wall.send({ blackout: false });
      assert.deepEqual(levelsOf(wall.unit), model === "LVP615" ? [32] : [50, 50]);
    });

    it("is not captured, and does not overrule an edited state", async () => {
      const wall = await start();
      await wall.send({ blackout: true });
      assert.has(await wall.settle(readLook(wall.processor.unit(), wall.pendingWork)), {
        brightness: 0,
        blackout: undefined,
      });
      await wall.send({ ...wall.state(), brightness: 44 });
      assert.equal(levelsOf(wall.unit)[0], 44);
    });
  });
}
