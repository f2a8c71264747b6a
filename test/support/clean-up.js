let cleanUps = [];

/** Runs after the present test, newest first. */
exports.afterTest = (cleanUp) => cleanUps.push(cleanUp);

exports.runCleanUps = async () => {
  const due = cleanUps.reverse();
  cleanUps = [];
  for (const cleanUp of due) await cleanUp();
};
