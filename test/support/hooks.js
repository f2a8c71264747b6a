const { runCleanUps, runLastCleanUps } = require("./clean-up");

process.on("unhandledRejection", (error) => {
  throw error;
});

exports.mochaHooks = { afterEach: runCleanUps, afterAll: runLastCleanUps };
