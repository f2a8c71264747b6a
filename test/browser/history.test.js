const { mkdirSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const assert = require("../support/assert");
const { editor } = require("../support/editor");
const { placed } = require("../support/node-red");
const { panelNode, processor, withPanel } = require("../support/panel");
const { phone } = require("../support/phone");
const { describeWith, tempFolder, until } = require("../support/tools");

describeWith(["chromium"], "the history and the alarms", function () {
  this.timeout(120000);

  it("are shown by day in the viewer's time, on a phone and in the sidebar", async () => {
    const name = "<i>橱窗</i>";
    const userDir = tempFolder();
    const old = {
      time: "2026-03-01T23:30:00.000Z",
      unit: name,
      kind: "change",
      text: `${name}: blackout on, by <b>Night</b>.`,
    };
    mkdirSync(join(userDir, "led-processors"));
    writeFileSync(join(userDir, "led-processors", "history-a.1.jsonl"), `${JSON.stringify(old)}\n`);
    const nodes = [
      processor("a", { name, model: "MCTRL660", alarmDelay: 0.5 }),
      placed("events", "led-events", undefined, { x: 200, y: 100, wires: [[]] }),
      panelNode(),
    ];
    const server = await withPanel(nodes, { userDir });
    await until(async () => (await server.state()).cabinets);
    const desk = await phone(`${server.url}/led/`, { timezoneId: "Asia/Shanghai" });
    const { page, button } = desk;
    await page.locator(".badge.good").waitFor();
    await button("More").tap();
    assert.equal(await page.locator(".led-cabinet-hottest").textContent(), "•");
    await server.post("units/a", { input: "HDMI" });
    await server.panel({ cabinet: false });
    await page.locator(".top .badge.warn").getByText("Cabinets 11/12").waitFor();
    await button("Show history").tap();
    await page.locator(".led-history").getByText("input HDMI, by led-panel (127.0.0.1).").waitFor();
    assert.equal(await page.locator(".led-day").last().textContent(), "Monday, March 2, 2026");
    assert.equal(await page.locator(".led-event").last().textContent(), "07:30:00blackout on, by <b>Night</b>.");
    await page.locator(".led-event").last().scrollIntoViewIfNeeded();
    await desk.screenshot("history-phone");
    const [file] = await Promise.all([page.waitForEvent("download"), button("Save as CSV").tap()]);
    assert.match(readFileSync(await file.path(), "utf8"), /^\uFEFFtime,.*橱窗/s);
    await button("Only alarms").tap();
    await until(async () => (await page.locator(".led-event").count()) === 1);
    desk.assertNoErrors();

    const admin = await editor(server);
    await admin.showSidebar();
    const sidebar = admin.page.locator(".led-sidebar");
    await sidebar.locator(".led-alarm").getByText("1 of 12 cabinets does not answer").waitFor();
    await sidebar.getByRole("button", { name: "History" }).click();
    await sidebar.getByText("blackout on, by <b>Night</b>.").waitFor();
    await admin.edit("events");
    await admin.screenshot("history-editor");
    await admin.done();
    await sidebar.getByRole("button", { name: "Only alarms" }).click();
    await until(async () => (await sidebar.locator(".led-event").count()) === 1);
    assert.equal(await admin.page.evaluate(() => RED.nodes.node("events").valid), true);
    assert.equal((await admin.exported("events")).processor, "");
    admin.assertNoErrors();
  });
});
