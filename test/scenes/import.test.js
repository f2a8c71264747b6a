const { Captures } = require("../../dist/lib/scenes/captures");
const assert = require("../support/assert");

describe("importing scenes over the same names", () => {
  it("looks at each name a few times, however many there are", async () => {
    let looks = 0;
    const scenesAt = (brightness) =>
      Array.from({ length: 500 }, (_, index) => ({
        get name() {
          looks++;
          return `Scene ${index}`;
        },
        set: { brightness },
      }));
    const captures = new Captures({ load: async () => undefined, save: async () => undefined }, () => {});
    await captures.put(scenesAt(10));
    looks = 0;
    await captures.put(scenesAt(20).reverse());
    assert(looks <= 5 * 500, `${looks} looks`);
    assert.deepEqual(
      captures.all.map(({ name, set }) => [name, set]),
      scenesAt(20).map(({ name, set }) => [name, set]),
    );
  });
});
