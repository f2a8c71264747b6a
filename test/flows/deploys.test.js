const assert = require("../support/assert");
const { adapted, nodeRed, placed } = require("../support/node-red");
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
});
