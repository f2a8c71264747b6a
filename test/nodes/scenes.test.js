const assert = require("../support/assert");
const { device } = require("../support/devices");
const { flow } = require("../support/flow");
const { until } = require("../support/tools");

const SCENES = [{ name: "Keynote", set: { input: "DVI", brightness: 80 } }];
const KEY = "ledScenes_node";

describe("led-scene", () => {
  async function start(scenes = SCENES) {
    const wall = await device("LVP615");
    const nodes = { node: { type: "led-scene", scenes }, command: { type: "led-command" } };
    const run = await flow(wall.config, nodes);
    const redeploy = () =>
      run.deploy("nodes", wall.config, { ...nodes, node: { ...nodes.node, name: String(Math.random()) } });
    return { wall, run, redeploy, context: run.node("node").context().global };
  }

  it("captures, lists, recalls and deletes", async () => {
    const { wall, run } = await start();
    await run.send("command", { pipInput: "DP", brightness: 12 });
    assert.has((await run.send("node", { capture: "Mine" })).payload, { scene: "Mine", persistent: false });
    await run.send("command", { pip: "off", input: "V1", brightness: 90 });
    assert.deepEqual((await run.send("node", '{"list": true}')).payload.data, {
      scenes: ["Keynote", "Mine"],
      captured: ["Mine"],
    });
    assert.deepEqual((await run.send("node", { recall: "MINE" })).payload.changed.sort(), [
      "brightness",
      "input",
      "pip",
      "pipInput",
    ]);
    assert.has(wall.unit, { main: 4, sub: 6, mode: "pip", brightness: 12 });
    await run.send("node", { delete: "mine" });
    assert.equal((await run.send("node", "Mine")).error.message, 'INVALID: Unknown scene "Mine". Known: Keynote.');
  });

  for (const model of ["LVP615", "LBM808"]) {
    it(`${model}: keeps its input and its active scene across a deploy, and can still capture`, async () => {
      const wall = await device(model);
      // An LVP615's code for DVI could also be VGA1, until a switch has settled that.
      if (model === "LVP615") wall.unit.sub = 0;
      const nodes = { node: { type: "led-scene", scenes: SCENES } };
      const run = await flow(wall.config, nodes);
      const { input } = (await run.send("node", "Keynote")).state;
      await run.deploy("full", wall.config, nodes);
      await until(() => run.node("processor").processor.unit().activeScene === "Keynote");
      assert.has((await run.send("node", { capture: "Mine" })).payload.data, { input, brightness: 80 });
    });
  }

  it("says once that the store is memory only", async () => {
    const { run } = await start();
    for (const name of ["a", "b"]) await run.send("node", { capture: name });
    assert.equal((await run.logged("node", "warn", 1)).length, 1);
    await run.shows("node", /memory only/);
  });

  it("takes any name, in any case, and keeps it across a deploy", async () => {
    const { run, redeploy } = await start();
    const names = [
      ["__proto__", "__PROTO__"],
      ["constructor", "Constructor"],
      ["开场", " 开场\n"],
      ["Straße", "STRASSE"],
      ["ΟΔΟΣ", "οδος"],
      ["é", "E\u0301"],
      ["a.b[0]", "A.B[0]"],
      ["{x}", "{X}"],
      ["<b>", Buffer.from("<B>")],
      ["7", 7],
    ];
    for (const [capture] of names) await run.send("node", { capture });
    await redeploy();
    for (const [name, asked] of names) assert.equal((await run.send("node", asked)).payload.scene, name);
    assert.match((await run.send("node", "toString")).error.message, /Unknown scene/);
  });

  it("recalls a capture that was asked for just before", async () => {
    const { run } = await start();
    run.post("node", { capture: "now" });
    assert.has((await run.send("node", "now")).payload, { scene: "now", changed: [] });
  });

  it("does not change a scene from the form", async () => {
    const { run } = await start();
    for (const payload of [{ capture: "keynote" }, { delete: "Keynote" }])
      assert.match((await run.send("node", payload)).error.message, /defined in the node's form/);
  });

  it("checks its scenes at deploy, and keeps the good ones working", async () => {
    const { run } = await start([
      ...SCENES,
      { name: "Loud", set: { volume: 9 } },
      { name: "KEYNOTE", set: { freeze: true } },
      { name: "Key", set: { newPassword: "123456" } },
    ]);
    assert.deepEqual(
      (await run.logged("node", "error", 3)).map((text) =>
        /no command "volume"|defined twice|cannot be part/.test(text),
      ),
      [true, true, true],
    );
    await run.showsColour("node", "red");
    assert.equal((await run.send("node", "Loud")).error.code, "UNSUPPORTED");
    assert.equal((await run.send("node", "Keynote")).payload.set.input, "DVI");
  });

  it("reads and writes format version 1", async () => {
    const { run, redeploy, context } = await start();
    const old = { name: "Old", model: "LVP615", set: { input: "EXT", pip: "off", brightness: 20 } };
    context.set(KEY, { version: 1, scenes: [old] });
    await redeploy();
    assert.has((await run.send("node", "old")).state, old.set);
    const { data } = (await run.send("node", { capture: "New" })).payload;
    assert.deepEqual(context.get(KEY), { version: 1, scenes: [old, { name: "New", model: "LVP615", set: data }] });
  });

  it("leaves a store that it cannot read untouched", async () => {
    const { run, redeploy, context } = await start();
    context.set(KEY, { version: 2, looks: ["later"] });
    await redeploy();
    assert.match((await run.send("node", { capture: "New" })).error.message, /format version 2/);
    assert.deepEqual(context.get(KEY), { version: 2, looks: ["later"] });
    assert.equal((await run.send("node", "Keynote")).payload.status, "confirmed");
  });
});

describe("the scenes of one unit", () => {
  const SHOW = [
    { name: "Walk-in", set: { input: "HDMI" } },
    { name: "Speaker", set: { input: "DVI", pipInput: "HDMI", brightness: 20 } },
    { name: "next", set: { input: "DVI" } },
  ];
  async function start(properties) {
    const wall = await device("LVP615");
    const nodes = { node: { type: "led-scene", scenes: SHOW, ...properties }, second: { type: "led-scene" } };
    return { wall, nodes, run: await flow(wall.config, nodes) };
  }

  it("keep their overlays unless the node says close", async () => {
    const { run } = await start();
    await run.send("node", "Speaker");
    assert.equal((await run.send("node", "Walk-in")).error.code, "REFUSED");
  });

  it("are found by any node, with the rule of the node that has them", async () => {
    const { wall, run } = await start({ overlays: "close" });
    await run.send("node", { capture: "Mine" });
    for (const name of ["speaker", "walk-in", "Speaker", "mine"])
      assert.equal((await run.send("second", name)).error, undefined);
    assert.has(wall.unit, { main: 4, mode: "switch" });
    assert.match((await run.send("second", "nope")).error.message, /Known: Walk-in, Speaker, next, Mine\./);
  });

  it("are stepped through, from the one last recalled, across a deploy", async () => {
    const { wall, run, nodes } = await start({ overlays: "close" });
    const ending = (msg) => msg.error?.code ?? msg.payload.scene;
    const step = async (payload, id = "node") => ending(await run.send(id, payload));
    assert.deepEqual([await step({ previous: true }), await step({ next: true })], ["INVALID", "Walk-in"]);
    await run.deploy("full", wall.config, nodes);
    assert.equal(await step('{"next": true, "transition": 0.2}'), "Speaker");
    assert(wall.brief().filter((write) => write.startsWith("96")).length > 1);
    assert.deepEqual([await step("next", "second"), await step({ next: true })], ["next", "INVALID"]);
    run.post("node", "Walk-in");
    run.post("node", { next: true });
    assert.deepEqual([await step({ next: true }), await step({ previous: true })], ["next", "Speaker"]);
    assert.match((await run.send("second", { next: true })).error.message, /no scenes to step through/);
  });

  it("are listed briefly in an error, however many there are", async () => {
    const scenes = Array.from({ length: 3000 }, (_, index) => ({ name: `Scene ${index}`, set: { freeze: true } }));
    const { message } = (await (await start({ scenes })).run.send("node", "nope")).error;
    assert.match(message, /^.{100,400} and 29\d\d more\.$/);
  });
});
