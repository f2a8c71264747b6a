// Random shows: a venue, its scenes, and episodes of messages with something going wrong around them.
const fc = require("fast-check");

const oneOf = (...values) => fc.constantFrom(...values);
const sometimes = (...values) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, oneOf(...values));

const input = oneOf("One", "Two", "Three", "Four");
const level = oneOf(20, 40, 60, 90);

const look = fc.record({
  input: fc.option(input, { nil: undefined, freq: 3 }),
  pipInput: sometimes(0, 1, 2),
  brightness: fc.option(fc.oneof({ arbitrary: level, weight: 6 }, fc.constant(0)), { nil: undefined, freq: 2 }),
  blackout: sometimes(true, false),
  transition: sometimes(0.3, 1.5),
});

const commands = fc.oneof(
  look,
  fc.record({ input, pip: oneOf("off", "off", undefined) }),
  fc.record({ brightness: level, transition: sometimes(0.3, 1.5) }),
  fc.record({ brightness: oneOf("+10", "-10") }),
  fc.record({ contrast: level }),
  fc.record({ blackout: oneOf(true, false, "toggle"), transition: sometimes(0.3, 1.5) }),
);

const cue = oneOf("Cue 0", "Cue 1", "Cue 2", "Cue 3");
const message = fc.record({
  pause: oneOf(0, 0, 0, 20, 150, 700),
  /** Among the walls; none is the group. */
  to: oneOf(0, 0, 0, 1, 1, 2, undefined, undefined),
  what: fc.oneof(
    { arbitrary: fc.record({ set: commands }), weight: 6 },
    { arbitrary: fc.record({ recall: cue, transition: sometimes(0.5) }), weight: 4 },
    oneOf({ next: true }, { capture: "Mine" }, { recall: "Mine" }),
  ),
});

const fault = fc.oneof(
  fc.record({ kind: oneOf("loseRequest", "loseReply", "corrupt", "split", "double") }),
  fc.record({ kind: fc.constant("junk"), bytes: oneOf([5, 1, 0], [5, 1], [8, 1, 0], [0xa5], [0, 0xff]) }),
);

const trouble = fc.oneof(
  { arbitrary: fc.constant({ kind: "none" }), weight: 2 },
  fc.record({
    kind: fc.constant("frontPanel"),
    wall: fc.nat(2),
    change: fc.record({ input, brightness: oneOf(10, 74), pipInput: sometimes(true), isInTake: fc.boolean() }),
  }),
  fc.record({ kind: fc.constant("noise"), wall: fc.nat(2), fault, skip: fc.nat(8) }),
  fc.record({
    kind: fc.constant("outage"),
    wall: fc.nat(2),
    takesLink: fc.boolean(),
    /** After the last message: it may still be waiting when the power returns. */
    lastsMs: oneOf(500, 12000),
    bootMs: oneOf(0, 0, 1500, 6000),
  }),
  fc.record({ kind: fc.constant("restart"), isPowerCut: fc.boolean(), bootMs: oneOf(0, 4000) }),
  fc.record({ kind: fc.constant("deploy"), afterMs: oneOf(0, 40, 400, 3000) }),
);

const line = fc
  .tuple(
    oneOf(
      { model: "LVP615", addresses: [1] },
      { model: "LVP615", addresses: [1, 2] },
      { model: "OVP-M2X", addresses: [1] },
      { model: "MCTRL660", addresses: [1] },
      { model: "LBM808", addresses: [1] },
      { model: "LBM808", addresses: [1], picturePage: 1 },
    ),
    fc.record({ restore: oneOf(false, true, "always"), holdBlackout: fc.boolean(), isPolled: fc.boolean() }),
  )
  .map(([unit, settings]) => ({ ...unit, ...settings }));

const shows = fc.record({
  lines: fc.array(line, { minLength: 1, maxLength: 3 }),
  isBroadcast: fc.boolean(),
  hasGroupScenes: fc.boolean(),
  scenes: fc.array(look, { minLength: 4, maxLength: 4 }),
  episodes: fc.array(fc.record({ trouble, messages: fc.array(message, { maxLength: 4 }) }), {
    minLength: 1,
    maxLength: 5,
  }),
});

module.exports = { shows };
