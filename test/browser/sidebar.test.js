const { readFileSync } = require("node:fs");
const assert = require("../support/assert");
const { editor } = require("../support/editor");
const { adapted, example, nodeRed } = require("../support/node-red");
const { describeWith, sleep, until } = require("../support/tools");

const send = (server, name, payload) =>
  server.inject(name, { __user_inject_props__: [{ p: "payload", vt: "json", v: JSON.stringify(payload) }] });

describeWith(["chromium"], "the sidebar", function () {
  this.timeout(120000);

  it("draws the wall from the state, and is the simulator's front panel", async () => {
    const server = await nodeRed({
      flows: adapted(example("demo"), { "led-processor": { inputLabels: {}, hiddenInputs: [] } }),
    });
    const ui = await editor(server);
    const main = ui.page.locator(".led-processor", { hasText: "Main wall" });
    const shows = (selector, text) => main.locator(selector, { hasText: text }).first().waitFor();
    const press = (name) => main.getByRole("button", { name, exact: true }).click();
    await ui.showSidebar();

    await server.inject("DVI");
    await shows(".led-tag-preview", "HDMI");
    await shows(".led-traffic li", /ms.*TAKE05 01 8C 00.*acknowledged/);
    await send(server, "brighter", {
      pipInput: "DP",
      freeze: true,
      pipWindows: { sub: { x: 960, y: 270, width: 480, height: 540 } },
    });
    await shows(".led-frozen .led-pip", "DP");
    await until(async () =>
      /left: 50%; top: 25%; width: 25%; height: 50%/.test(await main.locator(".led-pip").getAttribute("style")),
    );
    await ui.screenshot("sidebar-pip");
    await send(server, "brighter", { pip: "off", textInput: "V1" });
    await shows(".led-text", "V1");

    await press("EXT");
    await shows(".led-programme", "EXT1080i50");
    await press("Drop signal");
    await shows(".led-no-signal", "no signal");
    await press("Pull cable");
    await shows(".led-offline", "no answer");
    await ui.screenshot("sidebar-offline");
    await press("Plug cable in");
    await press("Restore signal");
    await shows(".led-programme", "EXT1080i50");

    assert.doesNotMatch(await main.textContent(), /unknown/);
    await press("Switch off");
    await shows(".led-offline", "no answer");
    await press("Switch on");
    await main.locator(".led-offline").waitFor({ state: "detached" });

    const [download] = await Promise.all([ui.page.waitForEvent("download"), press("Save report")]);
    assert.equal(JSON.parse(readFileSync(await download.path(), "utf8")).model, "LVP615");
    ui.assertNoErrors();
  });

  it("shows a blackout", async () => {
    const server = await nodeRed({ flows: adapted(example("led-command"), { "led-processor": { model: "OVP-M2X" } }) });
    const ui = await editor(server);
    await ui.showSidebar();
    await ui.page.waitForSelector(".led-programme");
    await send(server, "several at once", { blackout: true });
    await ui.page.waitForSelector(".led-blackout");
    assert.equal(await ui.page.locator(".led-programme").count(), 0);
  });

  it("asks nothing while it is closed", async () => {
    const ui = await editor(await nodeRed({ flows: example("status-poll") }));
    let requests = 0;
    ui.page.on("request", (request) => (requests += Number(request.url().includes("led-processors/processors"))));
    for (const close of [() => RED.sidebar.show("help"), () => RED.actions.invoke("core:toggle-sidebar")]) {
      const before = requests;
      await ui.showSidebar();
      await until(() => requests > before + 1);
      await ui.page.evaluate(close);
      await until(async () => {
        const seen = requests;
        await sleep(1500);
        return requests === seen;
      }, "the requests to stop");
    }
  });

  it("keeps names with HTML in them as text, here and in the forms", async () => {
    const name = '<img src=x class="intruder" onerror="window.intruded=1">';
    const flows = adapted(example("led-scene"), {
      "led-processor": { name },
      "led-scene": { name, scene: name, scenes: [{ name, set: { input: name, [name]: 1 } }] },
    });
    const server = await nodeRed({ flows });
    const ui = await editor(server);
    const { page } = ui;
    const assertClean = async () =>
      assert.deepEqual(
        [await page.locator(".intruder").count(), await page.evaluate(() => window.intruded)],
        [0, undefined],
      );
    const { id } = flows.find(({ type }) => type === "led-scene");
    await server.inject("Keynote");
    await ui.showSidebar();
    await page.locator(".led-processor header b", { hasText: name }).waitFor();
    await page.hover(`[id="${id}"] .red-ui-flow-node-error`);
    await sleep(1000);
    await assertClean();
    await ui.edit(id);
    assert.equal(await page.inputValue(".led-scene-name"), name);
    assert.match(await page.textContent(".led-problem:visible"), /<img/);
    await assertClean();
    await ui.done();
    await page.evaluate(() => RED.sidebar.show("info"));
    await page.evaluate((nodeId) => RED.sidebar.info.refresh(RED.nodes.node(nodeId)), id);
    await page.hover(`[id="${id}"] .red-ui-flow-node-error`);
    await sleep(1000);
    await assertClean();
    ui.assertNoErrors();
  });
});
