const assert = require("../support/assert");
const { rig } = require("../support/rig");

describe("an LVP615 chain", () => {
  const chain = () => rig("LVP615", { addresses: [1, 2, 5] });
  const mains = (wall) => [...wall.simulator.units.values()].map((unit) => unit.main);

  it("keeps a state for each address", async () => {
    const wall = await chain();
    await wall.send({ input: "DVI" }, { address: 2 });
    await wall.send({ input: "DP" }, { address: 5 });
    assert.deepEqual(
      [1, 2, 5].map((address) => wall.state(address).input),
      ["HDMI", "DVI", "DP"],
    );
  });

  it("broadcasts without bit 7, and then reads each unit", async () => {
    const wall = await chain();
    wall.pollEvery(60000, 2);
    await wall.wait(1000);
    assert.deepEqual(await wall.send({ brightness: 20 }, { address: 0 }), {
      status: "sent",
      set: { brightness: 20 },
      frames: [{ sent: "05 00 16 14 00 00 00 00 00 00 00 00 07" }],
    });
    await wall.wait(1000);
    assert.equal(wall.state(2).brightness, 20);
  });

  it("leaves no old value in the state of a unit that nobody polls", async () => {
    const wall = await chain();
    await wall.poll();
    await wall.send({ blackLevel: 7 }, { address: 0 });
    assert.equal(wall.state().blackLevel, undefined);
  });

  it("brings every unit to a broadcast input, whatever it was showing", async () => {
    const wall = await chain();
    await wall.send({ input: "DVI", take: true }, { address: 2 });
    await wall.send({ preview: "V1" }, { address: 5 });
    await wall.send({ input: "DVI", take: true }, { address: 0 });
    assert.deepEqual(mains(wall), [5, 5, 5]);
    await wall.send({ input: "DP" }, { address: 0 });
    assert.deepEqual(mains(wall), [6, 6, 6]);
  });

  it("refuses to broadcast what needs an answer", async () => {
    const wall = await chain();
    for (const message of [
      { ping: true },
      { read: 0 },
      { raw: "FE 00" },
      { brightness: "+5" },
      { freeze: "toggle" },
      { audio: { ad1: "DP" } },
      { brightness: 2, transition: 1 },
    ]) {
      assert.match((await wall.fail(message, { address: 0 })).toString(), /^INVALID.*needs an answer/);
    }
    assert.deepEqual(wall.requests, []);
  });

  it("keeps a broadcast in its place among the commands", async () => {
    const wall = await chain();
    const messages = [
      [2, 2],
      [4, 2],
      [6, 0],
      [8, 2],
    ].map(([blackLevel, address]) => wall.post({ blackLevel }, { address }));
    await wall.settle(Promise.all(messages));
    assert.deepEqual(wall.brief(), ["AD 02", "AD 04", "2D 06", "AD 08"]);
  });

  it("does not let dead units starve the live ones", async () => {
    const wall = await chain();
    for (const address of [1, 7, 8, 9]) wall.pollEvery(500, address);
    await wall.wait(5000);
    const toDead = Array.from({ length: 300 }, (_, index) => wall.post({ freeze: index % 2 === 0 }, { address: 7 }));
    wall.clear();
    for (let count = 0; count < 10; count++) {
      const start = performance.now();
      await wall.send({ freeze: true });
      assert(performance.now() - start <= 300);
      await wall.wait(500);
    }
    assert(wall.requests.filter(({ hex }) => hex.startsWith("05 01 FE 00")).length >= 10);
    assert((await wall.settle(Promise.all(toDead))).every((result) => result instanceof Error));
    assert.equal(wall.link.opens, 1);

    wall.simulator.addUnit(8);
    await wall.wait(3000);
    assert.equal(wall.state(8).online, true);
  });
});
