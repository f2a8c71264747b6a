const assert = require("../support/assert");
const { device } = require("../support/devices");
const { editor } = require("../support/editor");
const { nodeRed } = require("../support/node-red");
const { phone } = require("../support/phone");
const { describeWith } = require("../support/tools");

const TAB = { id: "tab", type: "tab", label: "Flow 1" };

describeWith(["chromium"], "getting started", function () {
  this.timeout(120000);

  it("leads from an empty Node-RED to three scenes on a phone in 25 actions", async () => {
    const wall = await device("LVP615");
    const server = await nodeRed({ flows: [TAB] });
    const { page, formSettles, done, update, screenshot } = await editor(server);
    // Each click, drag, choice, scan and filled field is one.
    let actions = 0;
    const act = (action) => (actions++, action);
    const setting = (name) => page.locator(`#node-config-input-${name}`);
    async function dragInAndOpen(type, y) {
      const item = page.locator(`.red-ui-palette-node[data-palette-type="${type}"]`);
      await item.hover();
      await page.mouse.down();
      await page.mouse.move(500, y, { steps: 5 });
      await act(page.mouse.up());
      await act(page.locator(".red-ui-flow-node-group").last().dblclick());
      await formSettles(".led-form");
    }

    await dragInAndOpen("led-scene", 200);
    await act(page.click("#node-input-btn-processor-add"));
    await formSettles("#node-config-input-model");
    await act(setting("name").fill("Hall"));
    await act(setting("model").selectOption("LVP615"));
    await act(setting("transport").selectOption("tcp"));
    await act(setting("host").fill("127.0.0.1"));
    await act(setting("port").fill(String(wall.config.port)));
    await act(page.click("#led-test"));
    assert.equal(await page.inputValue("#led-restore"), "always");
    await act(page.getByText("Input labels").click());
    for (const [input, label] of Object.entries({ HDMI: "Camera", DVI: "Lectern", DP: "Playback" }))
      await act(page.fill(`#led-label-${input}`, label));
    await act(update());
    await act(page.getByText("A scene for each input").click());
    await screenshot("first-scenes");
    await act(done());

    await dragInAndOpen("led-panel", 300);
    await act(page.fill("#node-input-password", "secret"));
    await page.getByText("no phone can reach it").waitFor();
    await act(done());
    await act(page.click("#red-ui-header-button-deploy"));
    await page.getByText("/led · 1 unit").waitFor();
    await page.waitForSelector("#red-ui-editor-shade", { state: "hidden" });
    await act(page.locator(".red-ui-flow-node-group").last().dblclick());
    await formSettles(".led-form");

    assert.equal(await page.evaluate(() => RED.nodes.filterNodes({ type: "led-panel" })[0].needsPassword), true);
    const handed = await act(phone(await page.getAttribute("#led-panel-link", "href")));
    await act(handed.page.getByLabel("Password").fill("secret"));
    await act(handed.button("Sign in").tap());
    await handed.key("scenes", "Playback").waitFor();
    assert.deepEqual(await handed.page.locator(".scene > span").allTextContents(), ["Camera", "Lectern", "Playback"]);
    assert.deepEqual([actions, await handed.button("Save…").count()], [25, 0]);
  });

  it("shows a phone the machine's addresses with a code, and saves the ticked controls", async () => {
    const server = await nodeRed({
      flows: [TAB, { id: "panel", type: "led-panel", z: "tab", x: 99, y: 99, wires: [[]] }],
    });
    const { page, edit, done, screenshot, assertNoErrors } = await editor(server);
    // The tests' Node-RED listens on 127.0.0.1 alone.
    const json = { origins: ["http://192.0.2.7:1880", "http://198.51.100.7:1880"], adminRoot: "/" };
    await page.route("**/whereabouts*", (route) => route.fulfill({ json }));
    await edit("panel");
    await page.getByLabel("http://198.51.100.7:1880/led/", { exact: true }).check();
    await page.getByAltText("QR code for http://198.51.100.7:1880/led/").waitFor();
    await page.uncheck("#led-all-controls");
    await page.uncheck("#led-control-freeze");
    await page.check("#led-control-pip");
    await screenshot("panel-form");
    await done();
    const controls = await page.evaluate(() => RED.nodes.node("panel").controls);
    assert.equal(
      controls.join(" "),
      "scenes go input preview take brightness blackout release schedule history pip pipInput pipLayout pipWindows pipPosition",
    );
    assertNoErrors();
  });
});
