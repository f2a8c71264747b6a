const { execFileSync, spawnSync } = require("node:child_process");
const assert = require("../support/assert");
const { flow } = require("../support/flow");
const { until } = require("../support/tools");

const PYTHON = "/usr/bin/python3";
const hasJinja = spawnSync(PYTHON, ["-c", "import jinja2"]).status === 0;
const RENDER =
  "import sys, json, jinja2; print(jinja2.Template(sys.argv[1]).render(value=sys.argv[2], value_json=json.loads(sys.argv[2])))";
const render = (template, state) =>
  execFileSync(PYTHON, ["-c", RENDER, template, JSON.stringify(state)], { encoding: "utf8" }).trim();

(hasJinja ? describe : describe.skip)("Home Assistant's selects, rendered with Jinja (needs python3-jinja2)", () => {
  it("have a light beside them with holdBlackout, which turns off and on again", async () => {
    const run = await flow(
      { model: "LVP615", transport: "simulator", holdBlackout: true },
      { mqtt: { type: "led-mqtt", topic: "wall", discovery: true } },
    );
    const { payload: light } = await until(() => run.outputs.find(({ topic }) => /^homeassistant.light/.test(topic)));
    const press = (topic, payload) => run.send("mqtt", payload, { topic });
    const shown = () => {
      const { payload } = run.outputs.findLast(({ topic }) => topic === light.state_topic);
      return [render(light.state_value_template, payload), render(light.brightness_value_template, payload)];
    };
    await press(light.command_topic, light.payload_off);
    assert.deepEqual(shown(), [light.payload_off, "50"]);
    assert.deepEqual((await press(light.brightness_command_topic, "30")).payload.held, { brightness: 30 });
    await press(light.command_topic, light.payload_on);
    assert.deepEqual(shown(), [light.payload_on, "30"]);
  });

  it("show a label, and are unknown for whatever is not an option", async () => {
    const label = `It's {{ 1 }} "live"`;
    const { outputs } = await flow(
      { model: "LVP615", transport: "simulator", inputLabels: { DVI: label }, hiddenInputs: ["V1"] },
      { mqtt: { type: "led-mqtt", topic: "wall", discovery: true } },
    );
    const entity = async (name) =>
      (await until(() => outputs.find(({ topic }) => new RegExp(`select/.*${name}/config`, "i").test(topic)))).payload;
    const [input, layout] = [await entity("input"), await entity("pipLayout")];
    assert(input.options.includes(label) && !input.options.includes("V1"));
    assert.deepEqual(
      [{ input: "DVI" }, { input: "HDMI" }, { input: "V1" }, { input: "unknown (0x0F)" }, {}].map((state) =>
        render(input.value_template, state),
      ),
      [label, "HDMI", "None", "None", "None"],
    );
    assert.deepEqual(
      [2, 4].map((pipLayout) => render(layout.value_template, { pipLayout })),
      ["2", "None"],
    );
  });

  for (const processors of [
    ["nova", "processor"],
    ["processor", "nova"],
  ]) {
    it(`are in percent both ways for mixed makes, listed as ${processors}`, async () => {
      const common = { transport: "simulator", holdBlackout: true };
      const run = await flow(
        { model: "LVP615", ...common },
        {
          nova: { type: "led-processor", model: "MCTRL660", ...common },
          group: { type: "led-group", processors, wires: [] },
          mqtt: { type: "led-mqtt", group: "group", topic: "wall", discovery: true },
        },
      );
      const entity = async (path) =>
        (await until(() => run.outputs.find(({ topic, payload }) => payload && path.test(topic)))).payload;
      const [slider, light] = [await entity(/number.*brightness.config/), await entity(/^homeassistant.light/)];
      assert.deepEqual([slider.max, light.brightness_scale], [100, 100]);
      for (const [percent, levels] of [
        [100, [100, 255]],
        [40, [40, 102]],
      ]) {
        const { payload } = await run.send("mqtt", render(slider.command_template, percent), {
          topic: slider.command_topic,
        });
        assert.deepEqual(
          payload.units.map(({ set }) => set.brightness).sort((a, b) => a - b),
          levels,
        );
        const state = () => run.outputs.findLast(({ topic }) => topic === slider.state_topic).payload;
        await until(() => state().brightnessPercent === percent);
        assert.deepEqual(
          [slider.value_template, light.brightness_value_template].map((each) => render(each, state())),
          [`${percent}`, `${percent}`],
        );
      }
      await entity(/binary_sensor.*cabinets.config/);
      assert(!run.outputs.some(({ topic, payload }) => payload && /sensor.*signal/.test(topic)));
    });
  }

  it("have problem sensors that follow a group's alarms, as its status and the log do", async () => {
    const nova = { model: "MCTRL660", transport: "simulator", alarmDelay: 0.2, timeout: 100 };
    const run = await flow(nova, {
      other: { type: "led-processor", name: "Side", ...nova },
      group: { type: "led-group", processors: ["processor", "other"], wires: [] },
      mqtt: { type: "led-mqtt", group: "group", topic: "wall", discovery: true, interval: 0.2 },
    });
    const entity = async (path) =>
      (await until(() => run.outputs.find(({ topic, payload }) => payload && path.test(topic)))).payload;
    const sensors = [await entity(/binary_sensor.*problem.config/), await entity(/binary_sensor.*cabinets.config/)];
    const state = () => run.outputs.findLast(({ topic }) => topic === "wall/state")?.payload;
    const shown = () => sensors.map(({ value_template }) => render(value_template, state()));
    await until(() => state()?.cabinets?.found === 24);
    assert.deepEqual(shown(), ["OFF", "OFF"]);
    const { simulator } = run.node("other").processor;
    simulator.units.get(1).isCabinetOut = true;
    await until(() => state().alarms);
    assert.has(state(), { alarms: ["cabinets"] });
    assert.has(state().cabinets, { found: 23, expected: 24, missing: [{ port: 2, index: 6, unit: "Side" }] });
    assert.deepEqual(shown(), ["ON", "ON"]);
    await run.showsColour("group", "yellow");
    assert.deepEqual(await run.logged("other", "warn", 1), [
      "Alarm: Side: 1 of 12 cabinets does not answer (port 2, cabinet 6).",
    ]);
    simulator.units.get(1).isCabinetOut = false;
    await until(() => !state().alarms);
    simulator.unplugged.add(1);
    await until(() => state().alarms?.includes("offline"));
    assert.deepEqual(shown(), ["ON", "ON"]);
  });

  it("have a number for the limit, whose top is no limit, and a sensor for the override", async () => {
    const run = await flow(
      { model: "MCTRL660", transport: "simulator" },
      { mqtt: { type: "led-mqtt", topic: "wall", discovery: true } },
    );
    const entity = async (path) =>
      (await until(() => run.outputs.find(({ topic, payload }) => payload && path.test(topic)))).payload;
    const [limit, override] = [await entity(/number.*brightnessLimit/), await entity(/sensor.*override/)];
    for (const [percent, level] of [
      [20, 51],
      [100, undefined],
    ]) {
      await run.send("mqtt", render(limit.command_template, percent), { topic: limit.command_topic });
      const state = () => run.outputs.findLast(({ topic }) => topic === limit.state_topic).payload;
      await until(() => state().brightnessLimit === level);
      assert.equal(render(limit.value_template, state()), `${percent}`);
    }
    assert.deepEqual(
      [{}, { override: { name: "Bell" } }].map((state) => render(override.value_template, state)),
      ["Off", "Bell"],
    );
  });
});
