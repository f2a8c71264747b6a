const assert = require("../support/assert");
const { afterTest } = require("../support/clean-up");
const { describeOverLinks, device } = require("../support/devices");
const { flow } = require("../support/flow");
const { MODELS } = require("../support/recorder");
const { until } = require("../support/tools");

const simulated = (model) => ({ model, transport: "simulator" });

describeOverLinks("each node, end to end", (transport) => {
  async function start(model, type, config) {
    const wall = await device(model, transport);
    return { wall, run: await flow({ ...wall.config, ...config }, { node: { type, interval: 0.1 } }) };
  }

  it("ovp-source", async () => {
    const { wall, run } = await start("OVP-H4XL", "ovp-source", { sequence: "fixed" });
    const msg = await run.send("node", "vga", { topic: "kept" });
    assert.deepEqual(msg.payload, {
      status: "confirmed",
      set: { input: "VGA" },
      frames: [
        {
          sent: "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 06 00 5B 01 5A",
          received: "A5 A5 A5 10 F0 00 F1 10 00 08 00 00 B0 00 31 88 5A",
        },
      ],
    });
    assert.has(msg.state, { model: "OVP-H4XL", online: true, input: "VGA" });
    assert.equal(msg.topic, "kept");
    await run.send("node", { source: "USB", window: "2" });
    assert.deepEqual(wall.brief(), ["15 06", "1D 09"]);
    await run.shows("node", /^VGA$/);
    await run.showsColour("node", "green");
  });

  it("ovp-usermode", async () => {
    const { wall, run } = await start("OVP-M2X", "ovp-usermode");
    assert.equal((await run.send("node", 9)).state.userMode, 9);
    await run.send("node", { mode: 2, action: "Clear" });
    assert.equal((await run.send("node", "2")).error.code, "REFUSED");
    await run.shows("node", /^REFUSED/);
    await run.send("node", '{"mode": 2, "action": "save"}');
    assert.deepEqual(wall.brief(), ["36 10", "36 FF", "36 01", "36 FF"]);
    await run.showsColour("node", "green");
  });

  it("lvp615-take", async () => {
    const { wall, run } = await start("LVP615", "lvp615-take");
    for (const payload of ["DVI", "DVI"])
      assert.has((await run.send("node", payload)).state, { input: "DVI", preview: "HDMI" });
    for (const payload of [{ preview: "DP" }, "TAKE", { input: "V1", fade: 0.5 }, "exit"])
      await run.send("node", payload);
    assert.deepEqual(wall.brief(), ["89 01", "8A 05", "8C 00", "8B 06", "8C 00", "8B 00", "8C 01", "89 00"]);
  });

  it("lbm808-pip", async () => {
    const { wall, run } = await start("LBM808", "lbm808-pip");
    const { payload } = await run.send("node", "pip");
    assert.deepEqual(payload.frames, [
      { sent: "08 01 81 02 00 00 00 00 00 00 00 00 8A", received: "08 01 81 02 00 00 00 00 00 00 00 00 8A" },
    ]);
    await run.send("node", { mode: "pop", input: "sdi", position: "bottom-right" });
    await run.send("node", "off");
    assert.deepEqual(wall.brief(), ["81 02", "81 03", "82 09", "8A 00", "81 00"]);
  });

  for (const model of MODELS) {
    it(`led-command, ${model}`, async () => {
      const { run } = await start(model, "led-command");
      assert.deepEqual((await run.send("node", "40", { topic: "wall/brightness" })).payload.set, { brightness: 40 });
      assert.equal((await run.send("node", { brightness: "+10" })).state.brightness, 50);
    });

    it(`led-scene, ${model}`, async () => {
      const wall = await device(model, transport);
      const run = await flow(wall.config, {
        node: { type: "led-scene", scenes: [{ name: "Dim", set: { brightness: 10 } }] },
      });
      assert.has((await run.send("node", "dim")).payload, {
        status: "confirmed",
        scene: "Dim",
        changed: ["brightness"],
      });
    });

    it(`status-poll, ${model}`, async () => {
      const { wall, run } = await start(model, "status-poll", { picturePage: 1 });
      assert.has((await run.send("node", "now")).payload, { model, online: true, readBack: true });
      if (model === "LBM808") wall.unit.picture[1] = 7;
      else wall.unit.press("EXT");
      await until(() =>
        run.outputs.find(
          ({ payload, changed }) => (payload.input === "EXT" && changed.includes("input")) || payload.contrast === 7,
        ),
      );
    });
  }
});

describe("over UDP", () => {
  it("takes a reply from another port of the unit, but not from another host", async () => {
    for (const [replyFrom, ending] of [
      ["127.0.0.1", "confirmed"],
      ["127.0.0.2", "TIMEOUT"],
    ]) {
      const wall = await device("OVP-M2X", "udp", [1], replyFrom);
      const run = await flow({ ...wall.config, timeout: 300, retries: 0 }, { node: { type: "led-command" } });
      const { payload, error } = await run.send("node", { brightness: 5 });
      assert.equal(error?.code ?? payload.status, ending);
      await run.unload();
    }
  });

  it("switches an OVP", async () => {
    const wall = await device("OVP-M2X", "udp");
    const run = await flow(wall.config, { node: { type: "ovp-source" } });
    assert.equal((await run.send("node", "CVBS")).payload.status, "confirmed");
    assert.deepEqual(wall.brief(), ["15 07"]);
  });
});

describe("forms that fix the action", () => {
  for (const [model, node, payload, set] of [
    ["OVP-H2XL", { type: "ovp-source", source: "USB", window: "2" }, Date.now(), { input2: "USB" }],
    ["OVP-H2XL", { type: "ovp-source", source: "", window: "2" }, "VGA", { input2: "VGA" }],
    ["OVP-M2X", { type: "ovp-usermode", mode: "4", action: "save" }, Date.now(), { saveUserMode: 4 }],
    ["LVP615", { type: "lvp615-take", input: "DP", fade: "0" }, Date.now(), { input: "DP", take: true, fade: 0 }],
    ["LVP615", { type: "lvp615-take", action: "preview" }, "DP", { preview: "DP" }],
    ["LVP615", { type: "lvp615-take", action: "exit" }, Date.now(), { preview: "off" }],
    ["LBM808", { type: "lbm808-pip", mode: "pop" }, Date.now(), { pip: "pop" }],
    ["LBM808", { type: "lbm808-pip", input: "SDI" }, "pip", { pip: "pip", pipInput: "SDI" }],
    ["LBM808", { type: "lbm808-pip", input: "SDI" }, "off", { pip: "off" }],
    [
      "LBM808",
      { type: "led-scene", scene: "A", scenes: [{ name: "a", set: { contrast: 1 } }] },
      Date.now(),
      { contrast: 1 },
    ],
  ]) {
    it(`${JSON.stringify(node)} with ${typeof payload === "number" ? "a timestamp" : payload}`, async () => {
      const run = await flow(simulated(model), { node });
      assert.deepEqual((await run.send("node", payload)).payload.set, set);
      await run.shows("node", /^simulated · /);
    });
  }

  it("led-command takes values from the form, the message, the context and the environment", async () => {
    process.env.LED_INPUT = "dp";
    afterTest(() => delete process.env.LED_INPUT);
    const commands = [
      { name: "freeze", source: "fixed", value: true },
      { name: "brightness", source: "msg", value: "payload.level" },
      { name: "blackLevel", source: "flow", value: "black" },
      { name: "sharpness", source: "global", value: "edge" },
      { name: "input", source: "env", value: "LED_INPUT" },
    ];
    const run = await flow(simulated("LVP615"), { node: { type: "led-command", commands } });
    run.node("node").context().flow.set("black", 3);
    run.node("node").context().global.set("edge", "sharp");
    assert.deepEqual((await run.send("node", { level: "20%" })).payload.set, {
      input: "DP",
      brightness: 20,
      blackLevel: 3,
      sharpness: "sharp",
      freeze: true,
    });
    assert.match((await run.send("node", {})).error.message, /^INVALID: brightness: got nothing/);
  });
});

describe("bad payloads", () => {
  for (const [model, type] of [
    ["OVP-M2X", "ovp-source"],
    ["OVP-M2X", "ovp-usermode"],
    ["LVP615", "lvp615-take"],
    ["LBM808", "lbm808-pip"],
    ["LVP615", "led-command"],
    ["LVP615", "led-scene"],
  ]) {
    it(`${type} gives each an error that names the choices, and writes nothing`, async () => {
      const wall = await device(model);
      const run = await flow(wall.config, { node: { type, scenes: [{ name: "A", set: { freeze: true } }] } });
      const circular = {};
      circular.self = circular;
      for (const payload of [
        undefined,
        null,
        "",
        Date.now(),
        "nonsense",
        {},
        { nonsense: 1 },
        [1],
        circular,
        10n,
        Symbol.iterator,
      ]) {
        const ticket = run.post("node", payload);
        const { error } = await until(() => run.endsOf(ticket)[0]);
        assert.equal(error?.code, "INVALID", String(payload?.toString()));
        assert.match(error.message, /Allowed|Known/);
      }
      assert.deepEqual(wall.writes(), []);
    });
  }

  it("window 2 on a model without one is UNSUPPORTED", async () => {
    const run = await flow(simulated("OVP-L1X"), { node: { type: "ovp-source" } });
    assert.equal((await run.send("node", { source: "VGA", window: 2 })).error.code, "UNSUPPORTED");
  });
});

describe("addresses", () => {
  it("come from the form, else the message, else the processor", async () => {
    const wall = await device("LVP615", "tcp", [1, 2, 3]);
    const run = await flow(
      { ...wall.config, address: "2" },
      { open: { type: "led-command" }, fixed: { type: "led-command", address: "3" } },
    );
    await run.send("open", { freeze: true });
    await run.send("open", { freeze: true }, { address: " 1" });
    await run.send("fixed", { freeze: true }, { address: 1 });
    assert.equal((await run.send("open", { freeze: true }, { address: 0 })).payload.status, "sent");
    assert.match((await run.send("open", { freeze: true }, { address: 256 })).error.message, /msg.address: got 256/);
    assert.deepEqual(
      wall.writes().map(({ body }) => body[1]),
      [2, 1, 3, 0],
    );
    assert.equal(wall.sockets().size, 1);
  });
});

describe("the password", () => {
  it("comes from the credential, and does not travel on in a failed message", async () => {
    const wall = await device("LVP615");
    wall.unit.password = "424242";
    const fromProperty = { type: "led-command", commands: [{ name: "checkPassword", source: "msg", value: "secret" }] };
    const run = await flow(wall.config, { node: { type: "led-command" }, fromProperty }, { password: "424242" });
    assert.equal((await run.send("node", { usageLog: true })).payload.status, "confirmed");
    assert.equal((await run.send("fromProperty", "", { secret: "424242" })).payload.data.passwordOk, true);
    await run.send("node", { newPassword: "979797", nonsense: 1 });
    await run.send("node", Buffer.from('{"new_password": "979797", "nonsense": 1}'));
    await run.send("node", "9797979", { topic: "wall/newPassword" });
    await run.send("node", "979797", { topic: "wall/password" });
    for (const payload of ["newPassword=979797", [{ newPassword: "979797" }], { set: { newPassword: "979797" } }])
      await run.send("node", payload);
    assert.equal(run.errors.length, 7);
    assert.doesNotMatch(
      JSON.stringify([run.outputs, run.errors, run.calls("node", "status")]),
      /42 ?42 ?42|979797|Buffer"/,
    );
  });
});
