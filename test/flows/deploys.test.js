const assert = require("../support/assert");
const { adapted, nodeRed, placed } = require("../support/node-red");
const { STATUS_LOG } = require("../support/panel");
const { until } = require("../support/tools");

const TAB = { id: "tab", type: "tab" };
const WALL = { id: "wall", type: "led-processor", name: "Main", model: "LVP615", transport: "simulator" };
const GO = placed("go", "inject", "target", { name: "go" });
const send = (server, payload) =>
  server.inject("go", { __user_inject_props__: [{ p: "payload", vt: "json", v: JSON.stringify(payload) }] });

describe("deploys", function () {
  this.timeout(60000);

  it("a node in a subflow follows the processor that it has as a property", async () => {
    const property = (value) => [{ name: "WALL", type: "conf-type", value, ui: { type: "conf-types" } }];
    const flows = [
      TAB,
      WALL,
      GO,
      { id: "sub", type: "subflow", name: "Sub", in: [{ wires: [{ id: "inner" }] }], out: [], env: property("") },
      placed("inner", "led-command", undefined, { z: "sub", processor: "${WALL}" }),
      placed("target", "subflow:sub", undefined, { env: property("wall") }),
    ];
    const server = await nodeRed({ flows });
    for (const [change, input] of [[{ name: "Renamed" }, "DVI"], [{ d: true }], [{ model: "LBM808" }, "SDI"]]) {
      await server.deploy("nodes", adapted(flows, { "led-processor": change }));
      await send(server, { input: input ?? "DVI" });
      await until(async () =>
        input ? (await server.state()).input === input : /missing or disabled/.test(server.log()),
      );
    }
    assert.doesNotMatch(server.log(), /CLOSED/);
  });

  it("a simulated unit keeps its state until its model changes, and has a power switch", async () => {
    const flows = [
      TAB,
      { ...WALL, restore: true },
      GO,
      placed("target", "led-command", undefined, { processor: "wall" }),
    ];
    const server = await nodeRed({ flows });
    const shows = (key, value) => until(async () => (await server.state())[key] === value, `${key} ${value}`);
    await send(server, { brightness: 12 });
    await shows("brightness", 12);
    await server.panel({ input: "DP" });
    await server.deploy("full", adapted(flows, { "led-processor": { name: "Renamed" } }));
    await shows("brightness", 12);
    await shows("input", "DP");
    await server.panel({ power: false });
    await shows("online", false);
    await server.panel({ power: true });
    await shows("online", true);
    await server.deploy("full", adapted(flows, { "led-processor": { model: "LBM808" } }));
    await server.deploy("full", flows);
    await shows("input", "HDMI");
    assert.equal((await server.state()).brightness, 50);
  });

  it("a group follows a processor that is replaced, and sums its units up in its status", async () => {
    const flows = [
      TAB,
      WALL,
      GO,
      placed("target", "led-group", undefined, { processors: ["wall"], addresses: ["1-4"] }),
      ...STATUS_LOG,
    ];
    const server = await nodeRed({ flows });
    await send(server, { input: "DVI" });
    await until(() => server.log().includes("4 of 4 · DVI"));
    await server.deploy("nodes", adapted(flows, { "led-processor": { inputLabels: { DP: "Lectern" } } }));
    await send(server, { input: "Lectern" });
    await until(() => server.log().includes("4 of 4 · Lectern"));
    assert.doesNotMatch(server.log(), /CLOSED/);
  });

  it("an error that no Catch node takes is logged whole, as text", async () => {
    const server = await nodeRed({
      flows: [TAB, WALL, GO, placed("target", "led-command", undefined, { processor: "wall" })],
      settingsCode: `module.exports.logging = { console: { level: "info" }, kinds: { level: "error", handler: () => ({ msg }) => console.log("logged", typeof msg) } };`,
    });
    await send(server, { input: "nope" });
    await until(() => /logged \w+/.test(server.log()));
    assert.deepEqual(server.log().match(/logged \w+/g), ["logged string"]);
    assert.match(server.log(), /INVALID: input: got "nope". Allowed: .*EXT/);
  });
});
