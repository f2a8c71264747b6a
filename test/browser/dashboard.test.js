const assert = require("../support/assert");
const { device } = require("../support/devices");
const { browse } = require("../support/editor");
const { adapted, example, nodeRed } = require("../support/node-red");
const { brightnessOf, MODELS } = require("../support/recorder");
const { describeWith, until } = require("../support/tools");

describeWith(["chromium"], "the dashboard example", function () {
  this.timeout(120000);

  for (const [index, model] of MODELS.entries()) {
    it(`works for an ${model} with only the processor changed, and echoes nothing`, async () => {
      const wall = await device(model);
      const flows = adapted(example("dashboard"), {
        "led-processor": { ...wall.config, inputLabels: {}, hiddenInputs: [], picturePage: 1 },
      });
      const server = await nodeRed({ flows, packages: ["@flowfuse/node-red-dashboard"] });
      const viewport = index === 0 ? { width: 390, height: 844 } : { width: 1280, height: 800 };
      const { page, screenshot, assertNoErrors } = await browse(`${server.url}/dashboard/wall`, { viewport });
      const panel = page.frameLocator("iframe");
      const nativeLevel = async () => Number(await page.getByRole("slider").getAttribute("aria-valuenow"));
      await panel.getByText("Online").waitFor();
      await until(async () => (await nativeLevel()) === brightnessOf(wall.unit));
      assert.deepEqual(wall.writes(), []);

      const before = brightnessOf(wall.unit);
      await panel.getByRole("slider", { name: "Brightness" }).press("ArrowLeft");
      await until(async () => brightnessOf(wall.unit) < before && (await nativeLevel()) === brightnessOf(wall.unit));
      assert.equal(wall.writes().length, 1);
      await screenshot(`dashboard-${model}`);
      await page.locator(".nrdb-switch input, .nrdb-switch button").first().click();
      await panel.locator(".led-blackout").waitFor();
      await wall.unplug();
      await page
        .locator(".nrdb-ui-text", { hasText: /offline/i })
        .first()
        .waitFor();
      assertNoErrors();
    });
  }
});
