const { createSocket } = require("node:dgram");
const { readdirSync } = require("node:fs");
const { join } = require("node:path");
const manifest = require("../../package.json");
const assert = require("../support/assert");
const { afterTest } = require("../support/clean-up");
const { device } = require("../support/devices");
const { adapted, example, nodeRed, ROOT } = require("../support/node-red");
const { brightnessOf } = require("../support/recorder");
const { freePort, until } = require("../support/tools");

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
    "led-group",
    "mosaic",
    "led-override",
    "evacuation-contact",
    "led-schedule",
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
    await settingsShow(server, { input: "DVI" }, "Main wall");
    await settingsShow(server, { input: "DVI1" }, "Side wall");
    await settingsShow(server, { input: "SDI", brightness: 80 }, "Foyer");
    await server.inject("Walk-in");
    for (const name of ["Main wall", "Foyer"]) await settingsShow(server, { input: "HDMI", pip: "off" }, name);
  });

  it("mosaic: gives each tile its own quarter", async () => {
    const wall = await device("LVP615", "tcp", [1, 2, 3, 4]);
    const server = await nodeRed({ flows: adapted(example("mosaic"), { "led-processor": wall.config }) });
    await server.inject("set up tiles");
    const tiles = [...wall.simulator.units.values()];
    await until(() => tiles.every(({ mosaic }) => mosaic));
    assert.deepEqual(
      tiles.map(({ crop: [x, , y] }) => [x, y]),
      [
        [0, 0],
        [960, 0],
        [0, 540],
        [960, 540],
      ],
    );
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

  it("brightness-by-time-of-day: shows the entry that is in force at once, within its limit", async () => {
    const wall = await device("OVP-M2X");
    const server = await nodeRed({
      flows: adapted(example("brightness-by-time-of-day"), { "led-processor": wall.config }),
    });
    const scene = await until(() => /(?<=scene: ')\w+/.exec(server.log())?.[0]);
    const { brightnessLimit = 100, schedule } = await server.state();
    assert.equal(brightnessOf(wall.unit), Math.min({ Day: 90, Evening: 50, Night: 15 }[scene], brightnessLimit));
    assert(Date.parse(schedule.next.at) > Date.now());
  });

  it("cue-list: GO and Back step through the scenes", async () => {
    const server = await nodeRed({ flows: example("cue-list") });
    for (const [press, activeScene] of [
      ["GO", "Walk-in"],
      ["GO", "Keynote"],
      ["GO", "Speaker"],
      ["Back", "Keynote"],
    ]) {
      await server.inject(press);
      await settingsShow(server, { activeScene });
    }
    assert.equal((await server.state()).pip, "off");
  });

  it("cue-list-on-osc: a press counts once, and a scene can be named", async () => {
    const port = await freePort();
    const flows = adapted(example("cue-list-on-osc"), { "udp in": { port } });
    const server = await nodeRed({ flows, packages: ["node-red-contrib-osc"] });
    const socket = createSocket("udp4");
    afterTest(() => socket.close());
    const send = (text) => socket.send(Buffer.from(text, "latin1"), port, "127.0.0.1");
    await until(() => /udp listener/.test(server.log()));
    send("/wall/go\0\0\0\0,i\0\0\0\0\0\x01");
    send("/wall/go\0\0\0\0,i\0\0\0\0\0\0");
    send("/wall/go\0\0\0\0,\0\0\0");
    await settingsShow(server, { activeScene: "Keynote" });
    send("/wall/back\0\0,\0\0\0");
    await settingsShow(server, { activeScene: "Walk-in" });
    send("/wall/scene\0,s\0\0Speaker\0");
    await settingsShow(server, { activeScene: "Speaker" });
    assert.doesNotMatch(server.log(), /debug:error/);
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
