// Faults that are known and not mended yet. The venue test lets each pass where it asks `venue.waitsFor(name)`, and
// nowhere else. Each has a show that fails without that allowance, so that mending the fault ends its entry here.
const NONE = { kind: "none" };

const toUnit = (set, more) => ({ pause: 0, to: 0, what: { set }, ...more });
const showOf = (line, ...episodes) => ({
  lines: [{ addresses: [1], ...line }],
  scenes: [],
  episodes: episodes.map(([trouble, ...messages]) => ({ trouble, messages })),
});

const WAITING = {
  "address 0 is not wanted of each unit": showOf({ model: "LVP615", holdBlackout: true }, [
    NONE,
    toUnit({ blackout: true }),
    toUnit({ brightness: 30 }, { isToAddressZero: true }),
  ]),
  "restoring unfreezes a VX": showOf(
    { model: "VX4S", restore: true },
    [NONE, toUnit({ freeze: true })],
    [{ kind: "lostLink", lastsMs: 1500 }],
  ),
  "restoring loses a preset with adjustments on top": showOf({ model: "OVP-M2X", restore: "always" }, [
    { kind: "restart", isPowerCut: true, bootMs: 0, startsAtMs: 120 },
    toUnit({ preset: 3, input: "One" }),
  ]),
  "input codes are not stored": showOf(
    { model: "LVP615", restore: "always" },
    [NONE, toUnit({ input: "Three", pipInput: 0 })],
    [{ kind: "restart", isPowerCut: false, bootMs: 0 }],
  ),
  "that a unit answers reads is not stored": showOf(
    { model: "OVP-M2X", restore: "always" },
    [NONE, toUnit({ blackout: true })],
    [{ kind: "restart", isPowerCut: true, bootMs: 4000, startsAtMs: 45 }, toUnit({ brightness: 30 }, { pause: 700 })],
  ),
  "a black is half believed": showOf(
    { model: "VX1000" },
    [NONE, toUnit({ blackout: true })],
    [{ kind: "restart", isPowerCut: true, bootMs: 0 }, toUnit({ freeze: true })],
  ),
  "a silent unit refuses what it has missed": {
    ...showOf({ model: "OVP-M2X", quirk: "silent", restore: "always" }),
    episodes: [
      {
        trouble: { kind: "lostLink", lastsMs: 12000 },
        also: { kind: "deploy", afterMs: 40 },
        messages: [toUnit({ input: "Four" }, { pause: 700 })],
      },
      { trouble: NONE, messages: [] },
    ],
  },
};

module.exports = { WAITING };
