// Run by .ci/run on the newest Node-RED and Node. Apart from `npm test`, because it needs the npm registry.
const { execFileSync } = require("node:child_process");
const { readdirSync, readFileSync } = require("node:fs");
const { delimiter, dirname, join } = require("node:path");
const manifest = require("../../package.json");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { adapted, example, nodeRed, ROOT } = require("../support/node-red");
const { describeWith, tempFolder, until } = require("../support/tools");

describeWith(["socat"], "the Palette Manager", function () {
  this.timeout(600000);

  it("takes the tarball as an upload, and its nodes drive a serial port", async () => {
    const folder = tempFolder();
    execFileSync("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], { cwd: ROOT, stdio: "pipe" });
    const [name] = readdirSync(folder);
    // npm has to run on the Node that is being tested, or it would check `engines` against another.
    const env = { PATH: dirname(process.execPath) + delimiter + process.env.PATH };
    const server = await nodeRed({ flows: [], isInstalled: true, env });
    const body = new FormData();
    body.append("tarball", new Blob([readFileSync(join(folder, name))]), name);
    const answer = await (await fetch(`${server.url}/nodes`, { method: "POST", body })).json();
    assert.deepEqual(
      answer.nodes?.flatMap(({ types }) => types),
      Object.keys(manifest["node-red"].nodes),
      server.log(),
    );

    const wall = await device("LVP615", "serial");
    await server.deploy("full", adapted(example("led-panel"), { "led-processor": wall.config }));
    await until(async () => (await server.http("POST", "led/api/units/Stage/scene/Keynote")).status === 200);
    assert.equal(wall.unit.main, 5);
  });
});
