const fc = require("fast-check");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { panelNode, processor, scenesNode, withPanel } = require("../support/panel");
const { APART_MS, centreOf, phone } = require("../support/phone");
const { brightnessOf } = require("../support/recorder");
const { describeWith, sleep, until } = require("../support/tools");

const SCENES = Object.fromEntries(
  Array.from({ length: 40 }, (_, index) => [`Cue ${index}`, { brightness: 20 + 2 * (index % 30) }]),
);

/** A desk with another beside it. `posts` has the commands that the page sends. */
async function desk(hash = "#wall", others = {}) {
  const [wall, other] = [await device("LVP615"), await device("LVP615")];
  const server = await withPanel([
    processor("wall", wall.config),
    processor("other", { ...other.config, ...others }),
    scenesNode("wall", SCENES),
    panelNode(),
  ]);
  const browser = await phone(`${server.url}/led/${hash}`);
  const posts = [];
  browser.page.on("request", (request) => request.method() === "POST" && posts.push(request.postDataJSON()));
  await browser.page.locator(".badge.good").first().waitFor();
  const thumb = async () => {
    const { x, y, width } = await browser.page.locator(".level .rail i").boundingBox();
    return { x: x + width, y };
  };
  return { ...browser, wall, other, server, posts, thumb };
}

describeWith(["chromium"], "accidents on the panel", function () {
  this.timeout(120000);

  it("a fader follows only a slow pull on its thumb", async () => {
    const { page, wall, posts, stroke, thumb } = await desk();
    const before = brightnessOf(wall.unit);
    const at = await thumb();
    await stroke(at, [5, -150], 300);
    await stroke(at, [-120, 0], 60);
    await stroke({ ...at, x: at.x - 70 }, [100, 0], 300);
    await page.touchscreen.tap(at.x - 70, at.y);
    assert.deepEqual(posts, []);
    await stroke(at, [-60, 4], 400);
    await until(() => brightnessOf(wall.unit) < before - 10);
  });

  it("a double tap acts once on a card, on TAKE and on Blackout", async () => {
    const { page, button, key, isLit, posts, doubleTap } = await desk("");
    const card = await page.locator(".card").first().boundingBox();
    await doubleTap({ x: card.x + 40, y: card.y + card.height - 8 }, 250);
    await button("TAKE").waitFor();
    assert.deepEqual(posts, []);
    for (const [apartMs, input, blackout] of [
      [60, "DVI", true],
      [400, "DP", false],
    ]) {
      await sleep(APART_MS);
      await key("preview", input).tap();
      await isLit(key("preview", input));
      await doubleTap(await centreOf(button("TAKE")), apartMs);
      await isLit(key("input", input));
      await doubleTap(await centreOf(button("Blackout")), apartMs);
      await sleep(100);
      assert.deepEqual(posts.splice(0), [{ preview: input }, { take: true, fade: 0 }, { blackout }]);
    }
  });

  it("a burst on Blackout acts once also after a tap that slid, and GO takes each tap after 300 ms", async () => {
    const { page, button, posts, taps } = await desk();
    await page.evaluate(() => {
      window.ignored = 0;
      new MutationObserver(
        (changes) => (window.ignored += changes.filter(({ oldValue }) => oldValue === null).length),
      ).observe(document.body, { subtree: true, attributeFilter: ["data-ignored"], attributeOldValue: true });
    });
    await taps(await centreOf(button("Blackout")), [0, 350, 700, 1050, 1400], 13);
    await until(() => posts.length > 0);
    assert.deepEqual(posts.splice(0), [{ blackout: true }]);
    assert((await page.evaluate(() => window.ignored)) > 0);
    await sleep(APART_MS);
    await taps(await centreOf(button("GO")), [0, 150, 350, 700, 900, 1050]);
    await until(() => posts.length >= 4);
    assert.equal(posts.length, 4);
  });

  it("neither presses that wait nor eight open frames hold up a press", async () => {
    const { page, wall, other, server, button, posts } = await desk("#other", { timeout: 20000, expiry: 60000 });
    other.fault("late", { ms: 19000 });
    for (const key of (await page.locator(".key.programme").all()).slice(0, 7)) await key.press("Enter");
    await page.goto(`${server.url}/led/#wall`);
    await button("GO").waitFor();
    await button("Blackout").tap();
    await until(() => brightnessOf(wall.unit) === 0);
    assert.equal(posts.length, 8);

    const frames = Array(8).fill('<iframe src="/led/#wall" width="390" height="664"></iframe>').join("");
    await page.route("**/frames", (route) => route.fulfill({ contentType: "text/html", body: frames }));
    await page.goto(`${server.url}/frames`);
    const blackouts = page
      .mainFrame()
      .childFrames()
      .map((frame) => frame.getByRole("button", { name: "Blackout" }));
    const allShow = async (pressed) => {
      for (const each of blackouts) await until(async () => (await each.getAttribute("aria-pressed")) === pressed);
    };
    await allShow("true");
    await blackouts.at(-1).press("Enter");
    await allShow("false");
    await until(async () => (await blackouts.at(-1).getAttribute("aria-busy")) === "false");
    assert.deepEqual([blackouts.length, brightnessOf(wall.unit) > 0], [8, true]);
  });

  it("a PIP says that it drops the preview, and its window follows only a finger that has held it", async () => {
    const { page, server, button, key, isLit, posts, stroke, screenshot } = await desk();
    const window = async () => (await server.get("units/wall")).body.state.pipWindows.sub;
    await server.post("units/wall", { pipWindows: { layout: 1, sub: { x: 960, y: 540, width: 640, height: 360 } } });
    await key("preview", "DVI").tap();
    await button("More").tap();
    await page.getByText("Opening this drops the preview (DVI)").first().waitFor();
    await screenshot("panel-more");
    await key("pip", "DP").tap();
    await isLit(key("pip", "DP"));
    await page.getByText("DVI is no longer in preview.").waitFor();
    await button("Close").tap();
    const handle = page.locator(".pip-handle");
    const before = await window();
    posts.length = 0;
    await stroke(await centreOf(handle), [-40, -30], 200);
    assert.deepEqual(posts, []);
    await stroke(await centreOf(handle), [-40, -30], 200, 350);
    await until(async () => (await window()).x < before.x && !(await page.locator(".held.pip-handle").count()));
    assert.has(await window(), { width: before.width, height: before.height });
    await stroke(await centreOf(handle.locator("i")), [24, 12], 200, 350);
    await until(async () => (await window()).width > before.width);
    assert.deepEqual([posts.length, (await server.get("units/wall")).body.state.pipInput], [2, "DP"]);
  });

  it("a monkey's scrolls and flings write nothing, and its double taps act once, from seed 2026", async () => {
    const { page, posts, stroke, doubleTap } = await desk();
    const between = (min, max) => fc.integer({ min, max });
    const point = fc.record({ x: between(30, 385), y: between(50, 660) });
    const sign = fc.constantFrom(-1, 1);
    const gesture = fc.oneof(
      fc.record({ point, sign, dx: between(-30, 30), dy: between(40, 250), ms: between(40, 300) }),
      fc.record({ point, sign, dx: between(40, 100), dy: between(-30, 30), ms: between(40, 120) }),
      fc.record({ point, apartMs: between(60, 400) }),
    );
    let acted = 0;
    for (const each of fc.sample(gesture, { seed: 2026, numRuns: 45, unbiased: true })) {
      const { point: at, apartMs, dx, dy, ms } = each;
      await (apartMs ? doubleTap(at, apartMs) : stroke(at, [each.sign * dx, each.sign * dy], ms));
      await sleep(30);
      await page.keyboard.press("Escape");
      // A key that is meant to be tapped again has a shorter pause of its own.
      const repeatMs = await page.evaluate(
        ({ x, y }) => document.elementFromPoint(x, y)?.closest("button")?.dataset.repeatMs,
        at,
      );
      const most = !apartMs ? 0 : apartMs + 30 >= Number(repeatMs) ? 2 : 1;
      assert(posts.length <= most, JSON.stringify([each, posts]));
      acted += posts.splice(0).length;
    }
    assert(acted >= 5, `${acted} double taps acted`);
  });

  it("a monkey's meant taps all arrive, whatever slip came just before, from seed 2026", async () => {
    const { button, key, posts, stroke, taps } = await desk();
    const keys = {
      blackout: button("Blackout"),
      freeze: button("Freeze"),
      next: button("GO"),
      input: key("input", "DVI"),
      brightness: button("Brighter"),
    };
    const attempt = fc.record({
      command: fc.constantFrom(...Object.keys(keys)),
      slidePx: fc.constantFrom(0, 12, 13, 30),
      afterMs: fc.integer({ min: 20, max: 450 }),
    });
    for (const each of fc.sample(attempt, { seed: 2026, numRuns: 15, unbiased: true })) {
      await sleep(APART_MS);
      const at = await centreOf(keys[each.command]);
      if (each.slidePx) await stroke(at, [0, -each.slidePx], 60);
      await taps(at, [each.afterMs]);
      await until(() => posts.length > 0, JSON.stringify(each));
      assert.deepEqual(
        posts.splice(0).map((post) => Object.keys(post)[0]),
        [each.command],
        JSON.stringify(each),
      );
    }
  });
});
