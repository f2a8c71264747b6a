const assert = require("../support/assert");
const { device } = require("../support/devices");
const { flow } = require("../support/flow");
const { MODELS } = require("../support/recorder");
const { until } = require("../support/tools");

const SCENES = [
  { name: "Keynote", set: { brightness: 80 } },
  { name: "开场 {{ 1 }} /+#", set: { brightness: 10 } },
  { name: "闭幕 {{ 1 }} /+#", set: { brightness: 20 } },
];

async function start(model, properties) {
  const wall = await device(model);
  const nodes = {
    node: { type: "led-mqtt", topic: "wall", interval: 0.05, ...properties },
    scenes: { type: "led-scene", scenes: SCENES },
  };
  const run = await flow(wall.config, nodes);
  const retained = () =>
    Object.fromEntries(run.outputs.filter(({ retain }) => retain).map(({ topic, payload }) => [topic, payload]));
  await until(() => retained()["wall/availability"] === "online");
  return {
    wall,
    run,
    nodes,
    retained,
    publish: (topic, payload, more) => run.send("node", payload, { topic, ...more }),
  };
}

describe("led-mqtt", () => {
  it("takes objects, plain values and scenes, and publishes results and state", async () => {
    const { publish, retained } = await start("LVP615", { sceneTopic: "venue/scene" });
    assert.has(await publish("wall/set", Buffer.from('{"input": "dvi"}')), { topic: "wall/result", retain: false });
    for (const [topic, payload, brightness] of [
      ["wall/set/brightness", "30", 30],
      ["wall/set/brightness", -10, 20],
      ["wall/set/scene", "keynote", 80],
      ["wall/set", { scene: SCENES[1].name }, 10],
      ["venue/scene", "Keynote", 80],
    ]) {
      assert.equal((await publish(topic, payload)).payload.set.brightness, brightness);
      assert.has(retained()["wall/state"], { input: "DVI", brightness });
    }
  });

  it("publishes failures", async () => {
    const { publish, wall } = await start("LVP615");
    for (const [topic, payload, text] of [
      ["wall/set", "DVI", /takes a JSON object/],
      ["wall/set/take", "", /take: got ""/],
      ["wall/set/nope", "1", /Unknown key/],
      ["wall/set/input/extra", "DVI", /Unknown key/],
      ["wall/set/scene", "nope", /Known: Keynote/],
      ["wall/set", { scene: "Keynote", freeze: true }, /unknown key "freeze"/],
    ]) {
      const msg = await publish(topic, payload);
      assert.has(msg, { topic: "wall/error", retain: false });
      assert.has(msg.payload, { topic, code: "INVALID" });
      assert.match(msg.payload.message, text);
    }
    assert.deepEqual(wall.writes(), []);
  });

  it("ignores retained commands with a warning, and its own publications without one", async () => {
    const { run, publish, wall } = await start("LVP615", { discovery: true });
    const tickets = [
      run.post("node", "DVI", { topic: "wall/set/input", retain: true }),
      ...run.outputs.map((msg) => run.post("node", msg.payload, msg)),
    ];
    await publish("wall/set/freeze", "on");
    assert.deepEqual(wall.brief(), ["A9 01"]);
    assert.deepEqual(tickets.flatMap(run.endsOf), []);
    assert.deepEqual(
      (await run.logged("node", "warn", 1)).map((text) => /retained command/.test(text)),
      [true],
    );
  });

  for (const [model, commands] of [
    [
      "LVP615",
      [
        { RAW: "29 01" },
        { new_password: "123456" },
        { checkPassword: true },
        { clearUsageLog: true },
        { freeze: true, clock: "now" },
      ],
    ],
    ["OVP-M2X", [{ writeRegisters: { 6: 1 } }, { readRegisters: 6 }]],
  ]) {
    it(`${model}: refuses guarded commands unless the form allows them`, async () => {
      const { run, nodes, publish, wall } = await start(model, { allowRestricted: "false" });
      for (const command of commands)
        assert.match((await publish("wall/set", command)).payload.message, /not allowed over MQTT/);
      assert.deepEqual(wall.writes(), []);
      await run.deploy("nodes", wall.config, { ...nodes, node: { ...nodes.node, allowRestricted: true } });
      for (const command of commands) assert.equal((await publish("wall/set", command)).topic, "wall/result");
    });
  }

  it("marks the unit offline when the node is deleted", async () => {
    const { wall, run, retained } = await start("LVP615");
    await run.deploy("nodes", wall.config, {});
    await until(() => retained()["wall/availability"] === "offline");
  });

  it("follows the front panel and the cable by itself", async () => {
    const { wall, retained } = await start("LVP615");
    wall.unit.press("DP");
    await until(() => retained()["wall/state"].input === "DP");
    await wall.unplug();
    await until(() => retained()["wall/availability"] === "offline");
    assert.deepEqual(retained()["wall/state"], { model: "LVP615", online: false, readBack: true });
  });
});

describe("Home Assistant discovery", () => {
  // From Home Assistant's documentation of each MQTT platform.
  const COMMON = ["name", "unique_id", "device", "origin", "availability", "availability_mode"];
  const STATEFUL = ["state_topic", "value_template"];
  const KEYS = {
    select: ["command_topic", "options", ...STATEFUL],
    number: ["command_topic", "min", "max", "step", "mode", ...STATEFUL],
    switch: ["command_topic", "payload_on", "payload_off", "state_on", "state_off", ...STATEFUL],
    button: ["command_topic", "payload_press"],
    scene: ["command_topic", "payload_on"],
    sensor: STATEFUL,
    binary_sensor: ["device_class", ...STATEFUL],
  };
  const OWN_KEYS = {
    brightnessLimit: ["unit_of_measurement"],
    problem: ["json_attributes_topic", "json_attributes_template"],
    override: ["json_attributes_topic", "json_attributes_template"],
  };
  const configsIn = (retained) =>
    Object.entries(retained()).filter(([topic, config]) => topic.startsWith("homeassistant/") && config !== "");

  for (const model of MODELS) {
    it(`${model}: one device, whose every control sends a valid command`, async () => {
      const { retained, publish } = await start(model, { discovery: true, willTopic: "pi/status" });
      const configs = configsIn(retained);
      assert.equal(new Set(configs.map(([, config]) => config.device.identifiers[0])).size, 1);
      assert.equal(new Set(configs.map(([, config]) => config.unique_id)).size, configs.length);
      assert.equal(configs.filter(([topic]) => topic.includes("/scene/")).length, SCENES.length);
      assert.equal(retained()["pi/status"], "online");

      for (const [topic, config] of configs) {
        const [, component] = /^homeassistant\/(\w+)\/[\w-]+\/[\w-]+\/config$/.exec(topic);
        const id = topic.split("/").at(-2);
        assert.deepEqual(
          Object.keys(config)
            .filter((key) => key !== "command_template")
            .sort(),
          [...COMMON, ...KEYS[component], ...(OWN_KEYS[id] ?? [])].sort(),
        );
        assert.has(config, {
          availability: [{ topic: "wall/availability" }, { topic: "pi/status" }],
          availability_mode: "all",
        });
        // Its template needs Jinja, and is tested with that.
        if (id === "brightnessLimit") continue;
        const values =
          config.options ??
          [config.min, config.max, config.payload_on, config.payload_off, config.payload_press].filter(
            (value) => value !== undefined,
          );
        for (const value of values) {
          const { payload } = await publish(
            config.command_topic,
            config.command_template?.replace("{{ value }}", value) ?? String(value),
          );
          assert(payload.status === "confirmed" || payload.code === "REFUSED", `${topic} ${value}: ${payload.message}`);
        }
      }
    });
  }

  it("follows the brightness range, the scenes and the birth message", async () => {
    const { wall, run, nodes, retained } = await start("LVP615", { discovery: true });
    const named = (name) => configsIn(retained).find(([, config]) => config.name === name)?.[1];
    wall.unit.brightnessTo100 = 0;
    await until(() => named("Brightness").max === 64);
    await run.send("scenes", { capture: "Encore" });
    await until(() => named("Encore"));
    await run.deploy("nodes", wall.config, { ...nodes, scenes: { type: "led-scene", scenes: [] } });
    await until(() => !named("Keynote"));

    const count = configsIn(retained).length;
    run.outputs.length = 0;
    run.post("node", "online", { topic: "homeassistant/status" });
    await until(() => configsIn(retained).length === count && retained()["wall/state"]);
  });
});
