// Each folder is one release, as it behaved then. A later release adds a folder and never edits one.
const { readdirSync } = require("node:fs");
const assert = require("../support/assert");
const { until } = require("../support/tools");
const { readJson, recordedPart, startRelease, takeUntil } = require("./release");

const RELEASES = readdirSync(__dirname).filter((name) => /^\d/.test(name));

describe("flows, credentials and scenes of earlier releases", function () {
  this.timeout(120000);

  for (const release of RELEASES) {
    it(`${release}: give the same results, error codes and topics`, async () => {
      const { messages = [], requests = [], steps = [], retainedTopics } = readJson(release, "recorded.json");
      const server = await startRelease(release);
      assert.doesNotMatch(server.log(), /\[error\]|credentials.*(fail|reset)/i);
      for (const { node, msg, ends } of messages)
        assert.deepEqual(recordedPart(await server.send(node, msg), ends), ends, `${node}: ${JSON.stringify(msg)}`);
      for (const { method, path, answer } of requests)
        assert.deepEqual(recordedPart(await server.http(method, path), answer), answer, path);
      for (const { ends, ...step } of steps) {
        if (step.until) await takeUntil(server, step);
        else assert.deepEqual(recordedPart(await server.take(step), ends), ends, JSON.stringify(step));
      }
      await until(async () => {
        const published = await server.retainedTopics();
        return retainedTopics.every((topic) => published.includes(topic));
      }, "every retained topic");
    });
  }
});
