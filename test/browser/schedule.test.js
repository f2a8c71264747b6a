const assert = require("../support/assert");
const { editor } = require("../support/editor");
const { nodeRed, placed } = require("../support/node-red");
const { panelNode, processor, scenesNode, TAB } = require("../support/panel");
const { phone } = require("../support/phone");
const { describeWith, until } = require("../support/tools");

describeWith(["chromium"], "the schedule", function () {
  this.timeout(120000);

  it("leads from an empty flow to opening hours, a holiday and a limit after sunset in 28 actions", async () => {
    const server = await nodeRed({ flows: [TAB] });
    const { page, formSettles, done, update, deploy, screenshot } = await editor(server);
    // Each click, drag, choice and filled field is one.
    let actions = 0;
    const act = (action) => (actions++, action);
    async function addEntry(fields, daysOff = []) {
      await act(page.click(".led-schedule-form .red-ui-editableList-addButton"));
      const row = page.locator(".led-entry").last();
      for (const name of daysOff) await act(row.getByRole("button", { name }).click());
      for (const [name, value] of Object.entries(fields)) {
        const field = row.locator(`.led-entry-${name}`);
        await act(name === "blackout" ? field.selectOption({ label: value }) : field.fill(value));
      }
    }

    await page.locator('.red-ui-palette-node[data-palette-type="led-schedule"]').hover();
    await page.mouse.down();
    await page.mouse.move(500, 200, { steps: 5 });
    await act(page.mouse.up());
    await act(page.locator(".red-ui-flow-node-group").dblclick());
    await formSettles(".led-form");
    await act(page.click("#node-input-btn-processor-add"));
    await formSettles("#node-config-input-model");
    await act(page.selectOption("#node-config-input-model", "LVP615"));
    await act(page.selectOption("#node-config-input-transport", "simulator"));
    await act(update());
    await addEntry({ at: "8:00", blackout: "Open" }, ["Sat", "Sun"]);
    await addEntry({ at: "8 pm", blackout: "Closed" });
    await addEntry({ days: "12-25", at: "0:00", blackout: "Closed" });
    await addEntry({ at: "sunset", brightnessLimit: "20%" });
    await page.getByText("Entry 4: sunset needs the latitude and the longitude.").waitFor();
    await addEntry({ at: "sunrise", brightnessLimit: "off" });
    await act(page.fill("#node-input-latitude", "52.5"));
    await act(page.fill("#node-input-longitude", "13.4"));
    assert.equal(await page.locator(".led-week-sunset").count(), 7);
    assert.match(await page.locator(".led-week-open").first().getAttribute("title"), /^08:00–20:00 Open$/);
    await page.locator("#led-week").scrollIntoViewIfNeeded();
    await screenshot("schedule-form");
    await act(done());
    await act(deploy());

    assert.deepEqual(await page.evaluate(() => RED.nodes.filterNodes({ type: "led-schedule" })[0].entries), [
      { days: "Mon-Fri", at: "8:00", blackout: false },
      { days: "daily", at: "8 pm", blackout: true },
      { days: "12-25", at: "0:00", blackout: true },
      { days: "daily", at: "sunset", brightnessLimit: "20%" },
      { days: "daily", at: "sunrise", brightnessLimit: "off" },
    ]);
    await until(async () => (await server.state()).schedule?.next);
    assert.equal(actions, 28);
  });

  it("keeps typed entries as they are, marks a bad one, and is paused on a phone", async () => {
    const name = "<b>Day</b>";
    const typed = [{ days: "sat,sun , mon-FRI", at: "10:00 PM", scene: name }];
    const node = (id, entries) => placed(id, "led-schedule", undefined, { processor: "a", entries });
    const server = await nodeRed({
      flows: [
        TAB,
        processor("a", { model: "LVP615", transport: "simulator" }),
        scenesNode("a", { [name]: { input: "DVI" } }),
        node("good", typed),
        node("bad", [...typed, { days: "01/02", at: "7:00", blackout: true }]),
        panelNode(),
      ],
    });
    const { page, edit, done, exported, assertNoErrors } = await editor(server);
    await edit("good");
    await done();
    assert.deepEqual((await exported("good")).entries, typed);
    await edit("bad");
    await page.locator(".led-entry").getByText('Entry 2: days: got "01/02"').waitFor();
    assertNoErrors();

    const desk = await phone(new URL("led/", server.url).href);
    await desk.page.locator(".caption").getByText(`${name} at`).waitFor();
    await desk.button("More").tap();
    await desk.key("schedule", "Pause").tap();
    await desk.page.locator(".banner").getByText("Schedule paused").waitFor();
    await desk.screenshot("schedule-paused");
    await desk.page.locator(".banner").getByRole("button", { name: "Resume" }).tap();
    await until(async () => (await server.state()).schedule.paused === false);
  });
});
