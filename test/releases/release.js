// Starts a real Node-RED on what a user of one release has on disk.
const { once } = require("node:events");
const { cpSync, readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { isDeepStrictEqual } = require("node:util");
const { adapted, nodeRed, RUNTIME } = require("../support/node-red");
const { tempFolder, until } = require("../support/tools");

const readJson = (...path) => JSON.parse(readFileSync(join(__dirname, ...path), "utf8"));

/** The release's examples and its own flow. Examples may share config nodes. */
function flowsOf(release) {
  const examples = readdirSync(join(__dirname, release, "examples")).map((file) => readJson(release, "examples", file));
  const nodes = [...examples.flat(), ...readJson(release, "flows.json")];
  return adapted([...new Map(nodes.map((node) => [node.id, node])).values()], {
    "mqtt-broker": { autoConnect: false },
    inject: { once: false, repeat: "" },
    "udp in": { d: true },
  }).map(withOwnPath(new Set()));
}

/** Each example's panel is at `led`, since it is meant to run alone. */
const withOwnPath = (taken) => (node) =>
  node.type !== "led-panel" || (!taken.has(node.path) && taken.add(node.path)) ? node : { ...node, path: node.id };

async function startRelease(release) {
  const userDir = tempFolder();
  cpSync(join(__dirname, release, "user-directory"), userDir, { recursive: true });
  const server = await nodeRed({
    userDir,
    flows: flowsOf(release),
    packages: ["@flowfuse/node-red-dashboard", "node-red-contrib-osc"],
    settings: { credentialSecret: "fixture", contextStorage: { default: { module: "localfilesystem" } } },
    settingsCode: `require(${JSON.stringify(join(__dirname, "tap.js"))});`,
    env: { TAP_RUNTIME: RUNTIME },
  });
  // A message that asks the unit nothing, such as a list of scenes, would show it still connecting.
  const isConnecting = ({ inUse, endpoint, units }) =>
    inUse && /simulat/.test(endpoint) && !units.some(({ state }) => state.online);
  await until(async () => {
    const { pages } = (await server.http("GET", "led-processors/processors")).body;
    const answers = await Promise.all(
      Array.from({ length: pages }, (_, page) => server.http("GET", `led-processors/processors?page=${page}`)),
    );
    return !answers.flatMap(({ body }) => body.processors).some(isConnecting);
  }, "the simulated units to connect");
  let ticket = 0;
  const ask = async (question) => {
    server.child.send({ ...question, ticket: ++ticket });
    return (await once(server.child, "message"))[0];
  };
  const send = (node, msg) => ask({ node, msg });
  /** A step is a message for a node, or a request. */
  const take = async ({ node, msg, method, path, body, headers }) => {
    if (node) return send(node, msg);
    const { status, body: answer } = await server.http(method, path, body, headers);
    return { status, body: answer };
  };
  return { ...server, send, take, retainedTopics: () => ask({}) };
}

/** What a later release adds to an object is no break, so only the recorded keys are kept. */
function recordedPart(actual, recorded) {
  if (Array.isArray(actual) && Array.isArray(recorded))
    return actual.map((each, index) => recordedPart(each, recorded[index]));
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

/** Repeats a step that only asks, until its answer has what the step's `until` names. */
const takeUntil = (server, step) =>
  until(
    async () => isDeepStrictEqual(recordedPart(await server.take(step), step.until), step.until),
    JSON.stringify(step),
  );

module.exports = { flowsOf, readJson, recordedPart, startRelease, takeUntil };
