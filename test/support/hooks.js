const { runCleanUps } = require("./clean-up");

process.on("unhandledRejection", (error) => {
  throw error;
});

exports.mochaHooks = { afterEach: runCleanUps };
