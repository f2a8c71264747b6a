const { gzipSync } = require("node:zlib");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { nodeRed, placed } = require("../support/node-red");
const { panelNode, processor, scenesNode, withPanel } = require("../support/panel");
const { APART_MS, phone, SCREENS } = require("../support/phone");
const { brightnessOf } = require("../support/recorder");
const { describeWith, sleep, until } = require("../support/tools");

/** Each model's second input, and a control that it alone has. */
const MODELS = { LVP615: ["DVI", "preview"], "OVP-H4XL": ["DVI1", "userMode"], LBM808: ["SDI", "pipPosition"] };

const open = (server, options) => phone(`${server.url}/led`, options);
const MANY_SCENES = Object.fromEntries(
  Array.from({ length: 37 }, (_, index) => [`Cue ${index + 1}`, { brightness: 30 }]),
);

/** The control's middle is on the screen, and nothing lies over it. */
const isInReach = (locator) =>
  locator.evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(x + width / 2, y + height / 2)) && y + height <= innerHeight;
  });

describeWith(["chromium"], "the operator's panel", function () {
  this.timeout(120000);

  it("has every model on one screen, with 3 scenes or 40, and Blackout in one place", async () => {
    const walls = Object.fromEntries(
      await Promise.all(Object.keys(MODELS).map(async (model) => [model, await device(model)])),
    );
    const server = await withPanel([
      ...Object.entries(MODELS).flatMap(([model, [input]]) => [
        processor(`a-${model}`, {
          ...walls[model].config,
          name: "Stage",
          inputLabels: { [input]: "Lectern" },
          picturePage: 1,
          holdBlackout: true,
        }),
        scenesNode(`a-${model}`, {
          "Walk-in": { input, brightness: 20 },
          Keynote: { input, brightness: 40 },
          Interval: { brightness: 10 },
          ...(model === "LVP615" && MANY_SCENES),
        }),
      ]),
      panelNode(),
    ]);
    const { page, key, isLit, button, screenshot, assertNoErrors } = await open(server);
    const places = {};
    for (const [model, [, ownBlock]] of Object.entries(MODELS)) {
      const wall = walls[model];
      await page.goto(`${server.url}/led/#a-${model}`);
      await page.locator(`.top .good`).waitFor();
      await page.locator(`[data-block=${ownBlock}]`).waitFor({ state: "attached" });
      for (const [, block] of Object.values(MODELS))
        assert.equal(await page.locator(`[data-block=${block}]`).count(), Number(block === ownBlock), block);
      assert.deepEqual(wall.writes(), []);
      await key("input", "Lectern").tap();
      await isLit(key("input", "Lectern"));
      await key("scenes", "Keynote").press("Enter");
      await isLit(key("scenes", "Keynote"));

      for (const [screen, viewport] of Object.entries(SCREENS)) {
        await page.setViewportSize(viewport);
        await screenshot(`panel-${model}-${screen}`);
        for (const part of [
          ".screen .monitor",
          ".scene",
          ".level .track",
          ".key.blackout",
          ".key.go",
          ".key.swap",
          ".key.programme",
        ])
          for (const control of (await page.locator(part).all()).slice(0, 1))
            assert(await isInReach(control), `${model} ${screen} ${part}`);
        const boxes = await page
          .locator("button:visible, select, .track:visible")
          .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
        assert(boxes.every(({ width, height }) => width >= 44 && height >= 44));
        const place = await button("Blackout").boundingBox();
        assert.deepEqual(place, (places[screen] ??= place));
      }
      await page.setViewportSize(SCREENS.phone);

      await page.getByRole("slider", { name: "Brightness" }).press("ArrowRight");
      await until(() => brightnessOf(wall.unit) > 40);
      await until(async () => (await key("scenes", "Keynote").getAttribute("aria-pressed")) === "false");
      await button("Blackout").tap();
      await page.getByText("The wall is black. Behind it: Lectern").waitFor();
      await screenshot(`panel-${model}-black`);
      await wall.unplug();
      await page.getByText("The processor does not answer").waitFor();
      assert(await key("input", "Lectern").isDisabled());
      await screenshot(`panel-${model}-offline`);
    }
    assertNoErrors();
  });

  it("runs cues from GO and the keyboard, fades to black, and keeps the fade time", async () => {
    const wall = await device("LVP615");
    const server = await withPanel([
      processor("wall", { ...wall.config, holdBlackout: true }),
      scenesNode("wall", { One: { input: "DVI" }, Two: { input: "DP" } }),
      panelNode({ controls: ["scenes", "go", "blackout"] }),
    ]);
    const { page, key, isLit, button } = await open(server);
    await button("GO").getByText("One").waitFor();
    assert.deepEqual(
      [await page.getByRole("slider").count(), await button("TAKE").count(), await button("Save…").count()],
      [0, 0, 0],
    );
    await button("GO").tap();
    await button("GO").getByText("Two").waitFor();
    await page.getByLabel("Fade to black").selectOption("1");
    await page.reload();
    await button("Blackout").tap();
    await until(() => brightnessOf(wall.unit) === 0);
    assert(wall.writes().length > 4, "it fades");
    await page.keyboard.press("Space");
    await isLit(key("scenes", "Two"));
    assert.deepEqual([brightnessOf(wall.unit), await button("GO").isDisabled()], [0, true]);
    await page.keyboard.press("p");
    await isLit(key("scenes", "One"));
    await page.keyboard.press("b");
    await until(() => brightnessOf(wall.unit) > 0);
  });

  it("gives a mosaic one card and a desk, and names the units that fail for as long as they do", async () => {
    const side = await device("OVP-H4XL");
    const server = await withPanel([
      processor("tiles", { name: "Tile" }),
      processor("side", { ...side.config, name: "Side", timeout: 200, expiry: 1000 }),
      placed("mosaic", "led-group", undefined, { name: "Mosaic", processors: ["tiles"], addresses: ["1-4"] }),
      placed("all", "led-group", undefined, {
        name: "All",
        processors: ["tiles", "side"],
        addresses: ["1-4", ""],
        scenes: [{ name: "Dim", set: { brightness: 10 } }],
      }),
      panelNode(),
    ]);
    const { page, button, key, isLit, screenshot } = await open(server);
    await page.getByText("5 of 5").or(page.getByText("Units differ")).waitFor();
    assert.deepEqual(await page.locator(".card h3").allTextContents(), ["Mosaic", "All", "Side"]);
    await screenshot("panel-cards");
    await page.getByRole("link", { name: "Mosaic" }).tap();
    await sleep(APART_MS);
    await key("input", "DP").tap();
    await isLit(key("input", "DP"));
    assert.equal(await page.locator(".screen .led-wall").count(), 1);
    await button("More").tap();
    assert.equal(await page.locator(".more .card:visible").count(), 4);

    await page.goto(`${server.url}/led/#all`);
    await side.unplug();
    await page.getByText("4 of 5").waitFor();
    await key("scenes", "Dim").tap();
    const notice = page.getByText("“Dim” did not work on Side. The rest worked.");
    await notice.waitFor();
    await screenshot("panel-partly");
    await side.plug();
    await notice.waitFor({ state: "detached" });
  });

  it("is an app of under 40 kB, and all Chinese where the browser is", async () => {
    const server = await withPanel([
      ...Object.keys(MODELS).map((model) => processor(`a-${model}`, { model, name: "舞台" })),
      scenesNode("a-LVP615", { 开场: { input: "DP" }, 休息: { brightness: 10 } }),
      panelNode(),
    ]);
    const { page, screenshot } = await open(server, { locale: "zh-CN", viewport: SCREENS.tablet });
    assert(gzipSync((await server.http("GET", "led/")).text).length < 40000);
    const link = await page.locator("link[rel=manifest]").evaluate(({ href }) => href);
    const { start_url: start, icons } = await (await fetch(link)).json();
    assert.equal(new URL(start, link).href, `${server.url}/led/`);
    for (const { src } of icons)
      assert.equal((await fetch(new URL(src, link))).headers.get("content-type"), "image/png");
    for (const model of Object.keys(MODELS).reverse()) {
      await page.goto(`${server.url}/led/#a-${model}`);
      await page.locator(`[data-block=${MODELS[model][1]}]`).waitFor();
      const words = (await page.locator("body").innerText()).match(/[a-z]{2,}/gi);
      assert.deepEqual(
        words.filter((word) => !/^(HDMI|DVI|DP|VGA|SDI|EXT|CVBS|USB|YPBPR|Hz)$/i.test(word)),
        [],
      );
    }
    for (const [screen, viewport] of Object.entries(SCREENS)) {
      await page.setViewportSize(viewport);
      await screenshot(`panel-zh-${screen}`);
    }
  });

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
    await page.getByLabel("Fade time").selectOption({ label: "1 s" });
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
      await sleep(APART_MS);
      await button("Save…").click();
      await page.getByLabel("Scene name").fill(name);
      await button("Save").click();
    };
    await save();
    await isLit(key("scenes", name));
    await key("input", name).click();
    await isLit(key("input", name));
    await save();
    await page.getByText(`Replace “${name}”`).waitFor();
    await sleep(APART_MS);
    await button("Cancel").click();
    await page.keyboard.press("Escape");
    await sleep(APART_MS);
    await key("scenes", name).click();
    await isLit(key("input", "HDMI"));
    assert.equal(await page.locator(".intruder").count(), 0);

    await button("Blackout").click();
    await button("Save…").click();
    await page.getByText("this scene will be black too").waitFor();
    await button("Delete").click();
    await page.getByText("for good?").waitFor();
    await sleep(APART_MS);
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
    await until(async () => (await page.locator(".card .badge.good").count()) >= 100);
    assert.match(await page.locator(".card .badge.good").first().textContent(), /在线/);
    await screenshot("panel-overview");
    await page.getByRole("link", { name: "Stage" }).click();
    await sleep(APART_MS);
    await button("Dim").click();
    await isLit(button("Dim"));
    await page.goBack();
    await page.getByRole("searchbox").fill("wall42");
    await sleep(APART_MS);
    await page.locator(".card", { hasText: "wall42" }).click();
    await page.getByRole("heading", { name: "Unit wall42", level: 1 }).waitFor();
    assertNoErrors();
  });
});
