// docs/getting-started.md, followed for each family as far as a scene on the phone.
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { editor } = require("../support/editor");
const { nodeRed, placed } = require("../support/node-red");
const { panelNode } = require("../support/panel");
const { phone } = require("../support/phone");
const { describeWith } = require("../support/tools");

const TAB = { id: "tab", type: "tab", label: "Flow 1" };

describeWith(["chromium"], "the guide", function () {
  this.timeout(120000);
  let server;
  let ui;
  before(async () => {
    server = await nodeRed({ flows: [TAB], lasts: "file" });
    ui = await editor(server, { lasts: "file" });
  });

  for (const [model, suggested, input] of [
    ["OVP-M2X", "serial", "DVI1"],
    ["LBM808", "serial", "SDI"],
    ["VX1000", "tcp", "DVI1"],
    ["MCTRL660", "serial", "HDMI"],
    ["MCTRL300", "serial"],
  ]) {
    it(`works for the ${model}`, async () => {
      const { page } = ui;
      const wall = await device(model);
      const setting = (name) => page.locator(`#node-config-input-${name}`);
      await ui.load([
        TAB,
        placed("scenes", "led-scene", undefined, { x: 200, y: 99, overlays: "close" }),
        panelNode({ x: 200, y: 199 }),
      ]);
      await ui.edit("scenes");
      await page.click("#node-input-btn-processor-add");
      await ui.formSettles("#node-config-input-model");
      await setting("model").selectOption(model);
      assert.equal(await setting("transport").inputValue(), suggested);
      await setting("transport").selectOption("tcp");
      await setting("host").fill("127.0.0.1");
      await setting("port").fill(String(wall.config.port));
      await page.click("#led-test");
      await page.locator(".led-result-good").waitFor();
      if (input) {
        await page.getByText("Input labels").click();
        await page.fill(`#led-label-${input}`, "Day");
      }
      await ui.update();

      const perInput = page.getByText("A scene for each input");
      assert.equal(await perInput.isVisible(), Boolean(input));
      if (input) await perInput.click();
      else {
        await page.locator(".red-ui-editableList-addButton").first().click();
        await page.locator(".led-scene-head input").fill("Day");
        await page.locator(".led-level input").fill("30");
        await page.locator(".led-level select").selectOption("");
        await page.getByText("of 255 = 12%").waitFor();
        await ui.screenshot("guide-level");
        await page.locator(".led-level select").selectOption("%");
      }
      await ui.done();
      await ui.deploy();

      await page.getByText("/led · 1 unit").waitFor();
      const handed = await phone(`${server.url}/led/`);
      await handed.key("scenes", "Day").tap();
      await handed.isLit(handed.key("scenes", "Day"));
      if (!input) await handed.page.locator(".level .number").getByText("30%").waitFor();
      ui.assertNoErrors();
    });
  }
});
