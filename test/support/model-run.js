const RUNS = process.argv.includes("--long") ? 3000 : 40;
const SEED = Number(process.env.SEED ?? 2026);

module.exports = { RUNS, SEED };
