// Whole venues under random shows, judged by what their audiences see. Seeded.
const fc = require("fast-check");
const { SEED, VENUE_RUNS } = require("../support/model-run");
const { play } = require("./play");
const { shows } = require("./shows");

const RUNS = Math.ceil(VENUE_RUNS / 2);

/** Half of the shows, 1 or 2. Each half has a file of its own, so that two cores can share the work. */
function describeHalf(half) {
  describe("a venue", function () {
    this.timeout(Math.max(RUNS, 40) * 1000);

    it(`shows no wrong picture, and tells only the truth, in ${RUNS} shows from seed ${SEED}, half ${half}`, () =>
      fc.assert(
        fc.asyncProperty(shows, async (show) => void (await play(show))),
        { seed: half === 1 ? SEED : ~SEED, numRuns: RUNS },
      ));
  });
}

module.exports = { describeHalf };
