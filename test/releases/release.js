// Starts a real Node-RED on what a user of one release has on disk.
const { once } = require("node:events");
const { cpSync, readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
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
  });
}

async function startRelease(release) {
  const userDir = tempFolder();
  cpSync(join(__dirname, release, "user-directory"), userDir, { recursive: true });
  const server = await nodeRed({
    userDir,
    flows: flowsOf(release),
    packages: ["@flowfuse/node-red-dashboard"],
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
  return { ...server, send: (node, msg) => ask({ node, msg }), retainedTopics: () => ask({}) };
}

module.exports = { flowsOf, readJson, startRelease };
