const assert = require("../support/assert");
const { editor } = require("../support/editor");
const { adapted, example, nodeRed } = require("../support/node-red");
const { describeWith, until } = require("../support/tools");

const ofType = (flows, type) => flows.find((node) => node.type === type);

async function openForm(changes) {
  const flows = adapted(example("led-scene"), changes);
  const { id } = ofType(flows, "led-scene");
  const server = await nodeRed({ flows });
  const ui = await editor(server);
  await ui.edit(id);
  return {
    ...ui,
    server,
    last: ui.page.locator(".led-scene").last(),
    addScene: () => ui.page.locator(".red-ui-editableList-addButton").last().click(),
    saved: async () => ui.done().then(async () => (await ui.exported(id)).scenes),
  };
}

async function drag(page, from, dx, dy) {
  const { x, y, width, height } = await from.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 12 });
  await page.mouse.up();
}

describeWith(["chromium"], "the scene editor", function () {
  this.timeout(120000);

  it("makes three scenes with a placed PIP in at most 25 actions, and tries one", async () => {
    const ui = await openForm({ "led-scene": { scenes: [] }, "led-processor": { inputLabels: { DVI: "Lectern" } } });
    const { page, last, addScene } = ui;
    const name = (text) => last.locator(".led-scene-name").fill(text);
    let actions = 0;
    /** Choosing from a list is two actions: open it, and pick. */
    const choose = (select, label) => (actions++, select.selectOption({ label }));
    const steps = [
      addScene,
      async () => {
        assert.equal(await page.locator(".led-problem:visible").count(), 0);
        await name("Walk-in");
      },
      () => choose(last.locator("select.led-value:visible"), "HDMI"),
      addScene,
      () => name("Keynote"),
      () => choose(last.locator("select.led-value:visible"), "Lectern"),
      () => last.getByRole("button", { name: "Duplicate" }).click(),
      () => name("Speaker"),
      () => last.locator(".led-scene-tools button").first().click(),
      () => choose(last.locator("select[data-field=pipInput]"), "HDMI"),
      () => last.getByRole("button", { name: "Top left" }).click(),
      () => drag(page, last.locator(".led-picker .led-pip"), 30, 20),
      () => drag(page, last.locator(".led-picker-handle"), 25, 10),
      () => last.getByRole("button", { name: "Try" }).click(),
    ];
    for (const step of steps) {
      actions++;
      await step();
    }
    await until(async () => (await ui.server.state()).pipInput === "HDMI");
    assert.equal(await page.locator(".led-thumbnail .led-pip").count(), 1);
    await ui.screenshot("scene-editor");
    const [walkIn, keynote, { set: speaker }] = await ui.saved();
    assert(actions + 1 <= 25);
    assert.deepEqual(
      [walkIn, keynote],
      [
        { name: "Walk-in", set: { input: "HDMI" } },
        { name: "Keynote", set: { input: "DVI" } },
      ],
    );
    assert.has(speaker, { input: "DVI", pipInput: "HDMI" });
    const { x, y, width } = speaker.pipWindows.sub;
    assert(x > 48 && y > 48 && width > 576, JSON.stringify(speaker));
    ui.assertNoErrors();
  });

  it("reorders by dragging, shows an error at its row, and captures from the unit", async () => {
    const scenes = ["One", "Two"].map((name) => ({ name, set: { input: "DVI" } }));
    const ui = await openForm({ "led-scene": { scenes } });
    const { page, last } = ui;
    await ui.server.panel({ input: "EXT" });
    await drag(page, page.locator(".red-ui-editableList-item-handle").last(), 0, -70);
    await ui.addScene();
    await last.locator(".led-scene-name").fill("ONE");
    assert.match(await last.locator(".led-problem:visible").textContent(), /defined twice/);
    await last.locator(".led-scene-name").fill("Live");
    await last.getByText("Capture from unit").click();
    await until(async () => (await last.locator(".led-command").count()) > 5);
    await ui.screenshot("scene-captured");
    const saved = await ui.saved();
    assert.deepEqual(
      saved.map(({ name }) => name),
      ["Two", "One", "Live"],
    );
    assert.has(saved[2].set, { input: "EXT", pip: "off", text: false, brightness: 50, sharpness: "soft" });
    ui.assertNoErrors();
  });
});
