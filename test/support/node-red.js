// A whole Node-RED in a process of its own, as users run it.
const { spawn } = require("node:child_process");
const { readFileSync, writeFileSync } = require("node:fs");
const { basename, dirname, join, resolve } = require("node:path");
const { require: requireTypeScript } = require("tsx/cjs/api");
const { cleanUpAfter } = require("./clean-up");
const { freePort, stopProcess, tempFolder, until } = require("./tools");

const { linkPackages } = requireTypeScript("../../scripts/user-directory.ts", __filename);

const ROOT = resolve(__dirname, "../..");
/** NODE_RED_FROM names a folder with another Node-RED installed in it. */
const RUNTIME = require.resolve("node-red", { paths: [resolve(process.env.NODE_RED_FROM ?? ROOT)] });

/** Core nodes that are loaded only for a test that names them in `coreNodes`. Some take long to load. */
const UNUSED_NODES =
  "16-range 90-exec 06-httpproxy 21-httprequest 22-websocket 31-tcpin 70-HTML 70-XML 70-YAML 18-sort 19-batch 10-file 23-watch"
    .split(" ")
    .map((name) => `${name}.js`);

/** Node-RED would find these among the development dependencies. */
const OTHER_PACKAGES = ["@flowfuse/node-red-dashboard", "node-red-contrib-osc", "node-red-node-serialport"];

const example = (name) => JSON.parse(readFileSync(join(ROOT, "examples", `${name}.json`), "utf8"));

/** The example with some of its nodes' properties changed, by node type. */
const adapted = (nodes, changes) => nodes.map((node) => ({ ...node, ...changes[node.type] }));

/** Without `flows`, it starts with those that `userDir` has. `settingsCode` is JavaScript, added to settings.js. With `lasts: "file"`, the tests of a file share it. */
async function nodeRed({
  flows,
  credentials,
  settings,
  settingsCode = "",
  packages = [],
  coreNodes = [],
  lasts = "test",
  userDir = tempFolder(lasts),
  isInstalled,
  env,
  nodeOptions = [],
  port: givenPort,
}) {
  const port = givenPort ?? (await freePort());
  const url = `http://127.0.0.1:${port}`;
  if (!isInstalled) linkPackages(userDir, packages);
  // Debug nodes also write to the log, where a test can read them.
  if (flows) writeFileSync(join(userDir, "flows.json"), JSON.stringify(adapted(flows, { debug: { console: true } })));
  if (credentials) writeFileSync(join(userDir, "flows_cred.json"), JSON.stringify(credentials));
  const all = {
    uiHost: "127.0.0.1",
    uiPort: port,
    flowFile: "flows.json",
    credentialSecret: false,
    // No form of ours has a code editor, and Monaco takes seconds to load.
    editorTheme: { tours: false, palette: { catalogues: [] }, codeEditor: { lib: "ace" } },
    nodesExcludes: [
      ...UNUSED_NODES.filter((name) => !coreNodes.includes(name)),
      ...OTHER_PACKAGES.filter((name) => !packages.includes(name)).map((name) => basename(name)),
    ],
    telemetry: { enabled: false, updateNotification: false },
    ...settings,
  };
  writeFileSync(join(userDir, "settings.js"), `module.exports = ${JSON.stringify(all)};\n${settingsCode}`);

  const child = spawn(process.execPath, [...nodeOptions, join(dirname(RUNTIME), "../red.js"), "--userDir", userDir], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (log += chunk));
  cleanUpAfter[lasts](() => stopProcess(child, "SIGKILL"));
  await until(
    () => /Started flows|Waiting for missing/.test(log) || child.exitCode !== null,
    "Node-RED to start",
    60000,
  );
  if (!/Started flows/.test(log)) throw new Error(log);

  async function http(method, path, body, headers) {
    const response = await fetch(`${url}/${path}`, {
      method,
      headers: { "content-type": "application/json", ...headers },
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    return {
      status: response.status,
      text,
      body: /json/.test(response.headers.get("content-type")) ? JSON.parse(text) : undefined,
    };
  }
  const processors = async () => (await http("GET", "led-processors/processors")).body.processors;
  return {
    url,
    port,
    userDir,
    child,
    http,
    processors,
    log: () => log,
    /** Resolves when the flows have started again. */
    async deploy(type, nodes) {
      const starts = () => log.match(/Started (modified )?(flows|nodes)/g).length;
      const before = starts();
      await http("POST", "flows", adapted(nodes, { debug: { console: true } }), { "Node-RED-Deployment-Type": type });
      await until(() => starts() > before, "the deploy");
    },
    stop: (signal = "SIGINT") => stopProcess(child, signal),
    state: async (name) => (await processors()).find((each) => name === undefined || each.name === name).units[0].state,
    inject: (name, body) =>
      http("POST", `inject/${flows.find((node) => node.type === "inject" && node.name === name).id}`, body),
    panel: async (action, name) =>
      http(
        "POST",
        `led-processors/processors/${(await processors()).find((each) => name === undefined || each.name === name).id}/panel`,
        action,
      ),
  };
}

/** A node on the tab "tab", wired to `next`. */
const placed = (id, type, next, more) => ({ id, type, z: "tab", x: 0, y: 0, wires: next ? [[next]] : [], ...more });

module.exports = { placed, adapted, example, nodeRed, ROOT, RUNTIME };
