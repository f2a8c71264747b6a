const assert = require("../support/assert");
const { device } = require("../support/devices");
const { flow } = require("../support/flow");
const { until } = require("../support/tools");

const statusReads = (wall) => wall.requests.filter(({ hex }) => hex.startsWith("05 01 FE 00")).length;

describe("status-poll", () => {
  async function start(properties, others) {
    const wall = await device("LVP615");
    const run = await flow(
      { ...wall.config, timeout: 500 },
      { poll: { type: "status-poll", ...properties }, command: { type: "led-command", wires: [] }, ...others },
    );
    await run.shows("poll", /HDMI/);
    return { wall, run };
  }

  it("emits the whole state once, and then only on a change", async () => {
    const { wall, run } = await start({ interval: 0.02 });
    await until(() => statusReads(wall) > 8);
    assert.equal(run.outputs.length, 1);
    assert.has(run.outputs[0].payload, { signal: "1080p60", resolution: "1920x1080@60", brightness: 50 });
    wall.unit.setSignal(false);
    await until(() => run.outputs[1]);
    assert.deepEqual([run.outputs[1].changed, run.outputs[1].payload.signal], [["signal"], false]);
    await run.shows("poll", /no signal/);
    await run.showsColour("poll", "green");
  });

  it("emits after every poll when told to", async () => {
    const { run } = await start({ interval: "0,02", emit: "always" });
    await until(() => run.outputs.length > 4);
    assert.deepEqual(
      run.outputs.slice(1, 4).map(({ changed }) => changed),
      [[], [], []],
    );
  });

  it("with interval 0 waits for input, but reports what other nodes change", async () => {
    const { wall, run } = await start({ interval: 0 });
    assert.deepEqual(run.outputs, []);
    wall.unit.blackLevel = 9;
    assert.has(await run.send("poll", "now", { topic: "kept" }), { topic: "kept" });
    assert.equal(run.outputs[0].payload.blackLevel, 9);
    run.post("command", { freeze: true });
    assert.deepEqual((await until(() => run.outputs[1])).changed, ["freeze"]);
  });

  it("serves many inputs to many nodes from one round", async () => {
    const { wall, run } = await start({ interval: 0 }, { second: { type: "status-poll", interval: 0 } });
    wall.clear();
    for (let count = 0; count < 50; count++) run.post(count % 2 ? "poll" : "second");
    await until(() => run.outputs.length === 50);
    assert.equal(statusReads(wall), 1);
  });

  it("answers while offline", async () => {
    const { wall, run } = await start({ interval: 0 });
    const offline = { model: "LVP615", online: false, readBack: true };
    wall.simulator.unplugged.add(1);
    assert.deepEqual((await run.send("poll")).payload, offline);
    await wall.unplug();
    assert.deepEqual((await run.send("poll")).payload, offline);
  });

  it("gives each message a state of its own", async () => {
    const { run } = await start({ interval: 0 });
    (await run.send("poll")).payload.crop.x = 999;
    assert.has(await run.send("poll"), { changed: [] });
  });
});
