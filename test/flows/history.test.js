const { once } = require("node:events");
const { appendFileSync, readdirSync, readFileSync } = require("node:fs");
const { createServer } = require("node:http");
const { join } = require("node:path");
const { text } = require("node:stream/consumers");
const assert = require("../support/assert");
const { afterTest } = require("../support/clean-up");
const { flow } = require("../support/flow");
const { adapted, example, nodeRed, placed } = require("../support/node-red");
const { panelNode, processor, withPanel } = require("../support/panel");
const { until } = require("../support/tools");

describe("the history and the alarms, in a whole Node-RED", function () {
  this.timeout(90000);

  it("says who did what, outlasts a kill and a torn line, and is served as JSON and CSV", async () => {
    const nodes = [
      processor("a", { name: "橱窗" }),
      processor("b"),
      placed("all", "led-group", undefined, { processors: ["a", "b"] }),
      placed("press", "inject", "dim", {
        name: "press",
        props: [{ p: "payload" }],
        payloadType: "json",
        payload: '{"input":"DP"}',
      }),
      placed("dim", "led-command", undefined, { name: "=Night", processor: "a" }),
      panelNode(),
      placed("closed", "led-panel", undefined, { path: "other", controls: ["scenes"] }),
    ];
    const first = await withPanel(nodes);
    await first.post("units/a", { input: "DVI" });
    await first.post("units/a", { input: "secret123" });
    await first.inject("press");
    const file = join(first.userDir, "led-processors", "history-a.1.jsonl");
    await until(() =>
      readdirSync(first.userDir, { recursive: true }).some((name) => file.endsWith(name) && /jsonl/.test(name)),
    );
    await until(() => readFileSync(file, "utf8").includes("Night"));
    await first.stop("SIGKILL");
    appendFileSync(file, '{"time":"20');

    const server = await withPanel(nodes, { userDir: first.userDir });
    await server.deploy("full", [{ id: "tab", type: "tab" }, ...nodes]);
    await server.post("groups/all", { blackout: true });
    const { body } = await server.get("units/a/history");
    assert.deepEqual(
      body.map(({ kind, by, set, code }) => [kind, by, set ?? code]),
      [
        ["change", "led-panel (127.0.0.1)", { blackout: true }],
        ["start", undefined, undefined],
        ["change", "=Night", { input: "DP" }],
        ["failed", "led-panel (127.0.0.1)", "INVALID"],
        ["change", "led-panel (127.0.0.1)", { input: "DVI" }],
        ["start", undefined, undefined],
      ],
    );
    assert.doesNotMatch(readFileSync(file, "utf8"), /secret/);
    assert.equal((await server.get(`units/a/history?since=${body[2].time}`)).body.length, 3);
    assert.deepEqual((await server.get("groups/all/history?limit=2")).body.map(({ unit }) => unit).sort(), [
      "Unit b",
      "橱窗",
    ]);
    const csv = Buffer.from(await (await fetch(`${server.url}/led/api/units/a/history.csv`)).arrayBuffer());
    assert.equal(csv.subarray(0, 3).toString("hex"), "efbbbf");
    assert.match(csv.toString(), /"橱窗","change","橱窗: input DP, by =Night.","'=Night"/);
    for (const query of ["limit=none", "since=yesterday", "from=1"])
      assert.equal((await server.get(`units/a/history?${query}`)).status, 400);
    assert.equal((await server.http("GET", "other/api/units/a/history")).status, 403);
  });

  it("led-events: the example sends each alarm to the address from the environment, once across a restart", async () => {
    const received = [];
    const phone = createServer(async (request, response) => response.end(void received.push(await text(request))));
    await once(phone.listen(0, "127.0.0.1"), "listening");
    afterTest(() => phone.close());
    const options = {
      flows: adapted(example("led-events"), { "led-processor": { alarmDelay: 0.5 } }),
      env: { LED_ALARM_URL: `http://127.0.0.1:${phone.address().port}/wall` },
      coreNodes: ["21-httprequest.js"],
    };
    const server = await nodeRed(options);
    await until(async () => (await server.state()).cabinets);
    await server.panel({ cabinet: false });
    await until(() => received.length > 0);
    await server.deploy("full", options.flows);
    assert.deepEqual((await server.state()).alarms, ["cabinets"]);
    await server.stop();
    // A simulated unit starts afresh with Node-RED, so its cabinet is back.
    await nodeRed({ ...options, userDir: server.userDir });
    await until(() => received.length > 1);
    assert.deepEqual(received, [
      "Facade: 1 of 12 cabinets does not answer (port 2, cabinet 6).",
      "Facade: all 12 cabinets answer.",
    ]);
  });
});

describe("led-events", () => {
  it("covers every unit, also one that no other node uses, and answers an input with the stored events", async () => {
    const config = { model: "LVP615", transport: "simulator", alarmDelay: 0 };
    const run = await flow(config, {
      unused: { type: "led-processor", name: "Spare", ...config },
      node: { type: "led-command", wires: [] },
      events: { type: "led-events", processor: "" },
      own: { type: "led-events", emit: "all" },
    });
    await run.shows("events", /2 units/);
    run.post("node", { input: "DVI" });
    const change = await until(() => run.outputs.find(({ event }) => event.kind === "change"));
    assert.has(change, { payload: "LVP615: input DVI, by led-command.", topic: "LVP615" });
    run.node("unused").processor.simulator.units.get(1).setSignal(false);
    await run.showsColour("events", "yellow");
    await until(() => run.outputs.some(({ payload }) => payload === "Spare: no signal on HDMI."));
    assert.deepEqual(
      run.outputs.map(({ event }) => event.kind).filter((kind) => kind !== "start"),
      ["change", "alarm"],
    );
    assert.deepEqual(
      (await run.send("events", { limit: 2 })).payload.map(({ kind }) => kind),
      ["alarm", "change"],
    );
    assert.equal((await run.send("own", Date.now())).payload[0].kind, "change");
    assert.equal((await run.send("events", { limit: -1 })).error.code, "INVALID");
  });
});
