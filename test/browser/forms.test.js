const { readdirSync } = require("node:fs");
const { join } = require("node:path");
const manifest = require("../../package.json");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { editor } = require("../support/editor");
const { adapted, example, nodeRed, ROOT } = require("../support/node-red");
const { describeWith } = require("../support/tools");
const { COMMANDS } = require("../vectors/lvp615");

const TYPES = Object.keys(manifest["node-red"].nodes);
/** The alarm example has an HTTP request. */
const CORE_NODES = ["21-httprequest.js"];
const ours = (flows) => flows.filter(({ type }) => TYPES.includes(type));
const ofType = (flows, type) => flows.find((node) => node.type === type);
const labelsOf = (page, selector) => page.locator(selector).first().locator("option").allTextContents();

/** One of each node, and forms full of what the controls do not offer. */
function everyForm() {
  const flows = TYPES.slice(1)
    .flatMap(example)
    .filter(({ type }) => !type.startsWith("mqtt"));
  const like = (type, changes) => ({ ...ofType(flows, type), id: `odd${flows.length}`, ...changes });
  const everyCommand = Object.assign({}, ...COMMANDS.map(({ send }) => send));
  const rows = Object.entries(everyCommand).map(([name, value]) => ({ name, source: "fixed", value }));
  const forms = [
    ["led-command", { commands: [...rows.slice(0, -1), { name: "raw", source: "msg", value: "payload" }] }],
    [
      "led-command",
      {
        address: "${A}",
        commands: [
          { name: "Brightness", value: " 50 %" },
          { name: "input", source: "fixed", value: "${I}" },
        ],
      },
    ],
    [
      "led-scene",
      {
        store: "${S}",
        scenes: [{ name: "x", set: { input: "dvi", brightness: "${B}", crop: { x: 0, y: 0, width: "8", height: 8 } } }],
      },
    ],
    ["ovp-source", { source: "hdmi 1", window: "${W}" }],
    ["led-mqtt", { discovery: "${D}", topic: "${T}" }],
    [
      "led-processor",
      { model: "${M}", transport: "${T}", port: "${P}", retries: 0, checksum: "xor", sequence: "fixed" },
    ],
  ];
  for (const [type, changes] of forms) flows.push(like(type, changes));
  return flows;
}

describeWith(["chromium"], "the editor's forms", function () {
  this.timeout(180000);

  for (const locale of ["en-US", "zh-CN"]) {
    it(`open and save with no error, no missing label and no changed value, in ${locale}`, async () => {
      const flows = everyForm();
      const ui = await editor(await nodeRed({ flows, coreNodes: CORE_NODES }), { locale });
      const forms = ours(flows).filter(
        ({ id, type }, index, all) => id.startsWith("odd") || ofType(all, type) === all[index],
      );
      for (const { id, type } of forms) {
        const before = await ui.exported(id);
        await ui.edit(id);
        const text = await ui.page.textContent(".led-form");
        assert.match(text, locale === "zh-CN" ? /名称/ : /Name/);
        assert.doesNotMatch(text, /\b(label|hint|tip|option|command|field)\.\w/);
        await ui.screenshot(`${locale}-${type}-${id}`);
        await (type === "led-processor" ? ui.update() : ui.done());
        assert.deepEqual(await ui.exported(id), before);
        const { valid, help } = await ui.page.evaluate(
          ([nodeId, name]) => ({ valid: RED.nodes.node(nodeId).valid, help: RED.nodes.getNodeHelp(name) }),
          [id, type],
        );
        assert.equal(valid, true, `${type} ${id}`);
        assert.match(help, locale === "zh-CN" ? /model-translated/ : /Details/);
      }
      ui.assertNoErrors();
    });
  }

  it("a group has scenes in its units' common words, and a node that uses it keeps it through an import", async () => {
    const venue = example("whole-venue");
    const group = ofType(venue, "led-group");
    const poll = {
      id: "poll",
      type: "status-poll",
      z: group.z,
      processor: ofType(venue, "led-processor").id,
      x: 400,
      y: 400,
      wires: [],
    };
    const ui = await editor(await nodeRed({ flows: [...venue, poll] }));
    const { page } = ui;
    await ui.edit(group.id);
    const row = page.locator(".led-scene").last();
    await row.getByRole("button", { name: "Try" }).click();
    await page.locator(".led-tried").waitFor();
    await row.locator(".led-scene-fold").click();
    assert.deepEqual(await labelsOf(page, ".led-scene select.led-value"), ["Camera", "Lectern"]);
    await row.getByText("Capture from unit").click();
    await page.locator(".led-tried").waitFor();
    await ui.screenshot("group-scenes");
    await ui.done();
    assert.deepEqual((await ui.exported(group.id)).scenes[1].set, { input: "Lectern", brightness: 80 });

    await ui.edit("poll");
    await page.selectOption("#led-group", { label: "Venue" });
    assert.equal(await page.isVisible("#node-input-processor"), false);
    await ui.screenshot("poll-on-group");
    await ui.done();
    assert.has(await ui.exported("poll"), { group: group.id, processor: "" });
    const copy = await page.evaluate(
      (ids) => {
        const { nodes } = RED.nodes.import(RED.nodes.createExportableNodeSet(ids.map(RED.nodes.node)), {
          generateIds: true,
        });
        const [newGroup, newPoll] = ["led-group", "status-poll"].map((type) =>
          nodes.find((node) => node.type === type),
        );
        return {
          isNew: !ids.includes(newGroup.id),
          follows: newPoll.group === newGroup.id,
          isValid: RED.nodes.node("poll").valid,
        };
      },
      [group.id, "poll"],
    );
    assert.deepEqual(copy, { isNew: true, follows: true, isValid: true });
    ui.assertNoErrors();
  });

  it("find no fault in any example", async () => {
    const all = readdirSync(join(ROOT, "examples")).flatMap((file) => example(file.replace(".json", "")));
    // Disabled, so that no example dials a broker.
    const flows = adapted([...new Map(all.map((node) => [node.id, node])).values()], { tab: { disabled: true } });
    const ui = await editor(
      await nodeRed({
        flows,
        coreNodes: CORE_NODES,
        packages: ["@flowfuse/node-red-dashboard", "node-red-contrib-osc"],
      }),
    );
    const faults = await ui.page.evaluate(
      (ids) =>
        ids
          .map(RED.nodes.node)
          .filter((node) => node?.valid === false)
          .map((node) => `${node.type}: ${node.validationErrors}`),
      flows.map(({ id }) => id),
    );
    assert.deepEqual(faults, []);
    for (const { id, label } of process.env.SCREENSHOTS ? flows.filter(({ type }) => type === "tab") : []) {
      await ui.page.evaluate((tab) => RED.workspaces.show(tab), id);
      await ui.page.waitForTimeout(300);
      await ui.screenshot(`example-${label.replaceAll(" ", "-")}`);
    }
  });

  it("drag a node in, configure it, deploy, inject, and see the wall change", async () => {
    const inject = { ...ofType(example("status-poll"), "inject"), id: "go", z: "tab", wires: [[]] };
    const ui = await editor(await nodeRed({ flows: [{ id: "tab", type: "tab", label: "Show" }, inject] }));
    const { page } = ui;
    const drag = async (from, to) => {
      await from.hover();
      await page.mouse.down();
      await page.mouse.move(to.x, to.y, { steps: 10 });
      await page.mouse.up();
    };
    await drag(page.locator('.red-ui-palette-node[data-palette-type="lvp615-take"]'), { x: 600, y: 300 });
    const node = page.locator(".red-ui-flow-node-group", { hasText: "lvp615 take" });
    await node.dblclick();
    await ui.formSettles(".led-form");
    await page.click("#node-input-btn-processor-add");
    await ui.formSettles("#node-config-input-model");
    await page.selectOption("#node-config-input-model", "LVP615");
    await page.selectOption("#node-config-input-transport", "simulator");
    await page.click("#led-test");
    await page.waitForSelector('#led-result[data-result="ok"]');
    await ui.update();
    await page.selectOption("#node-input-input", "DP");
    await ui.done();

    const port = await node.locator(".red-ui-flow-port-input").boundingBox();
    await drag(page.locator("#go .red-ui-flow-port-output"), { x: port.x + 5, y: port.y + 5 });
    await ui.deploy();
    await ui.showSidebar();
    await page.waitForSelector(".led-programme:has-text('HDMI')");
    await page.click("#go .red-ui-flow-node-button-button");
    await page.waitForSelector(".led-programme:has-text('DP')");
    await page.waitForSelector(".red-ui-flow-node-status-label:has-text('simulated · DP')");
    await ui.screenshot("dragged");
    ui.assertNoErrors();
  });

  it("the config form shows only what applies, picks ports and finds units", async () => {
    const wall = await device("LVP615", "tcp", [3]);
    const flows = example("status-poll");
    const ui = await editor(await nodeRed({ flows }));
    const { page } = ui;
    const field = (name) => `#node-config-input-${name}`;
    const shown = async (model, transport) => {
      await page.selectOption(field("model"), model);
      await page.selectOption(field("transport"), transport);
      return page.locator(".led-form :is(input, select):visible").evaluateAll((inputs) =>
        inputs
          .map(({ id }) => id.replace("node-config-input-", ""))
          .filter((name) => name !== "restore" && !name.startsWith("led-"))
          .slice(3)
          .join(" "),
      );
    };
    await ui.edit(ofType(flows, "led-processor").id);
    assert.equal(await shown("OVP-M2X", "serial"), "path");
    await page.route("**/led-processors/ports", (route) =>
      route.fulfill({ json: [{ path: "/dev/serial/by-id/usb-<b>FTDI", note: "/dev/ttyUSB0" }] }),
    );
    await page.click("#led-find-ports");
    await page.waitForSelector(".ui-autocomplete:visible");
    await ui.screenshot("config-ports");
    await page.click(".ui-autocomplete:visible li");
    assert.equal(await page.inputValue(field("path")), "/dev/serial/by-id/usb-<b>FTDI");

    await page.click("#led-advanced summary");
    assert.equal(await shown("OVP-M2X", "udp"), "host port timeout retries expiry gap alarmDelay replies sequence");
    assert.equal(
      await shown("LBM808", "serial"),
      "path baudRate timeout retries expiry gap alarmDelay replies checksum picturePage",
    );
    assert.equal(
      await shown("LVP615", "tcp"),
      "host port address timeout retries expiry gap alarmDelay replies checksum password",
    );
    assert.equal(await page.inputValue(field("host")), "");
    await page.fill(field("host"), "127.0.0.1");
    await page.fill(field("port"), String(wall.config.port));
    await page.click("#led-test");
    await page.waitForSelector('#led-result[data-result="silence"]');
    await page.click("#led-scan");
    await page.waitForSelector(".led-found button");
    await ui.screenshot("config-scan");
    await page.click(".led-progress button");
    await page.waitForSelector(".led-result-good");
    await page.click(".led-found button");
    await page.click("#led-test");
    await page.waitForSelector('#led-result[data-result="ok"]');
    assert.equal(await page.inputValue(field("address")), "3");
    ui.assertNoErrors();
  });

  it("led-command offers the model's commands, each with its control", async () => {
    const flows = [...example("led-command"), ofType(example("ovp-usermode"), "led-processor")];
    const { id } = ofType(flows, "led-command");
    const ui = await editor(await nodeRed({ flows }));
    const { page } = ui;
    const add = async (name) => {
      await page.click("#led-commands .red-ui-editableList-addButton");
      const row = page.locator(".led-command").last();
      await row.locator(".led-command-name").selectOption(name);
      return row;
    };
    await ui.edit(id);
    await (await add("input")).locator("select.led-value").selectOption("DP");
    const level = await add("brightness");
    await level.locator("input[type=number]").fill("400");
    assert.match(await page.textContent(".led-problem:visible"), /brightness: got 400/);
    await level.locator("input[type=number]").fill("40");
    await level.locator(".led-level select").selectOption("%");
    const crop = await add("crop");
    for (const [name, value] of Object.entries({ x: "0", y: "8", width: "640", height: "360" }))
      await crop.locator(`[data-field=${name}]`).fill(value);
    await (await add("freeze")).locator(".red-ui-typedInput-type-select").click();
    await page.click(".red-ui-typedInput-options:visible a[value=flow]");
    await page.fill(".led-source-flow input.red-ui-typedInput-input", "hold");
    await page.keyboard.press("Tab");
    await ui.screenshot("command-rows");
    const offered = await labelsOf(page, ".led-command-name");
    assert(offered.includes("Hot backup") && !offered.includes("Volume"));
    await ui.done();
    assert.deepEqual((await ui.exported(id)).commands, [
      { name: "input", source: "fixed", value: "DP" },
      { name: "brightness", source: "fixed", value: "40%" },
      { name: "crop", source: "fixed", value: { x: 0, y: 8, width: 640, height: 360 } },
      { name: "freeze", source: "flow", value: "hold" },
    ]);

    await ui.edit(id);
    await page.selectOption("#node-input-processor", flows.at(-1).id);
    assert((await labelsOf(page, ".led-command-name")).includes("Volume"));
    assert.match(await page.textContent(".led-problem:visible"), /input: got "DP"/);
    await ui.done();
    assert.equal(await page.evaluate((nodeId) => RED.nodes.node(nodeId).valid, id), false);
    ui.assertNoErrors();
  });

  it("a command row is free again after New password", async () => {
    const flows = example("led-command");
    const { id } = ofType(flows, "led-command");
    const ui = await editor(await nodeRed({ flows }));
    await ui.edit(id);
    await ui.page.click("#led-commands .red-ui-editableList-addButton");
    for (const label of ["New password", "Input"]) await ui.page.selectOption(".led-command-name", { label });
    await ui.page.selectOption("select.led-value", "DP");
    await ui.done();
    assert.deepEqual((await ui.exported(id)).commands, [{ name: "input", source: "fixed", value: "DP" }]);
  });

  it("another model makes its processor's nodes invalid", async () => {
    const flows = example("demo");
    const take = ofType(flows, "lvp615-take");
    const scenes = flows.find(({ type, processor }) => type === "led-scene" && processor === take.processor);
    const ui = await editor(await nodeRed({ flows }));
    const validity = () => ui.page.evaluate((ids) => ids.map((id) => RED.nodes.node(id).valid), [take.id, scenes.id]);
    assert.deepEqual(await validity(), [true, true]);
    await ui.edit(take.processor);
    await ui.page.selectOption("#node-config-input-model", "OVP-M2X");
    await ui.update();
    assert.deepEqual(await validity(), [false, false]);
  });

  it("input labels are edited in the config form, and outlast a deploy and an import", async () => {
    const flows = adapted(example("lvp615-take"), { "led-processor": { inputLabels: { HDMI: "Camera" } } });
    const { id } = ofType(flows, "led-processor");
    const server = await nodeRed({ flows });
    const ui = await editor(server);
    const { page } = ui;
    await ui.edit(id);
    if (!(await page.isVisible("#led-label-DVI"))) await page.click("#led-inputs-section summary");
    await page.fill("#led-label-DVI", "camera");
    assert.match(await page.textContent("#led-inputs .led-problem"), /already means/);
    await page.fill("#led-label-DVI", "Lectern");
    await page.uncheck("#led-offer-V1");
    await ui.screenshot("config-labels");
    await ui.update();
    await ui.deploy();
    const expected = { inputLabels: { HDMI: "Camera", DVI: "Lectern" }, hiddenInputs: ["V1"] };
    const deployed = ofType((await server.http("GET", "flows")).body, "led-processor");
    assert.has(deployed, expected);
    await page.evaluate((node) => void RED.nodes.import([node]), { ...deployed, id: "copy", name: "Copy" });
    assert.has(await ui.exported("copy"), expected);
    await ui.edit(ofType(flows, "lvp615-take").id);
    const offered = await labelsOf(page, "#node-input-input");
    assert(offered.some((label) => label.includes("Lectern")) && !offered.includes("V1"));
    ui.assertNoErrors();
  });

  it("a group picks processors and addresses, and takes them along when it is exported", async () => {
    const flows = adapted(example("led-group"), { "led-group": { processors: [], addresses: [] } });
    const { id } = ofType(flows, "led-group");
    const processors = flows.filter(({ type }) => type === "led-processor").map((node) => node.id);
    const ui = await editor(await nodeRed({ flows }));
    const { page } = ui;
    await ui.edit(id);
    for (let count = 0; count < 2; count++) await page.click(".led-form .red-ui-editableList-addButton");
    for (const name of ["1", "2", "3"])
      await page.locator(".led-member").first().getByRole("button", { name, exact: true }).click();
    await ui.screenshot("group-form");
    await ui.done();
    assert.has(await ui.exported(id), { processors, addresses: ["1-3", ""] });
    const copy = await page.evaluate((nodeId) => {
      const exported = RED.nodes.createExportableNodeSet([RED.nodes.node(nodeId)]);
      const renamed = exported.map((node) => ({ ...node, name: "Copy" }));
      const { nodes } = RED.nodes.import(
        JSON.parse(JSON.stringify(renamed).replaceAll(/"([0-9a-f]{15})[0-9a-f]"/g, '"$1x"')),
        { generateIds: true },
      );
      return nodes.find(({ type }) => type === "led-group").processors.map((each) => RED.nodes.node(each).model);
    }, id);
    assert.deepEqual(copy, ["LVP615", "OVP-M2X"]);
    ui.assertNoErrors();
  });
});
