// A real Node-RED that is killed, and started again on its user directory.
const { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { adapted, placed } = require("../support/node-red");
const { panelNode, processor, scenesNode, TAB, withPanel } = require("../support/panel");
const { sleep, until } = require("../support/tools");

const [HDMI, DVI, DP] = [4, 5, 6];
const CUES = { One: { input: "HDMI" }, Two: { input: "DVI" }, Three: { input: "DP" } };

async function start(config, options) {
  const wall = await device("LVP615");
  const nodes = [processor("a", { ...wall.config, ...config }), scenesNode("a", CUES), panelNode()];
  const site = { wall, nodes, server: await withPanel(nodes, options) };
  const folder = join(site.server.userDir, "led-processors");
  return Object.assign(site, {
    folder,
    send: async (body) => (await site.server.post("units/a", body)).body,
    captured: async () => (await site.send({ list: true })).data.captured,
    stored: (name) =>
      until(
        () =>
          readdirSync(site.server.userDir).includes("led-processors") &&
          readdirSync(folder).includes(`${name}.copy.json`),
      ),
    async restart(meanwhile, next = nodes) {
      await site.server.stop("SIGKILL");
      await meanwhile?.();
      wall.clear();
      site.server = await withPanel(next, { ...options, userDir: site.server.userDir });
    },
  });
}

describe("after a kill", function () {
  this.timeout(90000);

  it("captures, the cue position and the levels behind black are there, and nothing is written to the unit", async () => {
    const site = await start({ restore: true });
    for (const body of [{ next: true }, { next: true }, { brightness: 12 }, { capture: "Gone" }, { blackout: true }])
      await site.send(body);
    await Promise.all([site.stored("look-a"), site.stored("cues-a-scenes")]);
    await until(() => readFileSync(join(site.folder, "look-a.json"), "utf8").includes('"isBlack": true'));
    await site.send({ delete: "Gone" });
    assert.equal((await site.send({ capture: "Mine" })).persistent, true);
    await site.restart();
    assert.deepEqual([await site.captured(), site.wall.writes()], [["Mine"], []]);
    assert.equal((await site.send({ blackout: false })).set.brightness, 12);
    assert.equal((await site.send({ next: true })).scene, "Three");
  });

  it('restore "always" brings the look back to a unit that boots later, black first, but not to another model', async () => {
    const site = await start({ restore: "always", holdBlackout: true });
    const { wall } = site;
    for (const body of [{ input: "DP", brightness: 12 }, { blackout: true }, { brightness: 30 }]) await site.send(body);
    await site.stored("look-a");
    await until(() => /"levels": {\s+"brightness": 30/.test(readFileSync(join(site.folder, "look-a.json"), "utf8")));
    await site.restart(() => wall.simulator.setPower(1, false));
    await until(() => /Offline/.test(site.server.log()));
    wall.simulator.setPower(1, true);
    await until(() => /look is restored/.test(site.server.log()));
    assert.deepEqual([wall.brief(), wall.unit.main], [["96 00", "80 00"], DP]);
    assert.equal((await site.send({ blackout: false })).set.brightness, 30);

    const other = await device("LBM808");
    await site.restart(undefined, adapted(site.nodes, { "led-processor": other.config, "led-scene": { scenes: [] } }));
    await until(async () => (await site.server.state()).online);
    assert.match(site.server.log(), /stored for the LVP615 on \S+ is dropped: the look \(.*input/);
    assert.deepEqual([(await site.send({ aspect: "full" })).status, other.brief()], ["confirmed", ["88 00"]]);
  });

  it("damaged files stop nothing and are left alone, and a context store that lags brings nothing back", async () => {
    const settings = { contextStorage: { default: { module: "localfilesystem", config: { cache: false } } } };
    const site = await start({}, { settings });
    const context = join(site.server.userDir, "context/global/global.json");
    for (const capture of ["Gone", "Mine"]) await site.send({ capture });
    const lagging = readFileSync(context, "utf8");
    await site.send({ delete: "Gone" });
    const damaged = ["scenes-a-scenes.json", "look-a.json", "look-a.copy.json", "cues-a-scenes.json"];
    await site.restart(() => {
      writeFileSync(context, lagging);
      for (const name of damaged) writeFileSync(join(site.folder, name), "\0\0\0");
    });
    assert.equal((await site.send({ capture: "New" })).persistent, true);
    assert.deepEqual(await site.captured(), ["Mine", "New"]);
    const names = JSON.parse(readFileSync(context, "utf8")).ledScenes_a_scenes.scenes.map(({ name }) => name);
    assert.deepEqual(names, ["Mine", "New"]);
    await site.server.deploy("full", [TAB, ...site.nodes]);
    assert.equal(site.server.log().match(/cannot be used/g).length, damaged.length);
    for (const name of damaged) assert.equal(readFileSync(join(site.folder, name), "utf8"), "\0\0\0");
  });
});

describe("the package's files", function () {
  this.timeout(90000);

  it("are written once for a slider, not at all while nothing changes, and a full disk is told", async () => {
    const site = await start({ restore: true });
    mkdirSync(site.folder, { recursive: true });
    symlinkSync("/dev/full", join(site.folder, "scenes-a-scenes.json.tmp"));
    const capture = await site.send({ capture: "Mine" });
    assert.deepEqual([capture.persistent, /disk is full/.test(capture.reason)], [false, true]);
    const versions = new Set();
    const note = () => versions.add(statSync(join(site.folder, "look-a.json"), { throwIfNoEntry: false })?.mtimeMs);
    for (let brightness = 2; brightness <= 100; brightness += 2) await site.send({ brightness }).then(note);
    await site.stored("look-a");
    await until(() => readFileSync(join(site.folder, "look-a.json"), "utf8").includes('"brightness": 100'));
    assert(note().size <= 5);
    const count = versions.size;
    await sleep(4000);
    assert.equal(note().size, count);
    assert.equal((await site.send({ scene: "Mine" })).state.brightness, 50);
  });

  it("follow a scene node into a subflow and out again, but not to a copy", async () => {
    const site = await start();
    const [wall, scenes, panel] = site.nodes;
    await site.send({ input: "DVI" });
    await site.send({ capture: "Before" });
    const subflow = [
      { id: "sub", type: "subflow", name: "Sub", in: [], out: [] },
      { ...scenes, z: "sub" },
      placed("instance", "subflow:sub"),
    ];
    await site.server.deploy("full", [TAB, wall, panel, ...subflow]);
    await site.send({ input: "HDMI" });
    await site.send({ capture: "Inside" });
    assert.deepEqual([(await site.send({ scene: "Before" })).status, site.wall.unit.main], ["confirmed", DVI]);
    await site.restart(undefined, [...site.nodes, { ...scenes, id: "copy", scenes: [] }]);
    assert.deepEqual(await site.captured(), ["Before", "Inside"]);
    assert.deepEqual([(await site.send({ scene: "Inside" })).status, site.wall.unit.main], ["confirmed", HDMI]);
  });

  it("keep what a release captured when a switch of projects clears the context", async () => {
    const settings = { contextStorage: { default: { module: "localfilesystem" } } };
    const site = await start({}, { settings });
    const context = join(site.server.userDir, "context/global");
    const old = { version: 1, scenes: [{ name: "Old", model: "LVP615", set: { input: "DP" } }] };
    for (const content of [{ ledScenes_a_scenes: old }, {}]) {
      await site.restart(() => {
        mkdirSync(context, { recursive: true });
        writeFileSync(join(context, "global.json"), JSON.stringify(content));
      });
      assert.deepEqual(await site.captured(), ["Old"]);
    }
  });
});
