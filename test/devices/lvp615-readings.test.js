const { readLook } = require("../../dist/lib/scenes/scene-list");
const assert = require("../support/assert");
const { rig } = require("../support/rig");

const [V1, VGA1, HDMI, DVI, DP] = [0, 2, 4, 5, 6];
const capture = (wall) => wall.settle(readLook(wall.processor.unit(), wall.sender));
const showing = (memory) => rig("LVP615", { before: ({ unit }) => Object.assign(unit, memory) });

describe("the input codes of an LVP615's status page", () => {
  for (const silent of [undefined, "all"]) {
    for (const [usesAudioCodes, main] of [
      [true, VGA1],
      [true, HDMI],
      [false, DP],
    ]) {
      for (const look of [{ input: "DVI" }, { input: "DVI", take: true }]) {
        const traits = { usesAudioCodes, silent };
        it(`are learned from ${JSON.stringify(look)}, from input ${main} with ${JSON.stringify(traits)}`, async () => {
          const wall = await showing({ traits, main, sub: V1 });
          assert.has(wall.state(), { online: true, input: undefined });
          assert.equal((await wall.scene(look)).status, "confirmed");
          assert.equal(wall.unit.main, DVI);
          wall.unit.press("HDMI");
          assert.equal((await capture(wall)).input, "HDMI");
        });
      }
    }
  }

  it("are learned from a code that only one table has", async () => {
    const wall = await showing({ traits: { usesAudioCodes: true }, main: DP, sub: V1 });
    assert.equal(wall.state().input, "DP");
    wall.unit.press("VGA1");
    assert.equal((await wall.poll()).input, "VGA1");
  });

  it("are not guessed for a capture", async () => {
    const wall = await showing({ traits: { usesAudioCodes: true }, main: HDMI });
    await assert.rejects(capture(wall), /either of two/);
    await wall.send({ input: "HDMI" });
    assert.equal((await capture(wall)).input, "HDMI");
  });
});
