const { readdirSync } = require("node:fs");
const { join } = require("node:path");
const manifest = require("../../package.json");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { adapted, example, nodeRed, ROOT } = require("../support/node-red");
const { until } = require("../support/tools");

const NAMES = readdirSync(join(ROOT, "examples")).map((file) => file.replace(".json", ""));
const count = (text, pattern) => text.match(pattern)?.length ?? 0;
const settingsShow = (server, expected, name) =>
  until(
    async () =>
      Object.entries(expected).every(
        await server.state(name).then(
          (state) =>
            ([key, value]) =>
              state[key] === value,
        ),
      ),
    JSON.stringify(expected),
  );

describe("the examples, in a whole Node-RED", function () {
  this.timeout(60000);

  it("use no function node and no address but the loopback, and show every node", () => {
    const nodes = NAMES.flatMap(example);
    assert.deepEqual(
      nodes.filter(({ type, transport = "simulator" }) => type === "function" || transport !== "simulator"),
      [],
    );
    assert.deepEqual([...new Set(JSON.stringify(nodes).match(/\d+\.\d+\.\d+\.\d+/g))], ["127.0.0.1"]);
    assert.deepEqual(
      Object.keys(manifest["node-red"].nodes).filter((type) => type !== "led-processor" && !NAMES.includes(type)),
      [],
    );
  });

  for (const name of [
    "demo",
    "ovp-source",
    "ovp-usermode",
    "lvp615-take",
    "lbm808-pip",
    "led-command",
    "led-scene",
    "status-poll",
  ]) {
    it(`${name}: every inject gets a reply`, async () => {
      const flows = example(name);
      const server = await nodeRed({ flows });
      const replies = () => count(server.log(), /\[debug:(result|reply|state)\]/g);
      for (const inject of flows.filter(({ type }) => type === "inject")) {
        const before = replies();
        await server.inject(inject.name);
        await until(() => replies() > before, `a reply to ${inject.name}`);
      }
      assert.doesNotMatch(server.log(), /\[error\]|debug:error/);
    });
  }

  it("whole-venue: one trigger reaches all three", async () => {
    const server = await nodeRed({ flows: example("whole-venue") });
    await server.inject("Keynote");
    await settingsShow(server, { input: "DVI", pipInput: "HDMI" }, "Main wall");
    await settingsShow(server, { input: "DVI1" }, "Side wall");
    await settingsShow(server, { input: "SDI", pip: "pip" }, "Foyer");
    await server.inject("Walk-in");
    for (const name of ["Main wall", "Foyer"]) await settingsShow(server, { input: "HDMI", pip: "off" }, name);
  });

  it("scene-on-http-request: answers successes and failures, behind httpNodeAuth", async () => {
    const wall = await device("LVP615");
    const pass = require("node:crypto").createHash("md5").update("secret").digest("hex");
    const flows = adapted(example("scene-on-http-request"), { "led-processor": { ...wall.config, expiry: 500 } });
    const server = await nodeRed({ flows, settings: { httpNodeAuth: { user: "deck", pass } } });
    const press = (name) =>
      server.http("POST", `wall/scene/${name}`, undefined, { authorization: `Basic ${btoa("deck:secret")}` });

    assert.equal((await server.http("POST", "wall/scene/Keynote")).status, 401);
    const answers = await Promise.all(["Walk-in", "Walk-in", "Walk-in"].map(press));
    assert.deepEqual(
      answers.map(({ status }) => status),
      [200, 200, 200],
    );
    assert.has((await press("keynote")).body, { status: "confirmed", scene: "Keynote" });
    assert.equal(wall.unit.main, 5);
    const unknown = await press(encodeURIComponent('{"capture":"x"}'));
    assert.deepEqual([unknown.status, unknown.body.code], [400, "INVALID"]);
    await wall.unplug();
    await until(async () => !(await server.state()).online);
    const offline = await press("Walk-in");
    assert.deepEqual([offline.status, offline.body.code], [503, "OFFLINE"]);
  });

  it("brightness-by-time-of-day: follows the hour", async () => {
    const flows = adapted(example("brightness-by-time-of-day"), { inject: { once: false } });
    const server = await nodeRed({ flows });
    for (const [hour, brightness] of [
      [12, 90],
      [19, 50],
      [23, 15],
    ]) {
      await server.inject("every minute", {
        __user_inject_props__: [{ p: "payload", vt: "num", v: new Date(2026, 5, 1, hour).getTime() }],
      });
      await until(() => server.log().includes(`set: { brightness: ${brightness} }`));
    }
  });

  it("backup-input-on-signal-loss: switches once, even out of PIP", async () => {
    const wall = await device("LVP615");
    wall.unit.mode = "pip";
    const server = await nodeRed({
      flows: adapted(example("backup-input-on-signal-loss"), { "led-processor": wall.config }),
    });
    await settingsShow(server, { signal: "1080p60" });
    assert.deepEqual(wall.writes(), []);
    wall.unit.setSignal(false);
    await settingsShow(server, { input: "DVI", signal: "1080p60" });
    assert.equal(wall.brief().filter((write) => write.startsWith("80")).length, 1);
  });

  it("led-scene: a capture survives a restart in a file-backed store", async () => {
    const settings = {
      contextStorage: { default: "quick", quick: { module: "memory" }, disk: { module: "localfilesystem" } },
    };
    const flows = adapted(example("led-scene"), { "led-scene": { store: "disk" } });
    const first = await nodeRed({ flows, settings });
    await first.inject("Keynote");
    await first.inject("capture Encore");
    await until(() => /persistent: true/.test(first.log()));
    await first.stop();

    const second = await nodeRed({ flows, settings, userDir: first.userDir });
    await second.inject("Encore");
    await settingsShow(second, { input: "DVI", pipInput: "HDMI", brightness: 80 });
  });
});
