// Moving to another machine, as docs/storage.md describes it.
const { cpSync, existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const assert = require("../support/assert");
const { nodeRed, ROOT } = require("../support/node-red");
const { panelNode, processor, TAB } = require("../support/panel");
const { tempFolder, until } = require("../support/tools");

const SIGNED_IN = { authorization: "Bearer secret" };
/** Node-RED then makes a key of its own, as it does for most people. */
const settings = { credentialSecret: undefined };

function filesToCopy() {
  const page = readFileSync(join(ROOT, "docs/storage.md"), "utf8");
  const section = page.slice(page.indexOf("## Backing up")).split("\n## ")[0];
  return [...section.matchAll(/^- `([^`]+)`/gm)].map(([, name]) => name);
}

describe("a backup in an empty user directory", function () {
  this.timeout(90000);

  it("has the password and the captures, and without the key it has a closed panel", async () => {
    const first = await nodeRed({ flows: [], settings });
    await first.deploy("full", [
      TAB,
      processor("a"),
      panelNode({ needsPassword: true, credentials: { password: "secret" } }),
    ]);
    await until(
      async () => (await first.http("POST", "led/api/units/a", { capture: "Mine" }, SIGNED_IN)).body?.persistent,
    );
    await first.stop();

    async function moved(names) {
      const userDir = tempFolder();
      for (const name of names.filter((each) => existsSync(join(first.userDir, each))))
        cpSync(join(first.userDir, name), join(userDir, name), { recursive: true });
      const server = await nodeRed({ userDir, settings });
      await until(async () => (await server.http("GET", "led/api/panel")).status !== 404);
      return server;
    }
    const whole = await moved(filesToCopy());
    assert.equal((await whole.http("GET", "led/api/units/a")).status, 401);
    assert.deepEqual((await whole.http("POST", "led/api/units/a", { list: true }, SIGNED_IN)).body.data.captured, [
      "Mine",
    ]);

    const keyless = await moved(filesToCopy().filter((name) => name !== ".config.runtime.json"));
    for (const [method, path] of [
      ["GET", "led/"],
      ["GET", "led/api/events"],
      ["POST", "led/api/units/a/blackout/on"],
    ]) {
      const { status, body } = await keyless.http(method, path);
      assert.deepEqual([status, /needs a password, and has none/.test(body.message)], [503, true], path);
    }
    assert.match(keyless.log(), /needs a password, and has none/);
  });
});
