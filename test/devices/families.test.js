const { pictureOf } = require("../../dist/lib/commands/picture-of");
const { MODELS } = require("../../dist/lib/devices/models");
const { asLedError } = require("../../dist/lib/errors");
const { discoveryOf } = require("../../dist/lib/mqtt/discovery");
const { Allowed } = require("../../dist/lib/panel/allowed");
const { controlsOf } = require("../../dist/lib/panel/controls");
const assert = require("../support/assert");

describe("shared code, for a new family", () => {
  it("needs neither an input nor a brightness", () => {
    const full = MODELS.find(({ name }) => name === "MCTRL300");
    const model = { ...full, holdsBlackout: true, commands: full.commands.filter(({ name }) => name === "blackout") };
    assert.has(controlsOf(model, {}, new Allowed()), { programme: undefined, sliders: [] });
    assert.equal(pictureOf(model, { blackout: true }).isBlack, true);
    const topics = [...discoveryOf({ topic: "a", discoveryPrefix: "ha" }, { model, state: {}, scenes: [] }).keys()];
    assert.deepEqual(
      [topics.some((topic) => topic.includes("/switch/")), topics.some((topic) => topic.includes("/light/"))],
      [true, false],
    );
  });

  it("does not blame the message for a fault in a driver", () =>
    assert.deepEqual(
      [new TypeError("x"), new Error("x")].map((error) => asLedError(error).code),
      ["INTERNAL", "INVALID"],
    ));
});
