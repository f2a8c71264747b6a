// Whole venues under random shows, judged by what their audiences see. Seeded.
const fc = require("fast-check");
const { SEED, VENUE_RUNS } = require("../support/model-run");
const { play } = require("./play");
const { shows } = require("./shows");

describe("a venue", function () {
  this.timeout(VENUE_RUNS * 1000);

  it(`shows no wrong picture, and tells only the truth, in ${VENUE_RUNS} shows from seed ${SEED}`, () =>
    fc.assert(fc.asyncProperty(shows, play), { seed: SEED, numRuns: VENUE_RUNS }));

  const show = (line, scenes, trouble, messages) => ({
    lines: [{ model: "LBM808", addresses: [1], restore: false, ...line }],
    scenes,
    episodes: [{ trouble, messages: messages.map((what) => ({ pause: 0, to: 0, what })) }],
  });

  it("does not confirm a level as held behind a blackout that never arrived", () =>
    play(
      show({ holdBlackout: true }, [], { kind: "outage", lastsMs: 12000, bootMs: 0 }, [
        { set: { brightness: 20 } },
        { set: { brightness: 30 } },
        { set: { pipInput: 0, blackout: true, transition: 0.3 } },
      ]),
    ));

  it("keeps a cue whose replacement is refused behind its fade to black", () =>
    play(
      show(
        { picturePage: 1 },
        [{ brightness: 20 }, { pipInput: 2, brightness: 60, blackout: true }],
        { kind: "none" },
        [{ set: { brightness: 30 } }, { recall: "Cue 0", transition: 0.5 }, { recall: "Cue 1", transition: 0.5 }],
      ),
    ));
});
