const { execFileSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { gzipSync } = require("node:zlib");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { example, placed, ROOT } = require("../support/node-red");
const { panelNode, processor, scenesNode, TAB, withPanel } = require("../support/panel");
const { describeWith, sleep, until } = require("../support/tools");

describe("the panel's routes", function () {
  this.timeout(60000);

  it("take commands and scenes by id or by name, and report each on the node's output", async () => {
    const wall = await device("LVP615");
    const server = await withPanel([
      processor("a1", { ...wall.config, name: "Main wall", inputLabels: { DVI: "Lectern" }, expiry: 500 }),
      scenesNode("a1", { "Q/A 100%": { input: "DP" } }),
      { ...panelNode(), wires: [["log"]] },
      placed("log", "debug", undefined, { active: true, complete: "true" }),
    ]);
    assert.has((await server.get("units")).body[0], {
      id: "a1",
      name: "Main wall",
      simulated: false,
      scenes: ["Q/A 100%"],
    });
    assert.equal((await server.post("units/main%20wall/input/lectern")).body.state.input, "DVI");
    assert.equal((await server.post("units/a1/brightness/+10")).body.state.brightness, 60);
    assert.has(wall.unit, { main: 5, brightness: 60 });
    assert.has((await server.post(`units/a1/scene/${encodeURIComponent("Q/A 100%")}`)).body, {
      status: "confirmed",
      scene: "Q/A 100%",
    });

    const failure = async (...call) => server.post(...call).then(({ status, body }) => [status, body.code]);
    wall.clear();
    assert.deepEqual(await failure("units/a1", { input: "nope" }), [400, "INVALID"]);
    assert.deepEqual(await failure("units/a1", { raw: "05 01 80 05" }), [400, "INVALID"]);
    assert.deepEqual(await failure("units/a1", { pipInput: "DP" }), [409, "REFUSED"]);
    const asForm = { "content-type": "application/x-www-form-urlencoded" };
    assert.match(
      (await server.http("POST", "led/api/units/a1", { scene: "Q&A" }, asForm)).body.message,
      /Content-Type/,
    );
    assert.deepEqual(await failure("units/other/freeze/on"), [404, "NOT_FOUND"]);
    await wall.unplug();
    await until(async () => !(await server.state()).online);
    assert.deepEqual(await failure("units/a1/freeze/on"), [503, "OFFLINE"]);
    await until(() => server.log().match(/address: '127.0.0.1'/g)?.length === 7, "one message for each command");
  });

  it("stream each unit at once and when it changes, and poll only while a stream is open", async () => {
    const wall = await device("LVP615");
    const server = await withPanel([processor("wall", wall.config), panelNode()]);
    const fallsQuiet = () =>
      until(async () => {
        wall.clear();
        await sleep(1500);
        return wall.requests.length === 0;
      }, "the line to fall quiet");
    await fallsQuiet();
    const open = await server.stream();
    await until(() => open.events.at(-1)?.state.brightness === 50);
    wall.unit.brightness = 12;
    await until(() => open.events.at(-1).state.brightness === 12);
    open.close();
    await fallsQuiet();
  });

  it("keep a captured scene across a deploy, for a unit with no scene node", async () => {
    const nodes = [processor("wall"), panelNode()];
    const server = await withPanel(nodes);
    await server.post("units/wall/input/DP");
    await server.post("units/wall/capture/Mine");
    await server.post("units/wall/input/DVI");
    await server.deploy("full", [TAB, ...nodes]);
    await until(async () => (await server.get("units/wall")).body?.captured?.includes("Mine"));
    assert.has((await server.post("units/wall/scene/Mine")).body.state, { input: "DP", activeScene: "Mine" });
  });

  it("serve one page of under 60 kB compressed, which names no other host", async () => {
    const { text } = await (await withPanel([processor("wall"), panelNode()])).http("GET", "led");
    assert(gzipSync(text).length < 60000);
    assert.doesNotMatch(text, /(src|href)=["']?(https?:)?\/\//);
    assert.match(text, /<script>.{10000}/s);
  });
});

describeWith(["curl"], "the panel's manual", function () {
  this.timeout(60000);

  it("has curl lines that work on the demo", async () => {
    const flows = example("demo");
    const password = "secret";
    const credentials = { [flows.find(({ type }) => type === "led-panel").id]: { password } };
    const server = await withPanel(flows, { credentials });
    const lines = readFileSync(join(ROOT, "docs/panel.md"), "utf8").match(/^curl .*$/gm);
    assert(lines.length >= 6);
    for (const line of lines) {
      const command =
        line.replace("curl", "curl --silent --fail --noproxy '*'") +
        (line.includes("events") ? " --max-time 1 || true" : "");
      const env = { ...process.env, PANEL: `${server.url}/led`, AUTH: `Authorization: Bearer ${password}` };
      assert.match(execFileSync("sh", ["-c", command], { env, encoding: "utf8" }), /"(state|status)"/, line);
    }
    assert.has(await server.state("Main wall"), { freeze: true, blackout: true });
  });
});
