const assert = require("../support/assert");
const { device } = require("../support/devices");
const { browse } = require("../support/editor");
const { nodeRed, placed } = require("../support/node-red");
const { panelNode, processor, scenesNode, withPanel } = require("../support/panel");
const { brightnessOf } = require("../support/recorder");
const { describeWith, sleep, until } = require("../support/tools");

const SCREENS = { phone: { width: 390, height: 844 }, desktop: { width: 1280, height: 800 } };
/** Each model's second input, and a control that it alone has. */
const MODELS = { LVP615: ["DVI", "preview"], "OVP-H4XL": ["DVI1", "userMode"], LBM808: ["SDI", "pipPosition"] };

async function open(server, options) {
  const browser = await browse(`${server.url}/led`, { viewport: SCREENS.phone, ...options });
  const { page } = browser;
  const key = (block, name) => page.locator(`[data-block=${block}]`).getByRole("button", { name, exact: true });
  const isLit = (locator) =>
    until(async () => (await locator.getAttribute("aria-pressed")) === "true", `${locator} to light`);
  return { ...browser, key, isLit, button: (name) => page.getByRole("button", { name, exact: true }) };
}

describeWith(["chromium"], "the operator's panel", function () {
  this.timeout(120000);

  for (const [model, [input, ownBlock]] of Object.entries(MODELS)) {
    for (const [screen, viewport] of Object.entries(SCREENS)) {
      it(`runs an ${model} on a ${screen}`, async () => {
        const wall = await device(model);
        const server = await withPanel([
          processor("wall", { ...wall.config, name: "Stage", inputLabels: { [input]: "Lectern" }, picturePage: 1 }),
          scenesNode("wall", {
            "Walk-in": { input, brightness: 20 },
            Keynote: { input, brightness: 40 },
            Interval: { brightness: 10 },
          }),
          panelNode(),
        ]);
        const { page, key, isLit, button, screenshot, assertNoErrors } = await open(server, { viewport });
        await page.getByText("Online").waitFor();
        for (const [, block] of Object.values(MODELS))
          assert.equal(await page.locator(`[data-block=${block}]`).count(), Number(block === ownBlock), block);
        assert.deepEqual(wall.writes(), []);

        await key("input", "Lectern").click();
        await isLit(key("input", "Lectern"));
        await key("scenes", "Keynote").focus();
        await page.keyboard.press("Enter");
        await isLit(key("scenes", "Keynote"));
        await page.evaluate(() => scrollTo(0, 0));
        await screenshot(`panel-${model}-${screen}`);
        const boxes = (selector) =>
          page.locator(selector).evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
        for (const { bottom, right } of await boxes("[data-block=input] .key, [data-block=scenes] .key, .key.blackout"))
          assert(bottom <= viewport.height && right <= viewport.width);
        for (const { width, height } of await boxes("button:visible, input[type=range], .segments label"))
          assert(width >= 44 && height >= 44);

        await page.getByRole("slider", { name: "Brightness" }).press("ArrowRight");
        await until(() => brightnessOf(wall.unit) > 40);
        await until(async () => (await key("scenes", "Keynote").getAttribute("aria-pressed")) === "false");
        await button("Blackout").click();
        await page.locator(".led-blackout").waitFor();
        await wall.unplug();
        await page.getByText("The processor does not answer").waitFor();
        assert(await key("input", "Lectern").isDisabled());
        await screenshot(`panel-${model}-${screen}-offline`);
        assertNoErrors();
      });
    }
  }

  it("lights a key from the state, waits visibly, takes with a fade, and explains a refusal", async () => {
    const wall = await device("LVP615");
    const server = await withPanel([
      processor("wall", { ...wall.config, timeout: 3000 }),
      scenesNode("wall", { Clash: { pipInput: "DVI" } }),
      panelNode(),
    ]);
    const { page, key, isLit, button } = await open(server);
    await isLit(key("input", "HDMI"));
    wall.fault("late", { ms: 1500 });
    await key("input", "DP").click();
    assert.deepEqual(
      [await key("input", "DP").getAttribute("aria-busy"), await key("input", "DP").getAttribute("aria-pressed")],
      ["true", "false"],
    );
    await isLit(key("input", "DP"));

    await key("preview", "DVI").click();
    await isLit(key("preview", "DVI"));
    await page.locator(".segments label", { hasText: /^1 s$/ }).click();
    await button("TAKE").click();
    await isLit(key("input", "DVI"));
    assert.equal(wall.brief().at(-1), "8C 02");
    await key("scenes", "Clash").click();
    await page.getByText("The processor would not do “Clash”").waitFor();
    wall.unit.setSignal(false);
    await page.locator(".badge", { hasText: "No signal" }).waitFor();
  });

  it("disables itself when Node-RED stands still or stops, comes back, and sends no old press", async () => {
    const wall = await device("LVP615");
    const server = await withPanel([processor("wall", wall.config), panelNode()]);
    const { page, key, isLit, screenshot } = await open(server);
    const lost = page.getByText("No connection to the control system");
    await isLit(key("input", "HDMI"));
    server.child.kill("SIGSTOP");
    await key("input", "DP").click();
    await lost.waitFor();
    assert(await key("input", "DVI").isDisabled());
    await screenshot("panel-lost");
    await sleep(2000);
    server.child.kill("SIGCONT");
    await lost.waitFor({ state: "hidden" });

    await server.stop("SIGKILL");
    await lost.waitFor();
    await nodeRed({ userDir: server.userDir, port: server.port });
    await key("input", "DVI").click();
    await isLit(key("input", "DVI"));
    assert.deepEqual([wall.writes().length, wall.unit.main], [1, 5]);
  });

  it("asks for the password, captures scenes, asks before it replaces or deletes, and keeps names as text", async () => {
    const name = "<img src=x class=intruder>";
    const server = await withPanel([processor("wall", { name, inputLabels: { DP: name } }), panelNode()], {
      credentials: { panel: { password: "密码" } },
    });
    const { page, key, isLit, button } = await open(server);
    await page.getByLabel("Password").fill("wrong");
    await button("Sign in").click();
    await page.getByText("That is not the password.").waitFor();
    await page.getByLabel("Password").fill("密码");
    await button("Sign in").click();
    await page.locator(".badge", { hasText: "Simulated" }).waitFor();
    const save = async () => {
      await button("Save…").click();
      await page.getByLabel("Scene name").fill(name);
      await button("Save").click();
    };
    await save();
    await key("scenes", name).waitFor();
    await key("input", name).click();
    await isLit(key("input", name));
    await save();
    await page.getByText(`Replace “${name}”`).waitFor();
    await button("Cancel").click();
    await page.keyboard.press("Escape");
    await key("scenes", name).click();
    await isLit(key("input", "HDMI"));
    assert.equal(await page.locator(".intruder").count(), 0);

    await button("Save…").click();
    await button("Delete").click();
    await page.getByText("for good?").waitFor();
    await button("Delete").click();
    await page.getByText("No scenes yet.").waitFor();
  });

  it("gives 100 units an overview with their group, in Chinese where the browser is", async () => {
    const ids = Array.from({ length: 100 }, (_, index) => `wall${index}`);
    const server = await withPanel([
      ...ids.map((id, index) => processor(id, { model: Object.keys(MODELS)[index % 3] })),
      ...ids.slice(0, 2).map((id) => scenesNode(id, { Dim: { brightness: 10 } })),
      placed("group", "led-group", undefined, { name: "Stage", processors: ids.slice(0, 2) }),
      panelNode(),
    ]);
    const { page, isLit, button, screenshot, assertNoErrors } = await open(server, { locale: "zh-CN" });
    await until(async () => (await page.locator(".card .badge.good").count()) === 100);
    assert.match(await page.locator(".card .badge.good").first().textContent(), /在线/);
    await button("Dim").click();
    await isLit(button("Dim"));
    await screenshot("panel-overview");
    await page.getByRole("searchbox").fill("wall42");
    await page.locator(".card", { hasText: "wall42" }).click();
    await page.getByRole("heading", { name: "Unit wall42", level: 1 }).waitFor();
    assertNoErrors();
  });
});
