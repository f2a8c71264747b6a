// Runs Node-RED on 127.0.0.1 with simulated units. What you change in it is kept in .demo/.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { linkPackages } from "./user-directory";

const userDir = resolve(process.env.DEMO_DIR ?? ".demo");
const port = Number(process.env.PORT ?? 1880);

const settings = {
  uiHost: "127.0.0.1",

  flowFile: "flows.json",
  credentialSecret: randomUUID(),
  editorTheme: {
    tours: false,
    page: { scripts: [resolve("scripts/demo-editor.js")] },
    palette: { catalogues: [], categories: ["LED wall", "subflows", "common", "function", "network"] },
  },
  telemetry: { enabled: false, updateNotification: false },
};

/** The examples share their config nodes. */
function demoFlow(): unknown[] {
  const nodes = ["demo", "mosaic", "dashboard"].flatMap(
    (name) => JSON.parse(readFileSync(`examples/${name}.json`, "utf8")) as { id: string }[],
  );
  return [...new Map(nodes.map((node) => [node.id, node])).values()];
}

linkPackages(userDir, ["@flowfuse/node-red-dashboard"]);
const firstFiles = {
  "settings.js": `module.exports = ${JSON.stringify(settings, null, 2)};\n`,
  "flows.json": JSON.stringify(demoFlow()),
};
for (const [name, text] of Object.entries(firstFiles)) {
  if (!existsSync(join(userDir, name))) writeFileSync(join(userDir, name), text);
}

console.log(
  `\nPanel:     http://127.0.0.1:${port}/led/\nEditor:    http://127.0.0.1:${port}/\nDashboard: http://127.0.0.1:${port}/dashboard/wall\n`,
);
const nodeRed = spawn(
  process.execPath,
  [require.resolve("node-red/red.js"), "--userDir", userDir, "--port", String(port)],
  {
    stdio: "inherit",
  },
);
for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => nodeRed.kill(signal));
nodeRed.on("exit", (code) => process.exit(code ?? 0));
