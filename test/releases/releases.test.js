// Each folder is one release, as it behaved then. A later release adds a folder and never edits one.
const { readdirSync } = require("node:fs");
const assert = require("../support/assert");
const { until } = require("../support/tools");
const { readJson, startRelease } = require("./release");

const RELEASES = readdirSync(__dirname).filter((name) => /^\d/.test(name));

/** What a later release adds to an object is no break, so only the recorded keys are kept. */
function recordedPart(actual, recorded) {
  const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
  if (!isObject(actual) || !isObject(recorded)) return actual;
  // `changed` is a set of keys, in whatever order the frames went out.
  const inRecordedOrder = (keys) => keys?.toSorted((a, b) => recorded.changed.indexOf(a) - recorded.changed.indexOf(b));
  return Object.fromEntries(
    Object.keys(recorded).map((key) => [
      key,
      key === "changed" ? inRecordedOrder(actual[key]) : recordedPart(actual[key], recorded[key]),
    ]),
  );
}

describe("flows, credentials and scenes of earlier releases", function () {
  this.timeout(120000);

  for (const release of RELEASES) {
    it(`${release}: give the same results, error codes and topics`, async () => {
      const { messages, requests, retainedTopics } = readJson(release, "recorded.json");
      const server = await startRelease(release);
      assert.doesNotMatch(server.log(), /\[error\]|credentials.*(fail|reset)/i);
      for (const { node, msg, ends } of messages)
        assert.deepEqual(recordedPart(await server.send(node, msg), ends), ends, `${node}: ${JSON.stringify(msg)}`);
      for (const { method, path, answer } of requests)
        assert.deepEqual(recordedPart(await server.http(method, path), answer), answer, path);
      await until(async () => {
        const published = await server.retainedTopics();
        return retainedTopics.every((topic) => published.includes(topic));
      }, "every retained topic");
    });
  }
});
