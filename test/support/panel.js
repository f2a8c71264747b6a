// A Node-RED with a panel, and a client for its routes.
const { request } = require("node:http");
const { afterTest } = require("./clean-up");
const { nodeRed, placed } = require("./node-red");
const { until } = require("./tools");

const TAB = { id: "tab", type: "tab", label: "Flow 1" };
const processor = (id, more) => ({
  id,
  type: "led-processor",
  name: `Unit ${id}`,
  model: "LVP615",
  transport: "simulator",
  ...more,
});
const panelNode = (more) => placed("panel", "led-panel", undefined, more);
const scenesNode = (id, scenes, more) =>
  placed(`${id}-scenes`, "led-scene", undefined, {
    processor: id,
    scenes: Object.entries(scenes).map(([name, set]) => ({ name, set })),
    ...more,
  });

/** An open event stream. `events` holds what has come, and `isEnded` whether it is over. */
function stream(url, headers) {
  return new Promise((resolve, reject) => {
    const client = request(url, { headers, agent: false }, (response) => {
      const opened = {
        status: response.statusCode,
        events: [],
        isEnded: false,
        response,
        close: () => client.destroy(),
      };
      let text = "";
      response.setEncoding("utf8").on("data", (chunk) => {
        const blocks = (text + chunk).split("\n\n");
        text = blocks.pop();
        for (const block of blocks)
          if (block.includes("data: ")) opened.events.push(JSON.parse(block.slice(block.indexOf("data: ") + 6)));
      });
      response.on("error", () => {}).on("close", () => (opened.isEnded = true));
      resolve(opened);
    });
    client.on("error", reject).end();
    afterTest(() => client.destroy());
  });
}

/** Starts Node-RED, and waits until `path` is served. */
async function withPanel(nodes, { path = "led", ...options } = {}) {
  const server = await nodeRed({ flows: [TAB, ...nodes], ...options });
  await until(async () => (await server.http("GET", `${path}/api/panel`)).status !== 404, "the panel");
  return {
    ...server,
    get: (route, headers) => server.http("GET", `${path}/api/${route}`, undefined, headers),
    post: (route, body, headers) => server.http("POST", `${path}/api/${route}`, body, headers),
    stream: (headers) => stream(`${server.url}/${path}/api/events`, headers),
  };
}

/** Nodes that write each status of the flow's other nodes to the log. */
const STATUS_LOG = [
  placed("statuses", "status", "status-log"),
  placed("status-log", "debug", undefined, { name: "status", active: true, complete: "status.text" }),
];

module.exports = { panelNode, processor, scenesNode, STATUS_LOG, TAB, withPanel };
