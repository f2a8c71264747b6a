// Random shows: a venue, its scenes, and episodes of messages with something going wrong around them.
const fc = require("fast-check");

const oneOf = (...values) => fc.constantFrom(...values);
const sometimes = (...values) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, oneOf(...values));
const rarely = (...values) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 7 }, oneOf(...values));

const input = oneOf("One", "Two", "Three", "Four");
const level = oneOf(20, 40, 60, 90);

const look = fc.record({
  input: fc.option(input, { nil: undefined, freq: 3 }),
  pipInput: sometimes(0, 1, 2),
  brightness: fc.option(fc.oneof({ arbitrary: level, weight: 6 }, fc.constant(0)), { nil: undefined, freq: 2 }),
  blackout: sometimes(true, false),
  preset: rarely(2, 3),
  freeze: rarely(true, false),
  transition: sometimes(0.3, 1.5),
});

const commands = fc.oneof(
  { arbitrary: look, weight: 2 },
  fc.record({ input, pip: oneOf("off", "off", undefined) }),
  fc.record({ brightness: level, transition: sometimes(0.3, 1.5) }),
  fc.record({ brightness: oneOf("+10", "-10") }),
  { arbitrary: fc.record({ blackout: oneOf(true, false, "toggle"), transition: sometimes(0.3, 1.5) }), weight: 2 },
  fc.oneof(
    fc.record({ contrast: level }),
    fc.record({ freeze: oneOf(true, false, "toggle") }),
    fc.record({ preset: oneOf(2, 3) }),
  ),
  fc.oneof(
    fc.record({ preview: input }),
    fc.record({ take: fc.constant(true), input: fc.option(input, { nil: undefined, freq: 2 }), fade: sometimes(0.5) }),
  ),
);

const cue = oneOf("Cue 0", "Cue 1", "Cue 2", "Cue 3");
const message = fc.record({
  pause: oneOf(0, 0, 0, 20, 150, 700),
  /** Among the walls; none is the group. */
  to: oneOf(0, 0, 0, 1, 1, 2, undefined, undefined),
  isToAddressZero: rarely(true),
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

const wall = fc.nat(2);
/** After the first message has been sent. Without it, the trouble comes before that. */
const startsAtMs = fc.oneof(fc.constant(undefined), oneOf(10, 45, 120, 400));
/** After the last message: it may still be waiting when the trouble ends. */
const lastsMs = oneOf(500, 12000);
const troubleOf = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });

const none = troubleOf("none");
const frontPanel = troubleOf("frontPanel", {
  wall,
  change: fc.record({ input, brightness: oneOf(10, 74), pipInput: sometimes(true), isInTake: fc.boolean() }),
});
const noise = troubleOf("noise", { wall, fault, skip: fc.nat(8) });
const ignoring = troubleOf("ignoring", { wall });
const outage = troubleOf("outage", {
  wall,
  takesLink: fc.boolean(),
  lastsMs,
  bootMs: oneOf(0, 0, 1500, 6000),
  startsAtMs,
});
const blip = troubleOf("blip", { wall });
const cabinets = troubleOf("cabinets", { wall });
const lostLink = troubleOf("lostLink", { wall, lastsMs, startsAtMs });
const restart = troubleOf("restart", { isPowerCut: fc.boolean(), bootMs: oneOf(0, 4000), startsAtMs });
const deploy = troubleOf("deploy", { afterMs: oneOf(0, 40, 400, 3000), startsAtMs });

const troubles = fc.oneof(
  { arbitrary: fc.record({ trouble: none }), weight: 3 },
  { arbitrary: fc.record({ trouble: fc.oneof(frontPanel, noise, outage, restart, deploy) }), weight: 6 },
  fc.record({ trouble: fc.oneof(ignoring, lostLink, lostLink, cabinets) }),
  fc.record({ trouble: blip }),
  fc.record({ trouble: fc.oneof(frontPanel, noise), also: fc.oneof(noise, outage, lostLink, restart, deploy) }),
  fc.record({ trouble: fc.oneof(outage, lostLink), also: fc.oneof(outage, deploy) }),
);

const episode = fc
  .tuple(troubles, fc.array(message, { maxLength: 4 }))
  .map(([what, messages]) => ({ ...what, messages }));

const quirk = rarely("silent", "lagging", "busy");

const unit = fc.oneof(
  {
    arbitrary: fc.record({ model: fc.constant("LVP615"), addresses: oneOf([1], [1, 2]), quirk }),
    weight: 3,
  },
  fc.record({ model: fc.constant("OVP-M2X"), quirk: rarely("silent") }),
  fc.record({ model: oneOf("MCTRL300", "MCTRL660", "MCTRL660"), quirk: rarely("silent") }),
  fc.record({ model: oneOf("VX4S", "VX600", "VX1000") }),
  {
    arbitrary: fc.record({ model: fc.constant("LBM808"), picturePage: oneOf(undefined, 1), quirk: rarely("busy") }),
    weight: 2,
  },
);

const line = fc
  .tuple(unit, fc.record({ restore: oneOf(false, true, "always"), holdBlackout: fc.boolean(), isPolled: fc.boolean() }))
  .map(([model, settings]) => ({ addresses: [1], ...model, ...settings }));

const shows = fc.record({
  lines: fc.array(line, { minLength: 1, maxLength: 3 }),
  isBroadcast: fc.boolean(),
  hasGroupScenes: fc.boolean(),
  scenes: fc.array(look, { minLength: 4, maxLength: 4 }),
  episodes: fc.array(episode, { minLength: 1, maxLength: 5 }),
});

module.exports = { shows };
