const IS_LONG = process.argv.includes("--long");
const RUNS = IS_LONG ? 3000 : 40;
const VENUE_RUNS = Number(process.env.SHOWS ?? (IS_LONG ? 20000 : 300));
const SEED = Number(process.env.SEED ?? 2026);

module.exports = { RUNS, SEED, VENUE_RUNS };
