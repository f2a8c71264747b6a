const assert = require("../support/assert");
const { broker } = require("../support/broker");
const { adapted, example, nodeRed } = require("../support/node-red");
const { describeWith, until } = require("../support/tools");

const start = (flows, { port }) =>
  nodeRed({ flows: adapted(flows, { "mqtt-broker": { port } }), settings: { mqttReconnectTime: 200 } });
const isDiscovery = ({ topic }) => /^homeassistant\/.*\/config$/.test(topic);

describeWith(["mosquitto"], "the MQTT examples, on a real broker", function () {
  this.timeout(60000);

  it("takes commands, ignores a retained one, and goes offline with Node-RED", async () => {
    const mosquitto = await broker();
    const client = await mosquitto.client();
    await client.publish("ledwall/main/set/input", "DP", true);
    const server = await start(example("led-mqtt"), mosquitto);
    await until(
      () => client.last("ledwall/main/availability") === "online" && /Ignored a retained command/.test(server.log()),
    );
    assert.equal(client.json("ledwall/main/state").input, "HDMI");

    await client.publish("ledwall/main/set", '{"input": "DVI"}');
    await client.publish("ledwall/main/set/brightness", "-10");
    await until(() => client.json("ledwall/main/state").brightness === 40);
    await client.publish("ledwall/main/set/input", "nope");
    await until(() => client.json("ledwall/main/error").code === "INVALID");
    await client.publish("ledwall/main/set/scene", "keynote");
    await until(() => client.json("ledwall/main/state").pipInput === "HDMI");

    const late = await mosquitto.client();
    await until(
      () => late.last("ledwall/main/availability") === "online" && late.json("ledwall/main/state").input === "DVI",
    );
    assert.equal(late.last("ledwall/main/error"), undefined);

    await server.stop("SIGKILL");
    await until(() => client.last("ledwall/main/availability") === "offline");
  });

  it("publishes everything again after a broker restart, and on Home Assistant's birth", async () => {
    const mosquitto = await broker();
    const before = await mosquitto.client();
    const server = await start(example("led-mqtt"), mosquitto);
    await until(() => before.last("ledwall/main/availability") === "online");
    const entities = new Set(before.heard.filter(isDiscovery).map(({ topic }) => topic)).size;
    assert(entities > 15);

    await mosquitto.stop();
    await server.panel({ input: "DP" });
    await mosquitto.start();
    const after = await mosquitto.client();
    await until(
      () => after.json("ledwall/main/state").input === "DP" && after.last("ledwall/main/availability") === "online",
    );
    await until(() => after.heard.filter(isDiscovery).length >= entities);

    after.heard.length = 0;
    await after.publish("homeassistant/status", "online");
    await until(() => after.heard.filter(isDiscovery).length >= entities);
    await server.stop();
    await until(() => after.last("ledwall/main/availability") === "offline");
  });

  it("two Node-REDs follow one scene topic", async () => {
    const mosquitto = await broker();
    const client = await mosquitto.client();
    const rooms = ["hall", "foyer"];
    const flowsFor = (room) =>
      JSON.parse(JSON.stringify(example("shared-scene-topic")).replaceAll("venue/hall", `venue/${room}`));
    const servers = await Promise.all(rooms.map((room) => start(flowsFor(room), mosquitto)));
    await until(() => rooms.every((room) => client.last(`venue/${room}/availability`) === "online"));

    await client.publish("venue/scene", "Keynote");
    await until(() => rooms.every((room) => client.json(`venue/${room}/result`).scene === "Keynote"));
    for (const server of servers) assert.has(await server.state(), { input: "DVI", brightness: 80 });
  });
});
