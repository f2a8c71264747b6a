const { parseSettings } = require("../../dist/lib/processor/settings");
const assert = require("../support/assert");
const { rig } = require("../support/rig");

describe("input labels", () => {
  const inputLabels = { dvi: "Lectern", HDMI: "01", V1: "摄像机 <1>", DP: "dp", EXT: "" };

  it("are taken from inputNames where the editor has lost inputLabels", () => {
    const labelsOf = (config) =>
      parseSettings({
        model: "LVP615",
        transport: "simulator",
        inputNames: { DP: "Kept" },
        ...config,
      }).model.commands.find(({ name }) => name === "input").param.labels;
    assert.deepEqual([labelsOf({}), labelsOf({ inputLabels: { DP: "Own" } })], [{ DP: "Kept" }, { DP: "Own" }]);
  });

  it("are accepted wherever an input is, while results keep the unit's names", async () => {
    const wall = await rig("LVP615", { inputLabels: JSON.stringify(inputLabels), hiddenInputs: ["lectern"] });
    for (const [payload, set] of [
      [{ input: " LECTERN" }, { input: "DVI" }],
      [{ preview: "01" }, { preview: "HDMI" }],
      [{ pipInput: "摄像机 <1>" }, { pip: "pip", pipInput: "V1" }],
      [{ audio: { ad1: "Lectern", ad2: "DP" } }, { audio: { ad1: "DVI", ad2: "DP" } }],
      [{ saturationByInput: { lectern: 4 } }, { saturationByInput: { DVI: 4 } }],
    ])
      assert.deepEqual((await wall.send(payload)).set, set);
    assert.match((await wall.fail({ input: "Podium" })).message, /Allowed: .*DVI \(Lectern\)/);
  });

  for (const [model, config, text] of [
    ["LVP615", { inputLabels: { DVI: "hdmi" } }, /"hdmi" already means HDMI/],
    ["LVP615", { inputLabels: { DVI: "PC", DP: "p c" } }, /already means DVI/],
    ["LVP615", { inputLabels: { DVI: "Off" } }, /already means off/],
    ["OVP-M2X", { inputLabels: { VGA: "DVI" } }, /already means DVI1/],
    ["LBM808", { inputLabels: { DP: "PC" } }, /inputLabels: got "DP". Allowed: CVBS/],
    ["LBM808", { inputLabels: { SDI: "a\nb" } }, /one line/],
    ["LBM808", { inputLabels: ["SDI"] }, /Allowed: an object/],
    ["LBM808", { inputLabels: "${LED_UNSET}" }, /is not set/],
    ["LBM808", { hiddenInputs: ["V1"] }, /hiddenInputs: got "V1"/],
  ]) {
    it(`${JSON.stringify(config)} is a bad setting for the ${model}`, () =>
      assert.throws(() => parseSettings({ model, transport: "simulator", ...config }), text));
  }
});
