const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { rig } = require("../support/rig");

describe('replies: "none"', () => {
  const start = (model) => rig(model, { replies: "none", before: ({ unit }) => (unit.traits = { silent: "all" }) });

  for (const model of MODELS) {
    it(`${model}: reads nothing, claims nothing, and is online while the link is`, async () => {
      const wall = await start(model);
      wall.pollEvery(500);
      const input = model === "LBM808" ? "SDI" : "EXT";
      assert.has(await wall.send({ input, brightness: 20, transition: 1 }), {
        status: "sent",
        set: { input, brightness: 20 },
      });
      assert.equal((await wall.scene({ brightness: "50%" })).status, "sent");
      await wall.wait(20000);
      assert.deepEqual([brightnessOf(wall.unit), wall.requests, wall.warnings], [50, wall.writes(), []]);
      assert.deepEqual(wall.state(), { model, online: true, readBack: false });
      assert.match((await wall.fail({ brightness: "+2" })).toString(), /^INVALID.*replies are set to "none"/);

      wall.link.pull();
      assert.equal(wall.state().online, false);
      wall.link.isPlugged = true;
      await wall.wait(1500);
      assert.equal(wall.state().online, true);
    });
  }

  it("LVP615: clears the answer bit, and walks to its mode from any other", async () => {
    const wall = await start("LVP615");
    assert.deepEqual((await wall.send({ freeze: true })).frames, [{ sent: "05 01 29 01 00 00 00 00 00 00 00 00 2C" }]);
    for (const [message, expected] of [
      [{ input: "DVI", take: true }, { main: 5 }],
      [{ input: "DVI", take: true }, { main: 5 }],
      [{ pipInput: "V1" }, { mode: "pip", sub: 0 }],
      [
        { input: "DP", pip: "pip" },
        { main: 6, mode: "pip", sub: 0 },
      ],
    ]) {
      await wall.send(message);
      assert.has(wall.unit, expected);
    }
  });

  it("LBM808: opens the PIP that it cannot ask about", async () => {
    const wall = await start("LBM808");
    await wall.send({ pipInput: "SDI" });
    await wall.send({ input: "VGA", pipInput: "CVBS" });
    assert.has(wall.unit, { main: 0x05, pip: 2, sub: 0x00 });
  });
});
