const { readFileSync } = require("node:fs");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { editor } = require("../support/editor");
const { nodeRed } = require("../support/node-red");
const { describeWith, until } = require("../support/tools");

const TAB = { id: "tab", type: "tab", label: "Flow 1" };

describeWith(["chromium"], "Check this unit, in the form", function () {
  this.timeout(120000);
  let ui;
  before(async () => (ui = await editor(await nodeRed({ flows: [TAB], lasts: "file" }), { lasts: "file" })));

  async function begin(wall) {
    await ui.load([TAB, { id: "wall", type: "led-processor", ...wall.config }]);
    await ui.edit("wall");
    await ui.page.click("#led-check");
    await ui.page.getByText("The picture will change.").waitFor();
    await ui.screenshot("check-warning");
    assert.deepEqual(wall.writes(), []);
    await ui.page.click("#led-check-start");
  }
  const answer = (question, word) => ui.page.click(`[data-question=${question}] [data-answer=${word}]`);
  async function savedFile() {
    const [download] = await Promise.all([ui.page.waitForEvent("download"), ui.page.click("#led-save-check")]);
    return JSON.parse(readFileSync(await download.path(), "utf8"));
  }

  it("asks, ends with a table, fills in the form and saves the report", async () => {
    const { page } = ui;
    const wall = await device("LBM808");
    Object.assign(wall.unit, { picturePage: 7, traits: { checksum: "fixed" }, main: 0 });
    await begin(wall);
    await page.getByText("Is the unit on its CVBS input now?").waitFor();
    await answer("input", "yes");
    await page.getByText("Is the unit on its VGA input now?").waitFor();
    await answer("input", "yes");
    await page.getByText("Is all of the wall black now?").waitFor();
    await ui.screenshot("check-question");
    assert.deepEqual(wall.unit.picture.slice(0, 2), [0, 0]);
    await answer("black", "yes");

    await page.locator("[data-result=checked]").waitFor();
    await ui.screenshot("check-table");
    assert.deepEqual(await page.locator(".led-check-differs .led-check-detail").allTextContents(), [
      "It takes only the fixed checksum.",
    ]);
    assert.has(wall.unit, { main: 0, picture: [50, 50, 50, 0, 0, 80] });
    assert.has(await savedFile(), { model: "LBM808", connection: "ok" });
    for (const name of ["checksum", "picturePage"]) await page.click(`[data-offer=${name}] button`);
    await ui.update();
    assert.has(await ui.exported("wall"), { checksum: "fixed", picturePage: "7" });
    ui.assertNoErrors();
  });

  it("offers to hide the sockets that the unit lacks, also after Cancel", async () => {
    const wall = await device("OVP-M2X");
    wall.unit.sources = new Set([0, 1, 2, 3, 4, 5, 6]);
    await begin(wall);
    await ui.page.locator("[data-question=black]").waitFor();
    await ui.page.click("#led-check-cancel");
    await ui.page.click("[data-offer=hiddenInputs] button");
    assert.equal(wall.unit.registers.get(0x3c), 1);
    await ui.update();
    assert.deepEqual((await ui.exported("wall")).hiddenInputs, ["CVBS", "USB"]);
  });

  it("puts the look back when the form is closed", async () => {
    const wall = await device("OVP-M2X");
    await begin(wall);
    await ui.page.locator("[data-question=black]").waitFor();
    assert.equal(wall.unit.registers.get(0x3c), 0);
    await ui.page.click("#node-config-dialog-cancel");
    await until(() => wall.unit.registers.get(0x3c) === 1);
    ui.assertNoErrors();
  });

  it("saves a report of a failed Test connection", async () => {
    const wall = await device("MCTRL300");
    wall.unit.modelId = 0x622b;
    await ui.load([TAB, { id: "wall", type: "led-processor", ...wall.config }]);
    await ui.edit("wall");
    await ui.page.click("#led-test");
    assert.has(await savedFile(), { model: "MCTRL300", connection: "otherModel" });
  });
});
