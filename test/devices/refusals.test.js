const assert = require("../support/assert");
const { rig } = require("../support/rig");

const PICTURES = {
  "OVP-M2X": ({ registers }) => [0x06, 0x15, 0x3c, 0x5d].map((address) => registers.get(address)),
  LVP615: ({ main, mode, sub, freeze, layout }) => [main, mode === "pip" && sub, freeze, layout],
  LBM808: ({ main, pip, sub }) => [main, pip, pip && sub],
};

describe("a refused message leaves the picture as it was", () => {
  for (const [model, first, message] of [
    ["LBM808", undefined, { pipInput: "HDMI" }],
    ["LBM808", undefined, { pip: "pop", pipInput: "HDMI" }],
    ["LBM808", { input: "VGA", pip: "pop", pipInput: "CVBS" }, { input: "SDI", pip: "pip", pipInput: "SDI" }],
    ["LVP615", undefined, { input: "VGA1", pipInput: "VGA2", pipLayout: 2 }],
    ["LVP615", { pipInput: "DP", freeze: true }, { input: "V1", textInput: "V2", pip: "off", freeze: false }],
    ["LVP615", undefined, { input: "DVI", vgaAuto: true }],
    ["OVP-M2X", undefined, { blackout: true, input: "USB" }],
    ["OVP-M2X", { mute: true }, { mute: false, userMode: 2, input: "USB" }],
  ]) {
    for (const kind of ["command", "scene"]) {
      it(`${model} ${kind}: ${JSON.stringify(message)}`, async () => {
        const wall = await rig(model, { before: ({ unit }) => unit.sources?.delete(9) });
        if (first) await wall.send(first);
        const before = PICTURES[model](wall.unit);
        assert.equal((await wall.fail(message, { kind })).code, "REFUSED");
        assert.deepEqual(PICTURES[model](wall.unit), before);
      });
    }
  }

  it("says only what could not be put back", async () => {
    const wall = await rig("LBM808");
    assert.match((await wall.fail({ input: "SDI", vgaAuto: true })).message, /This took effect: \{"input":"SDI"\}/);
    assert.deepEqual((await wall.fail({ input: "CVBS", vgaAuto: true })).cause.set, {});
  });
});

describe("a unit that acknowledges a level and ignores it", () => {
  for (const [model, operation] of [
    ["LVP615", 0x16],
    ["LBM808", 0x04],
    ["OVP-M2X", 0x06],
    ["MCTRL660", 0x02000001],
  ]) {
    it(`${model}: fails a scene, which is read back`, async () => {
      const wall = await rig(model, { picturePage: 1, before: ({ unit }) => (unit.traits.ignored = [operation]) });
      const { code, message } = await wall.fail({ brightness: 30 }, { kind: "scene" });
      assert.equal(code, "REFUSED");
      assert.match(message, /did not take.*brightness|took brightness 30, but has/);
    });
  }
});
