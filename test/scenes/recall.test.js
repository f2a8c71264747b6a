const { readLook } = require("../../dist/lib/scenes/scene-list");
const assert = require("../support/assert");
const { rig } = require("../support/rig");

const LOOKS = {
  plain: { input: "DVI", pip: "off", text: false, brightness: 30 },
  pip: { input: "DP", pipInput: "HDMI", pipLayout: 2 },
  text: { input: "HDMI", textInput: "V1", saturation: 20 },
  preview: { input: "EXT", preview: "DVI", pip: "off", text: false },
};

describe("recalling a scene", () => {
  for (const mode of ["switch", "pipReady", "pip", "textReady", "text", "takeReady", "take"]) {
    for (const [name, look] of Object.entries(LOOKS)) {
      it(`LVP615: ${name} from ${mode}, and then nothing`, async () => {
        const wall = await rig("LVP615");
        wall.unit.mode = mode;
        await wall.scene(look);
        assert.has(await wall.poll(), look);
        wall.clear();
        assert.deepEqual(await wall.scene(look), { status: "confirmed", set: {}, changed: [], frames: [] });
        assert.deepEqual(wall.writes(), []);
      });
    }
  }

  it("writes only what differs from the unit, front panel included", async () => {
    const wall = await rig("LVP615");
    const look = { input: "DVI", pipInput: "V1", brightness: 50, freeze: false };
    await wall.scene(look);
    wall.unit.main = 6;
    wall.clear();
    assert.deepEqual((await wall.scene(look)).changed, ["input"]);
    assert.deepEqual(wall.brief(), ["81 00", "80 00", "81 01", "82 00"]);
  });

  for (const [model, look] of [
    ["LVP615", { input: "DVI", pip: "off", text: false, brightness: 30, saturation: 50, freeze: false }],
    ["OVP-H4XL", { input: "VGA", brightness: 30, blackout: false }],
    ["OVP-H4XL", { userMode: 2, brightness: 30 }],
    ["LBM808", { input: "SDI", pip: "off", brightness: 30 }],
  ]) {
    it(`${model}: ${JSON.stringify(look)} changes the picture with its first frame, and is read afterwards`, async () => {
      const wall = await rig(model, { picturePage: 1 });
      await wall.send({ input: model === "OVP-H4XL" ? "DP1" : "HDMI" });
      await wall.poll();
      wall.clear();
      await wall.scene(look);
      assert.deepEqual(
        [wall.requests[0].isWrite, wall.writes().length, wall.requests.at(-1).isWrite],
        [true, 2, false],
      );
      assert.match(wall.brief()[0], /^(80|15|36)/);
    });
  }

  it("puts right what it skipped on a state that was out of date", async () => {
    const wall = await rig("LVP615");
    await wall.poll();
    Object.assign(wall.unit, { brightness: 10, mode: "pip" });
    const { changed } = await wall.scene({ input: "DVI", pip: "off", brightness: 50 });
    assert.has(wall.unit, { main: 5, mode: "switch", brightness: 50 });
    assert.deepEqual(changed.sort(), ["brightness", "input", "pip"]);
  });

  it("names what was acknowledged but did not take", async () => {
    const wall = await rig("LVP615");
    wall.link.intercept = (request) => (request[2] === 0x96 ? request : undefined);
    const error = await wall.fail({ input: "DVI", brightness: 10 }, { kind: "scene" });
    assert.equal(error.code, "REFUSED");
    assert.has(error.cause, { set: { input: "DVI" }, failed: { brightness: { wanted: 10, found: 50 } } });
  });

  it("gives the whole scene to a unit that cannot be read", async () => {
    const wall = await rig("LBM808");
    const look = { input: "SDI", pip: "pip", pipInput: "VGA", brightness: 5 };
    await wall.scene(look);
    wall.clear();
    await wall.scene(look);
    assert.deepEqual(wall.brief(), ["81 00", "80 09", "81 02", "82 05", "84 05"]);
  });

  for (const look of [
    { userMode: 3 },
    { userMode: 3, brightness: 7 },
    { volume: 20, mute: true, color: { red: 9 } },
    { input: "VGA", blackout: true },
  ]) {
    it(`OVP: ${JSON.stringify(look)}, and then nothing`, async () => {
      const wall = await rig("OVP-H4XL");
      assert((await wall.scene(look)).changed.length > 0);
      await wall.wait(5000);
      wall.clear();
      await wall.scene(look);
      assert.deepEqual(wall.writes(), []);
    });
  }

  it("OVP: applies a scene on top of a user mode that ends at any change", async () => {
    const wall = await rig("OVP-H4XL", { before: ({ unit }) => (unit.traits = { leavesModeOnAnyWrite: true }) });
    assert.deepEqual((await wall.scene({ userMode: 3, volume: 30 })).set, { userMode: 3, volume: 30 });
    await wall.send({ userMode: 4, blackout: false });
    assert.deepEqual([wall.state().userMode, (await wall.poll()).userMode], [undefined, null]);
  });

  it("OVP: writes a level that equals the old one when the user mode changes it", async () => {
    const wall = await rig("OVP-H4XL");
    await wall.scene({ userMode: 3, brightness: 80 });
    assert.deepEqual(wall.brief(), ["36 02", "06 50"]);
    wall.unit.press("USB");
    await wall.scene({ userMode: 3, brightness: 80 });
    assert.equal(wall.state().input, "HDMI1");
  });

  it("replaces a recall that still waits, unless something builds on it", async () => {
    const wall = await rig("OVP-H4XL");
    const scene = (brightness) => wall.post({ brightness }, { kind: "scene" });
    const results = await wall.settle(
      Promise.all([scene(1), scene(2), scene(3), wall.post({ saveUserMode: 1 }), scene(4)]),
    );
    assert.deepEqual(
      results.map(({ status }) => status),
      ["confirmed", "superseded", "confirmed", "confirmed", "confirmed"],
    );
    assert.deepEqual(wall.brief(), ["06 01", "06 03", "36 FF", "06 04"]);
  });

  it("OVP: reaches a ramp's end when a user mode's scene is recalled twice at once", async () => {
    const wall = await rig("OVP-H4XL");
    const recall = () => wall.post({ userMode: 3, brightness: 10, transition: 1 }, { kind: "scene" });
    const [, second] = await wall.settle(Promise.all([recall(), recall()]));
    assert.equal(second.status, "confirmed");
    assert.equal(wall.unit.registers.get(0x06), 10);
  });

  it("ramps within a scene", async () => {
    const wall = await rig("LVP615");
    assert.deepEqual((await wall.scene({ input: "DP", brightness: 10, transition: 1 })).changed, [
      "input",
      "brightness",
    ]);
    assert(wall.writes().length > 10);
  });

  it("captures the look, and no installation setting", async () => {
    const wall = await rig("LVP615");
    await wall.send({ pipInput: "DP", usageLog: true });
    wall.unit.layout = 3;
    assert.deepEqual(await wall.settle(readLook(wall.processor.unit(), wall.pendingWork)), {
      input: "HDMI",
      pip: "pip",
      pipInput: "DP",
      text: false,
      brightness: 50,
      blackLevel: 50,
      saturation: 50,
      sharpness: "soft",
      freeze: false,
    });
  });
});

describe("the active scene", () => {
  for (const [model, look, spoiler] of [
    ["LVP615", { input: "DVI", pipInput: "HDMI", brightness: 30 }, { brightness: 32 }],
    ["LVP615", { preview: "DP", take: true }, { input: "DVI" }],
    ["OVP-M2X", { userMode: 3, brightness: 7, color: { red: 9 } }, { input: "USB" }],
    ["OVP-M2X", { userMode: 3 }, { brightness: 1 }],
    ["LBM808", { input: "SDI", blackout: true }, { contrast: 5 }],
  ]) {
    it(`${model}: is ${JSON.stringify(look)} until ${JSON.stringify(spoiler)}`, async () => {
      const wall = await rig(model);
      await wall.scene(look, "Keynote");
      assert.deepEqual([wall.state().activeScene, (await wall.poll()).activeScene], ["Keynote", "Keynote"]);
      await wall.send(spoiler);
      assert.equal("activeScene" in wall.state(), false);
    });
  }

  it("begins when its ramp has ended, and ends at the front panel", async () => {
    const wall = await rig("LVP615");
    const seen = [];
    wall.processor.unit().watch(() => wall.state().activeScene && seen.push(wall.state().brightness));
    await wall.scene({ input: "DVI", brightness: 10, transition: 1 }, "Dim");
    assert.deepEqual([...new Set(seen)], [10]);
    wall.unit.press("DP");
    assert.equal((await wall.poll()).activeScene, undefined);
  });

  it("is not claimed after an outage of a unit that cannot be read", async () => {
    const wall = await rig("LBM808");
    await wall.scene({ input: "SDI" }, "Keynote");
    wall.link.drop();
    await wall.wait(2000);
    assert.has(wall.state(), { online: true, activeScene: undefined });
  });
});
