const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const assert = require("../support/assert");
const { editor } = require("../support/editor");
const { adapted, example, nodeRed } = require("../support/node-red");
const { describeWith, until } = require("../support/tools");

const ofType = (flows, type) => flows.find((node) => node.type === type);

const SCENE_NODE = ofType(example("led-scene"), "led-scene").id;
const captured = async (server) =>
  (await server.http("GET", `led-processors/captures/${SCENE_NODE}`)).body.scenes.map(({ name }) => name);

async function openForm(changes, prepare) {
  const flows = adapted(example("led-scene"), changes);
  const { id } = ofType(flows, "led-scene");
  const server = await nodeRed({ flows });
  await prepare?.(server);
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

  it("renames, exports, deletes, imports and moves captured scenes", async () => {
    const ui = await openForm({ "led-scene": { scenes: [] } }, async (server) => {
      await until(async () => (await server.inject("capture Encore")).status === 200);
      await until(async () => (await captured(server)).length === 1);
    });
    const { page, server } = ui;
    const row = page.locator(".led-capture");
    const importFile = (buffer) =>
      page
        .locator("#led-captures input[type=file]")
        .setInputFiles({ name: "x.json", mimeType: "application/json", buffer });
    await row.locator("input").fill("<b>安可</b>");
    await row.locator("input").blur();
    await until(async () => (await captured(server))[0] === "<b>安可</b>");
    assert.equal(await row.locator(".led-thumbnail .led-programme").count(), 1);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.locator("#led-captures").getByText("Export").click(),
    ]);
    const file = readFileSync(await download.path());
    await row.getByRole("button", { name: "Delete", exact: true }).click();
    await row.getByText("Delete for good").click();
    await row.waitFor({ state: "detached" });

    for (const [wrong, cause] of [
      [file.subarray(0, 40), /cut short/],
      [Buffer.from(file.toString().replace("LVP615", "LBM808")), /captured on an LBM808/],
      [Buffer.from(file.toString().replace('"HDMI"', '"SDI"')), /input: got "SDI"/],
    ]) {
      await importFile(wrong);
      await page.locator("#led-captures .led-result-bad", { hasText: cause }).waitFor();
    }
    assert.deepEqual(await captured(server), []);
    await importFile(file);
    await row.waitFor();
    await ui.screenshot("scene-captures");
    await row.getByText("Move to list").click();
    assert.deepEqual([await row.count(), await captured(server)], [0, ["<b>安可</b>"]]);
    assert.has((await ui.saved())[0], { name: "<b>安可</b>", set: JSON.parse(file).scenes[0].set });
    await ui.deploy();
    await until(() =>
      /"scenes": \[\]/.test(readFileSync(join(server.userDir, `led-processors/scenes-${SCENE_NODE}.json`), "utf8")),
    );
  });

  it("tries on, and captures from, one simulated unit before it is deployed", async () => {
    const ui = await openForm({
      tab: { disabled: true },
      "led-processor": { d: true },
      "led-scene": { scenes: [{ name: "A", set: { input: "DP", brightness: 12 } }] },
    });
    const { page, last } = ui;
    await last.getByRole("button", { name: "Try" }).click();
    assert.match(await page.locator(".led-tried").textContent(), /DP.*simulated unit shows this.*brightness 12/);
    await ui.screenshot("scene-tried");
    await ui.addScene();
    await last.locator(".led-scene-name").fill("B");
    await last.getByText("Capture from unit").click();
    await last.locator(".led-tried").waitFor();
    assert.has((await ui.saved())[1].set, { input: "DP", brightness: 12 });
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
