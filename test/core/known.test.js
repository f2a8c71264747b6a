const { readLook } = require("../../dist/lib/scenes/scene-list");
const assert = require("../support/assert");
const { venue } = require("../support/group");
const { rig } = require("../support/rig");

const [V1, DVI, DP] = [0, 5, 6];
const capture = (wall) => wall.settle(readLook(wall.processor.unit(), wall.pendingWork));
const showing = (memory, model = "LVP615") => rig(model, { before: ({ unit }) => Object.assign(unit, memory) });
const isPage = (page) => (body) => body[2] === 0xfe && body[3] === page;

describe("junk that makes a shifted frame with a right checksum", () => {
  for (const times of [1, 2]) {
    it(`is not stepped from, ${times} times in a row`, async () => {
      const wall = await showing({ brightness: 74, brightnessTo100: 1 });
      await wall.poll();
      for (let count = 0; count < times; count++) wall.fault("junk", { when: isPage(5), bytes: [5, 1, 0] });
      const ending = await wall.settle(wall.post({ brightness: "+10" }));
      assert.deepEqual([ending.set, wall.unit.brightness], [{ brightness: 84 }, 84]);
    });
  }
});

describe("a capture", () => {
  it("is an error while the unit refuses its pages, and whole afterwards", async () => {
    const before = ({ unit }) => (unit.traits.refusesReadsUntil = performance.now() + 5000);
    const wall = await rig("LVP615", { before });
    wall.pollEvery(500);
    await wall.wait(3000);
    await assert.rejects(capture(wall), /does not tell its .*input.* just now/);
    await wall.wait(14000);
    assert.has(wall.state(), { input: "HDMI", brightness: 50 });
    assert.has(await capture(wall), { input: "HDMI", brightness: 50, saturation: 50 });
  });

  it("is whole although a page's first reply is lost", async () => {
    const wall = await rig("OVP-M2X");
    wall.fault("loseReply", { when: (body) => body[10] === 0x36 && body[11] === 0x06 });
    assert.equal((await capture(wall)).brightness, 80);
  });

  it("names what the unit never tells", async () => {
    const wall = await showing({ traits: { deadPages: [0x10] } });
    const { data, unknown } = await wall.settle(
      wall.processor.unit().submit({ kind: "capture", values: {} }, wall.pendingWork),
    );
    assert.deepEqual([data.brightness, unknown], [50, ["saturation"]]);
  });
});

describe("a status that trails its acknowledgement", () => {
  for (const statusLagMs of [200, 700]) {
    it(`by ${statusLagMs} ms teaches no wrong table of inputs`, async () => {
      const wall = await showing({ main: DVI, sub: V1, traits: { statusLagMs } });
      await wall.send({ input: "VGA1" });
      await wall.wait(2000);
      wall.unit.press("DP");
      assert.equal((await wall.poll()).input, "DP");
    });

    it(`by ${statusLagMs} ms fails no scene, and skips no switch back`, async () => {
      const wall = await showing({ traits: { statusLagMs } });
      assert.equal((await wall.scene({ input: "DP" })).status, "confirmed");
      await wall.send({ input: "DVI" });
      await wall.scene({ input: "DP", brightness: "+2" });
      assert.deepEqual([wall.unit.main, wall.state().input], [DP, "DP"]);
    });
  }
});

describe("a unit that nobody polls", () => {
  it("does not keep a level in its state that the front panel has changed", async () => {
    const wall = await rig("OVP-M2X");
    await wall.send({ brightness: 20 });
    wall.unit.registers.set(0x06, 70);
    await wall.wait(6000);
    assert.equal(wall.state().brightness, 70);
  });
});

describe("a status that trails its acknowledgement", () => {
  for (const skipped of [1, 2, 3, 4, 5, 6]) {
    it(`is not believed although its reading takes long, with request ${skipped} lost`, async () => {
      const site = await venue(["LVP615", { before: ({ unit }) => (unit.traits.statusLagMs = 400) }]);
      const [wall] = site.walls;
      await wall.send({ input: "HDMI" });
      await wall.wait(100);
      const { post } = site.groupOf(site.members, false, [{ name: "Cue", set: { input: "DP", freeze: true } }]);
      let count = 0;
      wall.fault("loseRequest", { when: () => count++ >= skipped });
      const { status, message } = await wall.settle(post({ scene: "Cue" }));
      assert.equal(status, "confirmed", message);
    });
  }
});
