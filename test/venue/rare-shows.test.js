// Shows that random ones bring only now and then.
const { play } = require("./play");
const RARE_SHOWS = require("./rare-shows.json");

describe("a venue", function () {
  this.timeout(40_000);

  for (const [title, show] of Object.entries(RARE_SHOWS)) it(title, () => play(show));
});
