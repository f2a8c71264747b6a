const { once } = require("node:events");
const { existsSync, mkdtempSync, rmSync } = require("node:fs");
const { createServer } = require("node:net");
const { tmpdir } = require("node:os");
const { delimiter, join } = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { cleanUpAfter } = require("./clean-up");

const findTool = (name) =>
  [...process.env.PATH.split(delimiter), "/usr/sbin"]
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));

/** `describe`, or a skipped one whose title gives the reason. `.ci/run` forbids skips. */
function describeWith(tools, title, body) {
  const missing = tools.filter((tool) => !findTool(tool));
  if (missing.length === 0) describe(title, body);
  else describe.skip(`${title} (skipped: ${missing.join(" and ")} is not installed)`, body);
}

/** Waits for a condition. The limit only ends a hang; no test measures speed. */
async function until(condition, what = condition.toString(), limitMs = 15000) {
  for (const end = Date.now() + limitMs; Date.now() < end; await sleep(10)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

function tempFolder(lasts = "test") {
  const folder = mkdtempSync(join(tmpdir(), "led-"));
  cleanUpAfter[lasts](() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function stopProcess(child, signal = "SIGTERM") {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, "exit");
}

const bytes = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const pick = (object, keys) => Object.fromEntries(keys.map((key) => [key, object[key]]));

module.exports = { bytes, describeWith, findTool, freePort, pick, sleep, stopProcess, tempFolder, until };
