// npm run test:install. Apart from `npm test`, because it needs the npm registry and installs the last commit.
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const { readdirSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const manifest = require("../../package.json");
const assert = require("../support/assert");
const { afterTest } = require("../support/clean-up");
const { device } = require("../support/devices");
const { browse } = require("../support/editor");
const { adapted, example, nodeRed, ROOT } = require("../support/node-red");
const { describeWith, freePort, tempFolder, until } = require("../support/tools");

const run = (cwd, command, ...parameters) =>
  execFileSync(command, parameters, { cwd, encoding: "utf8", stdio: "pipe" });

const SOURCES = {
  "a tarball": () => {
    const folder = tempFolder();
    run(ROOT, "npm", "pack", "--pack-destination", folder);
    return join(folder, readdirSync(folder)[0]);
  },
  "a git URL": () => `git+file://${ROOT}`,
};

describeWith(["socat", "git", "chromium"], "as a new user", function () {
  this.timeout(600000);

  for (const [name, source] of Object.entries(SOURCES)) {
    it(`installs from ${name} into an empty user directory, and drives a serial port`, async () => {
      const userDir = tempFolder();
      writeFileSync(join(userDir, "package.json"), '{"private": true}');
      run(userDir, "npm", "install", "--prefer-offline", "--allow-git=all", source());
      const wall = await device("LVP615", "serial");
      const server = await nodeRed({
        userDir,
        isInstalled: true,
        flows: adapted(example("lvp615-take"), { "led-processor": wall.config }),
      });
      await server.inject("DVI");
      await until(() => wall.unit.main === 5);

      assert.match((await server.http("GET", "plugins", undefined, { accept: "text/html" })).text, /led-sidebar/);
      assert.match((await server.http("GET", `icons/${manifest.name}/led-take.svg`)).text, /<svg[^>]*stroke-linecap/);
      assert.match((await server.http("GET", `library/examples/flows/${manifest.name}/`)).text, /dashboard/);
    });
  }

  it("npm start runs the demo from a fresh clone", async () => {
    const [clone, port] = [tempFolder(), await freePort()];
    run(ROOT, "git", "clone", "--quiet", ".", clone);
    const demo = spawn("npm", ["start"], { cwd: clone, env: { ...process.env, PORT: port }, detached: true });
    afterTest(async () => {
      if (demo.exitCode !== null) return;
      process.kill(-demo.pid, "SIGINT");
      await once(demo, "close");
    });
    let log = "";
    for (const stream of [demo.stdout, demo.stderr]) stream.on("data", (chunk) => (log += chunk));
    await until(() => log.includes("Started flows") || demo.exitCode !== null, "the demo to start", 500000);
    assert.equal(demo.exitCode, null, log);

    const url = `http://127.0.0.1:${port}`;
    await fetch(`${url}/inject/${example("demo").find((node) => node.name === "DVI").id}`, { method: "POST" });
    const states = async () =>
      (await (await fetch(`${url}/led-processors/processors`)).json()).processors.map(({ units }) => units[0].state);
    await until(async () => (await states())[0].input === "DVI");
    assert.deepEqual(
      (await states()).map(({ model, online }) => online && model),
      ["LVP615", "OVP-H4XL", "LBM808", "LVP615"],
    );
    assert.equal((await fetch(`${url}/dashboard/wall`)).status, 200);
    assert.equal((await fetch(log.match(/http:\S+\/led\b/)[0])).status, 200);
    const { page } = await browse(url);
    await page.locator(".led-processor").first().waitFor();
    assert.doesNotMatch(log, /\[error\]/);
  });
});
