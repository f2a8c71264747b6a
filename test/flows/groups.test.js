const assert = require("../support/assert");
const { broker } = require("../support/broker");
const { adapted, example, placed } = require("../support/node-red");
const { panelNode, processor, TAB, withPanel } = require("../support/panel");
const { describeWith, until } = require("../support/tools");

describeWith(["mosquitto"], "a group on MQTT and in a status-poll", function () {
  this.timeout(90000);

  it("is one device with one state, through partial deploys and a kill", async () => {
    const mosquitto = await broker();
    const client = await mosquitto.client();
    const mqtt = adapted(example("led-mqtt"), {
      "mqtt-broker": { port: mosquitto.port },
      "led-mqtt": { processor: "", group: "group" },
    }).filter(({ type }) => !["led-processor", "led-scene"].includes(type));
    const scenes = [{ name: "Talk", set: { input: "Lectern", brightness: 20 } }];
    // The nodes that use the group come before it.
    const nodes = [
      ...mqtt,
      placed("poll", "status-poll", "log", { group: "group", interval: 1 }),
      placed("log", "debug", undefined, {
        active: true,
        complete: '"polled " & payload.input & " " & $count(payload.units)',
        targetType: "jsonata",
      }),
      processor("a", { inputLabels: { DVI: "Lectern", HDMI: "Camera" }, holdBlackout: true }),
      processor("b", { model: "OVP-M2X", inputLabels: { VGA: "Lectern", HDMI1: "Camera" }, holdBlackout: true }),
      placed("group", "led-group", undefined, { name: "Hall", processors: ["a", "b"], addresses: ["1-2", ""], scenes }),
      panelNode(),
    ];
    let server = await withPanel(nodes);
    const state = () => client.json("ledwall/main/state");
    const configs = (kind) =>
      client.heard
        .filter(({ topic }) => topic.startsWith(`homeassistant/${kind}`))
        .map(({ text }) => JSON.parse(text || "{}"));
    await until(() => state().online && configs("scene").length > 0);
    assert.deepEqual([...new Set(configs("").map(({ device }) => device?.name))], ["Hall"]);
    assert.deepEqual([configs("select")[0].options, configs("light").length > 0], [["Camera", "Lectern", "EXT"], true]);

    await client.publish("ledwall/main/set/scene", "Talk");
    await until(() => state().activeScene === "Talk");
    assert.has(state(), { input: "Lectern", brightness: 20, online: true });
    await until(() => server.log().includes("polled Lectern 3"));
    assert.has((await server.get("groups/Hall")).body.state, { input: "Lectern", activeScene: "Talk" });
    assert.equal((await server.post("groups/Hall", { capture: "Mine" })).body.persistent, true);

    for (const changes of [
      { "led-group": { addresses: ["1-3", ""] } },
      { "led-group": { addresses: ["1-3", ""] }, "led-processor": { retries: 2 } },
    ]) {
      await server.deploy("nodes", [TAB, ...adapted(nodes, changes)]);
      client.heard.length = 0;
      await until(() =>
        client
          .publish("ledwall/main/set/input", "Camera")
          .then(() => client.json("ledwall/main/result").units?.length === 4),
      );
    }
    await until(() => server.log().includes("polled Camera 4"));

    await server.stop("SIGKILL");
    server = await withPanel(nodes, { userDir: server.userDir });
    assert.has((await server.post("groups/Hall/scene/Mine")).body.state, { input: "Lectern", brightness: 20 });
    await server.deploy("nodes", [TAB, ...nodes.filter(({ type }) => type !== "led-group")]);
    await until(() => client.last("ledwall/main/availability") === "offline");
  });
});

describe("a group with a disabled config node", function () {
  this.timeout(90000);

  it("takes it for an offline member, until it is enabled again", async () => {
    const nodesWith = (d) => [
      processor("a", { name: "Serviced", d }),
      processor("b"),
      placed("group", "led-group", undefined, { name: "Hall", processors: ["a", "b"] }),
      panelNode(),
    ];
    const server = await withPanel(nodesWith(true));
    const { body } = await server.post("groups/Hall", { blackout: true });
    assert.deepEqual([body.code, body.units.map(({ status }) => status)], ["OFFLINE", ["failed", "confirmed"]]);
    assert.match(body.message, /^1 of 2 units failed. Serviced: .*disabled/);
    assert.has((await server.get("groups/Hall")).body.state, { online: false, blackout: true });
    await server.deploy("nodes", [TAB, ...nodesWith(false)]);
    await until(async () => (await server.post("groups/Hall", { blackout: false })).body.status === "confirmed");
  });
});
