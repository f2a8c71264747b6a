// Whole venues under random shows, judged by what their audiences see. Seeded.
const fc = require("fast-check");
const { SEED, VENUE_RUNS } = require("../support/model-run");
const { play } = require("./play");
const RARE_SHOWS = require("./rare-shows.json");
const { shows } = require("./shows");

describe("a venue", function () {
  this.timeout(Math.max(VENUE_RUNS, 40) * 1000);

  it(`shows no wrong picture, and tells only the truth, in ${VENUE_RUNS} shows from seed ${SEED}`, () =>
    fc.assert(
      fc.asyncProperty(shows, async (show) => void (await play(show))),
      { seed: SEED, numRuns: VENUE_RUNS },
    ));

  for (const [title, show] of Object.entries(RARE_SHOWS)) it(title, () => play(show));
});
