const { once } = require("node:events");
const { connect } = require("node:net");
const assert = require("../support/assert");
const { broker } = require("../support/broker");
const { device } = require("../support/devices");
const { editor } = require("../support/editor");
const { adapted, example, placed } = require("../support/node-red");
const { panelNode, processor, withPanel } = require("../support/panel");
const { phone } = require("../support/phone");
const { describeWith, sleep, until } = require("../support/tools");

describeWith(["chromium", "socat", "mosquitto"], "NovaStar in a whole Node-RED", function () {
  this.timeout(120000);

  it("runs on serial and TCP in a group with another make, and tells everyone of a dead cabinet", async () => {
    const [card, vx, mosquitto] = [await device("MCTRL660", "serial"), await device("VX1000"), await broker()];
    const client = await mosquitto.client();
    const flows = adapted(
      example("led-events").filter(({ type }) => type !== "http request"),
      { "led-processor": { ...card.config, alarmDelay: 1 }, "led-events": { wires: [] } },
    );
    const { id } = flows.find(({ type }) => type === "led-processor");
    const server = await withPanel([
      ...flows,
      processor("vx", { ...vx.config, holdBlackout: true }),
      processor("lvp", { holdBlackout: true }),
      placed("all", "led-group", undefined, {
        processors: [id, "vx", "lvp"],
        scenes: [{ name: "Dim", set: { brightness: "20%" } }],
      }),
      placed("mqtt", "led-mqtt", "out", { processor: id, topic: "facade", discovery: true }),
      placed("out", "mqtt out", undefined, { broker: "broker" }),
      { id: "broker", type: "mqtt-broker", broker: "127.0.0.1", port: mosquitto.port },
      panelNode(),
    ]);
    await until(async () => (await server.state("Facade")).cabinets);
    const { body } = await server.post("groups/all/scene/Dim");
    assert.deepEqual([body.status, body.units.map(({ set }) => set.brightness)], ["confirmed", [51, 51, 20]]);
    assert.equal((await server.post("groups/all/capture/Mine")).status, 200);
    await server.post("groups/all", { blackout: true, brightness: 90 });
    assert.has((await server.post("groups/all/scene/Mine")).body.state.units[0], { online: true });
    assert.has((await server.get("units/vx")).body.state, { brightness: 51, blackout: true });
    assert.equal((await server.post("units/vx/saveToCabinets/true")).status, 400);

    const { page, button, screenshot, assertNoErrors } = await phone(`${server.url}/led/#${id}`);
    await page.goto(`${server.url}/led/#all`);
    await button("Blackout").tap();
    await page.getByText("20%", { exact: true }).waitFor();
    await page.getByRole("slider").press("ArrowRight");
    await until(async () => (await server.get("units/vx")).body.state.brightness === 56);
    await page.goto(`${server.url}/led/#${id}`);
    card.unit.isCabinetOut = true;
    await page.locator(".top").getByText("Cabinets 11/12").waitFor();
    await button("More").tap();
    await page.getByTitle("Port 2 · 6 · missing").scrollIntoViewIfNeeded();
    await screenshot("novastar-panel");
    assertNoErrors();
    await until(() => server.log().includes("Facade: 1 of 12 cabinets does not answer (port 2, cabinet 6)."));
    await until(() => client.json("facade/state").cabinets?.found === 11);
    const classes = client.heard
      .filter(({ topic }) => topic.endsWith("/config"))
      .map(({ text }) => JSON.parse(text).device_class);
    assert.deepEqual([...new Set(classes.filter(Boolean))].sort(), ["connectivity", "problem", "temperature"]);

    for (let count = 0; count < 3; count++) {
      const technician = connect(vx.config.port, "127.0.0.1").on("error", () => {});
      await Promise.race([once(technician, "error").catch(() => {}), sleep(1500)]);
      await sleep(200);
    }
    await until(() => server.log().includes("another controller keeps taking the port"));
  });

  it("has its form, a Test connection that names another model, and its cabinets in the sidebar", async () => {
    const other = await device("VX600");
    const server = await withPanel([
      processor("wall", { model: "MCTRL300" }),
      processor("vx", { ...other.config, model: "VX1000" }),
      panelNode(),
    ]);
    const { page, edit, update, screenshot, showSidebar } = await editor(server);
    await edit("vx");
    await page.click("#led-test");
    await page.getByText("model id is 620E, that of the VX600").waitFor();
    await page.fill("#node-config-input-cabinets", "48");
    await screenshot("novastar-form");
    await update();
    assert.equal(await page.evaluate(() => RED.nodes.node("vx").cabinets), "48");
    await showSidebar();
    await page.getByText("Cabinets 12/12").waitFor();
    await page.getByText("Lose a cabinet").click();
    await page.locator(".led-cabinet-missing").waitFor();
    await screenshot("novastar-sidebar");
    assert.deepEqual(other.writes(), []);
  });
});
