const fc = require("fast-check");
const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { rig } = require("../support/rig");

async function levelAfter(model, start, steps, isBurst) {
  const wall = await rig(model);
  await wall.send({ brightness: start });
  if (isBurst) await wall.settle(Promise.all(steps.map((brightness) => wall.post({ brightness }))));
  else for (const brightness of steps) await wall.send({ brightness });
  await wall.close();
  return brightnessOf(wall.unit);
}

describe("steps", () => {
  for (const model of MODELS) {
    it(`${model}: a step and its opposite cancel`, async () => {
      for (const size of ["1", "5", "7%"]) {
        const steps = [`+${size}`, `-${size}`, `-${size}`, `+${size}`];
        assert.deepEqual([await levelAfter(model, 40, steps), await levelAfter(model, 40, steps, true)], [40, 40]);
      }
    });

    it(`${model}: give the same result at any speed`, () => {
      const step = fc.constantFrom("+1", "-1", "+5", "-5", "+60", "-60", "+15%", "-3%", 31, "50%");
      return fc.assert(
        fc.asyncProperty(fc.array(step, { minLength: 3 }), async (steps) =>
          assert.equal(await levelAfter(model, 40, steps, true), await levelAfter(model, 40, steps)),
        ),
        { seed: 615, numRuns: 25 },
      );
    });
  }
});
