function cleanUpList() {
  const cleanUps = [];
  return {
    add: (cleanUp) => cleanUps.push(cleanUp),
    async run() {
      for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
    },
  };
}

const [ofTest, ofFile] = [cleanUpList(), cleanUpList()];

/** `afterTest` runs after the present test, and `afterFile` after the last one in this process; newest first. */
module.exports = {
  cleanUpAfter: { test: ofTest.add, file: ofFile.add },
  afterTest: ofTest.add,
  runCleanUps: ofTest.run,
  afterFile: ofFile.add,
  runLastCleanUps: ofFile.run,
};
