// node test/releases/record.js <folder>, on the built release: fills in how each step of its recorded.json ends.
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { runCleanUps } = require("../support/clean-up");
const { sleep } = require("../support/tools");
const { readJson, startRelease, takeUntil } = require("./release");

/** Wording and drawing may change in a later release. */
const UNPINNED = ["frames", "message", "picture", "controls"];
/** The other keys of a state depend on which pages the last poll has read. */
const PINNED_STATE = ["model", "online"];

const pinned = (answer, stateKeys) =>
  JSON.parse(JSON.stringify(answer), (key, value) => {
    if (UNPINNED.includes(key)) return undefined;
    if (key !== "state") return value;
    return Object.fromEntries([...PINNED_STATE, ...stateKeys].map((name) => [name, value[name]]));
  });

async function record(release) {
  const { steps } = readJson(release, "recorded.json");
  const server = await startRelease(release);
  for (const step of steps) {
    if (step.until) await takeUntil(server, step);
    else step.ends = pinned(await server.take(step), step.stateKeys ?? []);
  }
  await sleep(1000);
  const lines = (list) => list.map((each) => `    ${JSON.stringify(each)}`).join(",\n");
  writeFileSync(
    join(__dirname, release, "recorded.json"),
    `{\n  "steps": [\n${lines(steps)}\n  ],\n  "retainedTopics": [\n${lines(await server.retainedTopics())}\n  ]\n}\n`,
  );
}

void record(process.argv[2]).finally(runCleanUps);
