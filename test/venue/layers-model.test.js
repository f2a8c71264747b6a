// Venues with overrides, the limit and a schedule under random shows, judged by what their audiences see. Seeded.
const fc = require("fast-check");
const { SEED, VENUE_RUNS } = require("../support/model-run");
const { layerShows } = require("./layer-shows");
const { playLayers } = require("./layers");
const RARE_SHOWS = require("./rare-layer-shows.json");

const RUNS = Math.ceil(VENUE_RUNS / 4);

describe("a venue with overrides, a limit and a schedule", function () {
  this.timeout(Math.max(RUNS, 40) * 1000);

  it(`shows only what is due, in ${RUNS} shows from seed ${SEED}`, () =>
    fc.assert(fc.asyncProperty(layerShows, playLayers), { seed: SEED, numRuns: RUNS }));

  for (const [title, show] of Object.entries(RARE_SHOWS)) it(title, () => playLayers(show));
});
