const assert = require("../support/assert");
const { broker } = require("../support/broker");
const { adapted, example, nodeRed, placed } = require("../support/node-red");
const { describeWith, sleep, until } = require("../support/tools");

const AVAILABILITY = "ledwall/main/availability";
const NO_WILL = { willTopic: "", closeTopic: "", birthTopic: "" };

async function start(changes, options) {
  const mosquitto = await broker();
  const client = await mosquitto.client();
  const flows = adapted(example("led-mqtt"), { "mqtt-broker": { port: mosquitto.port, ...NO_WILL }, ...changes });
  const server = await nodeRed({ flows: [...flows, ...(options?.nodes?.(flows) ?? [])], ...options });
  await until(() => client.last(AVAILABILITY) === "online");
  return { flows, server, client };
}

const without = (flows, ...types) => {
  const kept = flows.filter(({ type }) => !types.includes(type));
  const isKept = (id) => kept.some((node) => node.id === id);
  return kept.map((node) => ({ ...node, wires: node.wires?.map((port) => port.filter(isKept)) }));
};

describeWith(["mosquitto"], "MQTT through deploys, on a real broker", function () {
  this.timeout(120000);

  it("warns of another unit's node with the same topic, unless that is on another broker", async () => {
    const elsewhere = await broker();
    const nodes = (flows) => {
      const [mqtt, out, own] = ["led-mqtt", "mqtt out", "mqtt-broker"].map((type) =>
        flows.find((node) => node.type === type),
      );
      return [
        { id: "second", type: "led-processor", model: "LVP615", transport: "simulator" },
        { ...mqtt, id: "rival", name: "Foyer", processor: "second" },
        { ...mqtt, id: "far", name: "Far away", processor: "second", wires: [["far-out"]] },
        { ...out, id: "far-out", broker: "far-broker" },
        { ...own, id: "far-broker", port: elsewhere.port },
      ];
    };
    const { server } = await start({}, { nodes });
    await until(() => server.log().includes('The led-mqtt node "Foyer" uses the topic "ledwall/main"'));
    await sleep(500);
    assert.doesNotMatch(server.log(), /Far away/);
  });

  const ENDINGS = {
    "the node is deleted": (flows) => without(flows, "led-mqtt"),
    "the node is deleted with its mqtt out": (flows) => without(flows, "led-mqtt", "mqtt out"),
    "the node is disabled": (flows) => adapted(flows, { "led-mqtt": { d: true } }),
    "the node is unwired": (flows) => adapted(flows, { "led-mqtt": { wires: [[]] } }),
    "its topic is changed": (flows) => adapted(flows, { "led-mqtt": { topic: "elsewhere" } }),
    "its processor is disabled": (flows) => adapted(flows, { "led-processor": { d: true } }),
    "its processor gets a bad setting": (flows) => adapted(flows, { "led-processor": { model: "none" } }),
  };
  for (const type of ["full", "flows", "nodes"]) {
    it(`a deploy of type ${type} leaves offline wherever it ends the service`, async () => {
      const { flows, server, client } = await start();
      for (const [name, ending] of Object.entries(ENDINGS)) {
        await server.deploy(type, ending(flows));
        await until(() => client.last(AVAILABILITY) === "offline", `offline once ${name}`);
        await server.deploy(type, flows);
        await until(() => client.last(AVAILABILITY) === "online", `online again after ${name}`);
      }
      client.heard.length = 0;
      await server.deploy(type, adapted(flows, { "led-scene": { name: "Renamed" } }));
      await sleep(1500);
      assert.deepEqual(
        client.heard.filter(({ text }) => text === "offline"),
        [],
      );
    });
  }

  it("a deploy that cuts a fade short publishes its error, once", async () => {
    const { flows, server, client } = await start();
    const endings = () => client.heard.filter(({ topic }) => /\/(result|error)$/.test(topic));
    for (const [type, next] of [
      ["full", flows],
      ["nodes", adapted(flows, { "led-mqtt": { name: "Renamed" } })],
      ["flows", without(flows, "led-mqtt")],
    ]) {
      await client.publish("ledwall/main/set", '{"brightness": 50}');
      await until(() => endings().at(-1)?.topic === "ledwall/main/result");
      client.heard.length = 0;
      await client.publish("ledwall/main/set", '{"brightness": 0, "transition": 8}');
      await until(async () => (await server.state()).brightness < 50);
      await server.deploy(type, next);
      await until(() => endings().length > 0, `an error after a deploy of type ${type}`);
      await sleep(600);
      assert.deepEqual(
        endings().map(({ topic, text }) => [topic, JSON.parse(text).code]),
        [["ledwall/main/error", "CLOSED"]],
      );
    }
  });

  it("an edited scene withdraws no other entity while a slow node closes", async () => {
    const slow = (flows, name) => [
      placed("slow", "slow", undefined, { name, z: flows.find(({ type }) => type === "tab").id }),
    ];
    const { flows, server, client } = await start(
      {},
      { nodes: slow, settings: { nodesDir: `${__dirname}/../support/nodes` } },
    );
    const { scenes } = flows.find(({ type }) => type === "led-scene");
    const entities = () => client.heard.filter(({ topic }) => topic.startsWith("homeassistant/scene/"));
    await until(() => entities().length >= scenes.length);
    const edited = adapted(flows, { "led-scene": { scenes: [{ ...scenes[0], name: "Other" }, ...scenes.slice(1)] } });
    await server.deploy("nodes", [...edited, ...slow(flows, "changed")]);
    await until(() => entities().some(({ text }) => text.includes("Other")));
    const withdrawn = entities().filter(({ text }) => text === "");
    assert.deepEqual([...new Set(withdrawn.map(({ topic }) => topic))], [entities()[0].topic]);
  });

  it("hears Home Assistant's birth with a discovery prefix of its own", async () => {
    const { client } = await start({ "led-mqtt": { discoveryPrefix: "own" } });
    await sleep(500);
    client.heard.length = 0;
    await client.publish("homeassistant/status", "online");
    assert(await until(() => client.heard.some(({ topic }) => topic.startsWith("own/select/"))));
  });
});
