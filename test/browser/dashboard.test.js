const assert = require("../support/assert");
const { device } = require("../support/devices");
const { browse } = require("../support/editor");
const { example, nodeRed } = require("../support/node-red");
const { describeWith, until } = require("../support/tools");

describeWith(["chromium"], "the dashboard example", function () {
  this.timeout(120000);

  for (const [screen, viewport] of Object.entries({
    desktop: { width: 1280, height: 720 },
    phone: { width: 360, height: 1100 },
  })) {
    it(`works on a ${screen}, follows the units, and echoes nothing`, async () => {
      const [main, side] = [await device("LVP615"), await device("OVP-H4XL")];
      const flows = example("dashboard").map((node) => ({
        ...node,
        ...{ LVP615: main, "OVP-H4XL": side }[node.model]?.config,
      }));
      const server = await nodeRed({ flows, packages: ["@flowfuse/node-red-dashboard"] });
      const { page, screenshot, assertNoErrors } = await browse(`${server.url}/dashboard/wall`, { viewport });
      const bus = (key, input) => page.locator(`[data-bus=${key}]`).getByRole("button", { name: input, exact: true });
      const button = (name) => page.getByRole("button", { name, exact: true });
      const turns = (locator, colour) =>
        until(
          async () => (await locator.evaluate((element) => getComputedStyle(element).backgroundColor)) === colour,
          colour,
        );
      const [RED_TALLY, GREEN_TALLY] = ["rgb(211, 47, 47)", "rgb(46, 125, 50)"];
      const slider = page.getByRole("slider");

      await turns(bus("input", "HDMI"), RED_TALLY);
      Object.assign(main.unit, { main: 6, brightness: 24, freeze: 1 });
      side.unit.registers.set(0x3c, 0);
      await turns(bus("input", "DP"), RED_TALLY);
      await turns(button("Blackout"), RED_TALLY);
      await until(async () => (await slider.getAttribute("aria-valuenow")) === "24");
      await page.reload();
      await turns(bus("input", "DP"), RED_TALLY);
      main.unit.setSignal(false);
      await page.locator(".wall-lamp.bad", { hasText: "No signal" }).waitFor();
      assert.deepEqual([...main.writes(), ...side.writes()], []);

      await bus("preview", "DVI").click();
      await turns(bus("preview", "DVI"), GREEN_TALLY);
      await screenshot(`dashboard-${screen}`);
      await button("TAKE").click();
      await turns(bus("input", "DVI"), RED_TALLY);
      await page.reload();
      await turns(bus("preview", "DP"), GREEN_TALLY);
      await button("Freeze").click();
      await button("Blackout").click();
      await slider.press("ArrowRight");
      await until(() => main.unit.brightness === 26 && main.unit.freeze === 0 && side.unit.registers.get(0x3c) === 1);
      assert.deepEqual(main.brief(), ["89 01", "8A 05", "8C 01", "A9 00", "96 1A"]);

      await button("Keynote").click();
      await until(async () => (await bus("pipInput", "HDMI").getAttribute("aria-pressed")) === "true");
      await bus("input", "EXT").click();
      await until(() => main.unit.main === 7 && main.unit.mode === "pip");
      await bus("preview", "V1").click();
      await page.getByText("PIP is open").waitFor();
      await button("PIP").click();
      await until(() => main.unit.mode === "switch");

      assert(
        await page.evaluate(() =>
          [...document.querySelectorAll(".wall-row button")].every(
            (each) => each.getBoundingClientRect().right <= innerWidth,
          ),
        ),
      );
      await main.unplug();
      await page.locator(".wall-lamp.bad", { hasText: "Offline" }).waitFor();
      assertNoErrors();
    });
  }
});
