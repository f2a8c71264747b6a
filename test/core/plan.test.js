const { plan } = require("../../dist/lib/commands/plan");
const { MODELS } = require("../../dist/lib/devices/models");
const assert = require("../support/assert");

const planOf = (name, values, state, isScene = true) =>
  plan(
    MODELS.find((model) => model.name === name),
    { values, maySkip: () => isScene, done: [] },
    state,
  );
const writesOf = (...parameters) => planOf(...parameters).moves.map(({ values }) => values);
const LIT = { input: "HDMI", pip: "off", text: false, freeze: false, brightness: 80, saturation: 50 };

describe("the plan", () => {
  it("goes dark first", () => {
    assert.deepEqual(writesOf("LVP615", { freeze: false, input: "DP", brightness: 0 }, LIT, false), [
      { brightness: 0 },
      { freeze: false },
      { input: "DP" },
    ]);
    assert.deepEqual(writesOf("OVP-M2X", { mute: false, input: "VGA", blackout: true }, {}), [
      { blackout: true },
      { mute: false },
      { input: "VGA" },
    ]);
  });

  it("lights up last, and the main level after the other", () => {
    const values = { input: "SDI", brightness: 40, contrast: 60, saturation: 9 };
    assert.deepEqual(writesOf("LBM808", values, { brightness: 0, contrast: 0 }), [
      { input: "SDI" },
      { saturation: 9 },
      { contrast: 60 },
      { brightness: 40 },
    ]);
  });

  it("leaves out what shows, but only for a scene", () => {
    assert.deepEqual(writesOf("LVP615", LIT, LIT), []);
    assert.equal(writesOf("LVP615", LIT, LIT, false).length, 4);
  });

  it("lets a switch go at once, and rests light and overlays on the input that they would show", () => {
    const restsOn = (values, state) => planOf("LVP615", values, { ...LIT, ...state }).moves.map((move) => move.restsOn);
    assert.deepEqual(restsOn({ ...LIT, input: "DP", brightness: 20 }), [[], []]);
    assert.deepEqual(restsOn({ input: "HDMI", brightness: 60 }, { brightness: 0 }), [["input"]]);
    assert(restsOn({ input: "HDMI", pipInput: "V1" })[0].includes("input"));
    assert.deepEqual(restsOn({ input: "DP", brightness: 0 }, { brightness: 0 }), [["brightness"]]);
  });

  it("keeps the rest of a fade to black for when the wall is black", () => {
    const { moves, ramps, behindBlack } = planOf("LVP615", { input: "DP", fade: 0, brightness: 0, transition: 2 }, LIT);
    assert.deepEqual([moves, behindBlack], [[], { input: "DP", fade: 0 }]);
    assert.has(ramps[0], { name: "brightness", from: 80, to: 0, seconds: 2 });
  });
});
