const { readLook } = require("../../dist/lib/scenes/scene-list");
const assert = require("../support/assert");
const { rig } = require("../support/rig");

const [V1, VGA1, HDMI, DVI, DP] = [0, 2, 4, 5, 6];
const capture = (wall) => wall.settle(readLook(wall.processor.unit(), wall.pendingWork));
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

describe("an LVP615 that is found in a TAKE mode which reads as an overlay", () => {
  for (const [mode, codes] of [
    ["take", { takeModeCode: 0x03 }],
    ["takeReady", { takeReadyCode: 0x01 }],
    ["take", { takeModeCode: 0x05 }],
  ]) {
    for (const [message, expected] of [
      [{ input: "DP" }, { main: DP, mode: "switch" }],
      [{ pip: "off", text: false }, { mode: "switch" }],
      [{ preview: "off" }, { mode: "switch" }],
      [{ input: "DP", take: true }, { main: DP }],
      [{ pipInput: "VGA1" }, { mode: "pip", sub: VGA1 }],
    ]) {
      it(`${JSON.stringify(codes)}: does ${JSON.stringify(message)}`, async () => {
        const wall = await showing({ mode, ...codes });
        await wall.scene(message);
        assert.has(wall.unit, expected);
      });
    }

    it(`${JSON.stringify(codes)}: captures no overlay`, async () =>
      assert.has(await capture(await showing({ mode, ...codes })), { pip: "off", text: false }));
  }

  it("still closes a PIP that the front panel opened in its place", async () => {
    const wall = await showing({ takeModeCode: 0x03 });
    await wall.send({ preview: "DVI" });
    wall.unit.mode = "pip";
    await wall.send({ pip: "off" });
    assert.equal(wall.unit.mode, "switch");
  });
});

describe("an LVP615 whose text key is read in the order in which it is written", () => {
  const start = () => showing({ traits: { readsKeyAsWritten: true }, key: { above: 0, red: 1, green: 2, blue: 3 } });

  it("keeps the fields that a message leaves out", async () => {
    const wall = await start();
    await wall.send({ textKey: { red: 9 } });
    await wall.send({ textKey: { green: 8 } });
    assert.deepEqual(wall.unit.key, { above: 0, red: 9, green: 8, blue: 3 });
  });

  it("reads back as it was written", async () => {
    const wall = await start();
    const textKey = { mode: "above", red: 4, green: 5, blue: 6 };
    await wall.scene({ textKey });
    assert.deepEqual((await wall.poll()).textKey, textKey);
  });
});
