const assert = require("../support/assert");
const { rig } = require("../support/rig");

describe("LBM808", () => {
  it("reports what was acknowledged, without a picture page", async () => {
    const wall = await rig("LBM808");
    await wall.send({ input: "DVI", contrast: 20 });
    assert.deepEqual(await wall.poll(), {
      model: "LBM808",
      online: true,
      readBack: false,
      input: "HDMI",
      pip: "off",
      contrast: 20,
      blackout: false,
    });
  });

  it("counts a refused probe as online", async () => {
    const wall = await rig("LBM808", { before: ({ unit }) => (unit.reads = "refuse") });
    assert.equal((await wall.poll()).online, true);
  });

  it("stops probing a unit that only acknowledges, and says so once", async () => {
    const wall = await rig("LBM808", { before: ({ unit }) => (unit.reads = "ignore") });
    wall.pollEvery(500);
    await wall.send({ brightness: 10 });
    await wall.wait(10000);
    wall.clear();
    await wall.wait(60000);
    assert.deepEqual(wall.requests, []);
    assert.equal((await wall.poll()).online, true);
    assert.equal(wall.warnings.filter((text) => /ignores reads/.test(text)).length, 1);

    wall.simulator.unplugged.add(1);
    assert.equal((await wall.fail({ brightness: 20 })).code, "TIMEOUT");
    assert.equal(wall.state().online, false);
  });

  it("leaves a PIP open that the message does not name", async () => {
    const wall = await rig("LBM808");
    wall.unit.pip = 2;
    const error = await wall.fail({ input: "SDI" });
    assert.match(error.toString(), /^REFUSED.*Add pip: "off"/);
    assert.has(wall.unit, { pip: 2, main: 0x08 });
  });

  it("closes, switches and reopens when the message names the PIP", async () => {
    const wall = await rig("LBM808");
    await wall.send({ pip: "pop" });
    wall.clear();
    await wall.send({ pipInput: "HDMI", input: "SDI" });
    assert.deepEqual(wall.brief(), ["81 00", "80 09", "81 03", "82 08"]);
  });

  it("keeps a POP from the front panel, and reopens a PIP that the panel closed", async () => {
    const wall = await rig("LBM808");
    wall.unit.pip = 3;
    await wall.send({ pipInput: "SDI" });
    assert.has(wall.unit, { pip: 3, sub: 0x09 });
    wall.unit.pip = 0;
    await wall.send({ pipInput: "CVBS" });
    assert.has(wall.unit, { pip: 2, sub: 0x00 });
  });

  it("does not leave a PIP open for an input that is refused", async () => {
    const wall = await rig("LBM808");
    await wall.send({ pip: "off" });
    assert.equal((await wall.fail({ pipInput: "HDMI" })).code, "REFUSED");
    assert.equal(wall.unit.pip, 0);
  });
});
