const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { placed } = require("../support/node-red");
const { panelNode, processor, scenesNode, STATUS_LOG, TAB, withPanel } = require("../support/panel");
const { brightnessOf } = require("../support/recorder");
const { until } = require("../support/tools");

const [HDMI, DVI, DP] = [4, 5, 6];
const SCENES = { Door: { input: "DVI" }, Exit: { input: "DP", brightness: 100 } };

/** An override node, behind an inject node with its id and "-in". */
const override = (id, more) => [
  placed(`${id}-in`, "inject", id, { props: [] }),
  placed(id, "led-override", "log", more),
];
const LOG = placed("log", "debug", undefined, {
  active: true,
  complete: '"answered " & payload.scene',
  targetType: "jsonata",
});
const trigger = (server, id, v) =>
  server.http("POST", `inject/${id}-in`, { __user_inject_props__: [{ p: "payload", vt: "str", v }] });

describe("led-override in a whole Node-RED", function () {
  this.timeout(90000);

  it("is stored before it is answered, outlives a kill, and ends only with its node", async () => {
    const wall = await device("LVP615");
    const rest = [processor("a", wall.config), scenesNode("a", SCENES), panelNode(), LOG, ...STATUS_LOG];
    const nodes = [
      ...override("exit", { processor: "a", scene: "Exit", priority: "emergency" }),
      ...override("door", { processor: "a", scene: "Door", name: "Bell" }),
      ...rest,
    ];
    let server = await withPanel(nodes);
    await trigger(server, "door", "ring");
    await until(() => /payload: got "ring". Allowed: on to start/.test(server.log()));
    await server.post("units/a", { input: "HDMI", brightness: 40 });
    await trigger(server, "exit", "on");
    await until(() => server.log().includes("answered Exit"));
    await server.stop("SIGKILL");
    assert.match(readFileSync(join(server.userDir, "led-processors/look-a.json"), "utf8"), /emergency/);
    wall.unit.restart();

    server = await withPanel(nodes, { userDir: server.userDir });
    await until(() => wall.unit.main === DP && wall.unit.brightness === 100);
    await trigger(server, "door", "on");
    await until(() => server.log().includes("waits behind Exit"));
    const refusals = [
      await server.post("units/a/release/Exit"),
      await server.post("units/a/release/Bel"),
      await server.post("units/a/brightnessLimit/off"),
    ];
    assert.deepEqual(
      refusals.map(({ status }) => status),
      [409, 400, 400],
    );
    assert.has((await server.post("units/a", { input: "V1" })).body, { held: { input: "V1" }, heldBy: "Exit" });
    await server.post("units/a", { input: "HDMI" });

    await server.deploy("nodes", [TAB, ...nodes.filter(({ id }) => !id.startsWith("exit"))]);
    await until(() => wall.unit.main === DVI && wall.unit.brightness === 40);
    assert.equal((await server.post("units/a/release/bell")).body.state.input, "HDMI");
    await trigger(server, "door", "on");
    await until(() => wall.unit.main === DVI);
    await server.deploy("full", [TAB, rest[0]]);
    await until(() => wall.unit.main === HDMI);
  });

  it("names a bad scene at deploy, and shows an emergency on the members that can", async () => {
    const [lvp, ovp, dead] = [await device("LVP615"), await device("OVP-M2X"), await device("LVP615")];
    const labels = (input) => ({ inputLabels: { [input]: "Sign" } });
    ovp.unit.sources.delete(6);
    await dead.unplug();
    const server = await withPanel([
      processor("a", { ...lvp.config, ...labels("DP") }),
      processor("b", { ...ovp.config, ...labels("VGA") }),
      processor("c", { ...dead.config, ...labels("DP") }),
      placed("all", "led-group", undefined, {
        processors: ["a", "b", "c"],
        scenes: [
          { name: "Exit", set: { input: "Sign", brightness: "100%" } },
          { name: "Up", set: { brightness: "+10" } },
        ],
      }),
      ...override("exit", { group: "all", scene: "Exit", priority: "emergency" }),
      ...override("typo", { group: "all", scene: "Exti" }),
      ...override("step", { group: "all", scene: "Up" }),
      panelNode(),
      LOG,
    ]);
    await until(() => /Unknown scene "Exti"/.test(server.log()) && /cannot hold a step/.test(server.log()));
    await trigger(server, "exit", "on");
    await until(() => /2 of 3 units failed. Unit b: Not shown: input .* Failed too: \(Unit c/.test(server.log()));
    assert.deepEqual([lvp.unit.main, lvp.unit.brightness, brightnessOf(ovp.unit)], [DP, 100, 100]);
    assert.has((await server.get("groups/all")).body.state.override, { name: "Exit", priority: "emergency" });
    await dead.plug();
    await until(() => dead.unit.main === DP);
  });
});
