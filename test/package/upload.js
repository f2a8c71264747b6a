// Run by .ci/run on the newest Node-RED and Node. Apart from `npm test`, because it needs the npm registry.
const { execFileSync } = require("node:child_process");
const { readFileSync, symlinkSync } = require("node:fs");
const { basename, delimiter, dirname, join } = require("node:path");
const manifest = require("../../package.json");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { adapted, example, nodeRed, ROOT } = require("../support/node-red");
const { pack } = require("../support/pack");
const { describeWith, tempFolder, until } = require("../support/tools");

const LAST_RELEASE = "ffa8998";

const run = (cwd, command, ...parameters) => execFileSync(command, parameters, { cwd, stdio: "pipe" });

function packRelease(commit) {
  const source = tempFolder();
  run(ROOT, "git", "archive", "--output", join(source, "source.tar"), commit);
  run(source, "tar", "-xf", "source.tar");
  symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
  run(source, "npm", "run", "build");
  return pack(source).tarball;
}

const manifestIn = (tarball) => JSON.parse(run(ROOT, "tar", "-xzOf", tarball, "package/package.json"));

async function upload({ url }, tarball) {
  const body = new FormData();
  body.append("tarball", new Blob([readFileSync(tarball)]), basename(tarball));
  return (await fetch(`${url}/nodes`, { method: "POST", body })).json();
}

// npm has to run on the Node that is being tested, or it would check `engines` against another.
const env = { PATH: dirname(process.execPath) + delimiter + process.env.PATH };

describeWith(["socat", "git"], "the Palette Manager", function () {
  this.timeout(600000);

  async function installed(tarball, settings) {
    const server = await nodeRed({ flows: [], isInstalled: true, env, settings });
    assert.deepEqual(
      (await upload(server, tarball)).nodes?.flatMap(({ types }) => types),
      Object.keys(manifestIn(tarball)["node-red"].nodes),
      server.log(),
    );
    const wall = await device("LVP615", "serial");
    await server.deploy("full", adapted(example("led-panel"), { "led-processor": wall.config }));
    await until(async () => (await server.http("POST", "led/api/units/Stage/scene/Keynote")).status === 200);
    return { server, wall };
  }

  it("takes the tarball as an upload, and its nodes drive a serial port", async () => {
    assert.equal((await installed(pack(ROOT).tarball)).wall.unit.main, 5);
  });

  it("upgrades the last release by an upload, and keeps its flows and captures", async () => {
    const settings = { contextStorage: { default: { module: "localfilesystem" } } };
    const { tarball } = pack(ROOT);
    const { server: old, wall } = await installed(packRelease(LAST_RELEASE), settings);
    await old.http("POST", "led/api/units/Stage", { input: "DP", brightness: 12 });
    await old.http("POST", "led/api/units/Stage", { capture: "Mine" });
    await old.http("POST", "led/api/units/Stage/scene/Keynote");
    assert.has(await upload(old, tarball), { version: "1.1.0", pending_version: manifest.version }, old.log());
    await old.stop();

    const server = await nodeRed({ userDir: old.userDir, isInstalled: true, env, settings });
    assert.equal((await server.http("GET", `nodes/${manifest.name}`)).body.version, manifest.version);
    await until(async () => (await server.http("POST", "led/api/units/Stage/scene/Mine")).status === 200);
    assert.has(wall.unit, { main: 6, brightness: 12 });
  });
});
