// Random shows with overrides, the limit and a schedule.
const fc = require("fast-check");

const oneOf = (...values) => fc.constantFrom(...values);
const input = oneOf("One", "Two", "Three");
const level = oneOf(20, 40, 60, 80);
const transition = oneOf(undefined, undefined, 0.3, 1.5);

/** The scenes, by their number. */
const SCENES = [
  { input: "Two" },
  { brightness: 10 },
  { input: "Three", brightness: 90 },
  { input: "One", brightness: 70 },
];

const OVERRIDES = {
  door: { scene: "Cue 0" },
  dim: { scene: "Cue 1" },
  exit: { scene: "Cue 2", priority: "emergency" },
};

const ENTRIES = [
  { at: "4:00", brightnessLimit: 30 },
  { at: "8:00", scene: "Cue 3" },
  { at: "12:00", brightnessLimit: "off" },
  { at: "20:00", blackout: true },
];

const action = fc.oneof(
  fc.record({ set: fc.record({ input }) }),
  fc.record({ set: fc.record({ brightness: level, transition }) }),
  fc.record({ set: fc.record({ blackout: fc.boolean() }) }),
  fc.record({ set: fc.record({ brightnessLimit: oneOf(30, 44, "off") }) }),
  fc.record({ recall: oneOf(0, 3) }),
  { arbitrary: fc.record({ start: oneOf(...Object.keys(OVERRIDES)) }), weight: 2 },
  { arbitrary: fc.record({ end: oneOf(...Object.keys(OVERRIDES)) }), weight: 2 },
  fc.constant({ nextEntry: true }),
);

const wall = fc.nat(2);
const lastsMs = oneOf(500, 12000);
const troubleOf = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });
const trouble = fc.oneof(
  { arbitrary: troubleOf("none"), weight: 3 },
  troubleOf("outage", { wall, takesLink: fc.boolean(), lastsMs, bootMs: fc.constant(0) }),
  // A message that is still waiting would be refused by a unit that is starting. The other shows play that.
  troubleOf("outage", { wall, takesLink: fc.boolean(), lastsMs: fc.constant(12000), bootMs: fc.constant(1500) }),
  troubleOf("lostLink", { wall, lastsMs }),
  troubleOf("cabinets", { wall }),
  troubleOf("restart", { isPowerCut: fc.boolean(), bootMs: oneOf(0, 4000) }),
  troubleOf("deploy", { afterMs: fc.constant(0) }),
);

const line = fc.oneof(
  fc.record({ model: fc.constant("LVP615"), addresses: oneOf([1], [1, 2]) }),
  fc.record({ model: fc.constant("LBM808"), picturePage: oneOf(undefined, 1) }),
  fc.record({ model: oneOf("OVP-M2X", "MCTRL660") }),
  fc.record({ model: oneOf("VX4S", "VX600", "VX1000") }),
);

const showsWith = (settings, trouble) =>
  fc.record({
    lines: fc.array(
      fc.tuple(line, settings).map((parts) => Object.assign({ addresses: [1] }, ...parts)),
      { minLength: 1, maxLength: 2 },
    ),
    episodes: fc.array(
      fc.record({
        trouble,
        /** `to` is among the walls; none is the group. */
        actions: fc.array(fc.record({ pause: oneOf(0, 0, 20, 150, 700), to: oneOf(0, 1, undefined), action }), {
          maxLength: 4,
        }),
      }),
      { minLength: 1, maxLength: 5 },
    ),
  });

const layerShows = fc.oneof(
  { arbitrary: showsWith(fc.constant({ restore: "always", holdBlackout: true }), trouble), weight: 2 },
  // The other settings promise less after an outage or a restart, so they are played without those.
  showsWith(
    fc.record({ restore: oneOf(false, true, "always"), holdBlackout: fc.boolean() }),
    fc.oneof({ arbitrary: troubleOf("none"), weight: 3 }, troubleOf("deploy", { afterMs: fc.constant(0) })),
  ),
);

module.exports = { ENTRIES, layerShows, OVERRIDES, SCENES };
