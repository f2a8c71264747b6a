const axe = require("axe-core");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { placed } = require("../support/node-red");
const { panelNode, processor, scenesNode, withPanel } = require("../support/panel");
const { phone, SCREENS } = require("../support/phone");
const { describeWith } = require("../support/tools");

const LABELS = {
  LVP615: { HDMI: "Camera", DVI: "Lectern", DP: "Playback" },
  "OVP-M2X": { HDMI1: "Camera", DVI1: "Lectern" },
  LBM808: { HDMI: "Camera", SDI: "Lectern" },
  MCTRL660: { HDMI: "Camera", DVI: "Lectern" },
  VX1000: { HDMI2: "Camera", DVI1: "Lectern" },
};
const MODELS = Object.keys(LABELS);
const idOf = (name) => `a-${name}`;
const SCENES = {
  "Walk-in": { input: "Camera", brightness: "60%" },
  Keynote: { input: "Lectern", brightness: "80%" },
  Interval: { brightness: "20%" },
};

/** axe-core cannot judge text on a gradient, so a key is judged on each of its colours. */
function unreadableText() {
  const luminance = (colour) => {
    const [r, g, b] = colour
      .match(/[\d.]+/g)
      .map((part) => part / 255)
      .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const hasText = (element) => [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
  return [...document.querySelectorAll("body *")]
    .filter((each) => hasText(each) && each.checkVisibility())
    .flatMap((element) => {
      const { fontSize, color } = getComputedStyle(element);
      const key = element.parentElement.matches("button:enabled") ? element.parentElement : undefined;
      const colours = (key && getComputedStyle(key).backgroundImage.match(/rgb\([^)]+\)/g)) ?? [];
      const contrasts = colours
        .map((each) => luminance(color) / luminance(each))
        .map((ratio) => Math.max(ratio, 1 / ratio));
      return parseFloat(fontSize) < 11 || contrasts.some((ratio) => ratio < 4.5)
        ? `${element.textContent} ${fontSize} ${contrasts}`
        : [];
    });
}

describeWith(["chromium"], "the desk", function () {
  this.timeout(120000);

  it("of every family has labelled inputs first and percent, and can be read", async () => {
    const server = await withPanel([
      ...MODELS.flatMap((model) => [
        processor(idOf(model), { model, name: `Stage ${model}`, inputLabels: LABELS[model], holdBlackout: true }),
        scenesNode(idOf(model), SCENES),
      ]),
      placed(idOf("all"), "led-group", undefined, { name: "Venue", processors: MODELS.slice(0, 4).map(idOf) }),
      panelNode(),
    ]);
    const { page, key, button, isLit, screenshot, assertNoErrors } = await phone(`${server.url}/led/`);
    async function assertReadable(name) {
      for (const screen of ["tablet", "phone"]) {
        await page.setViewportSize(SCREENS[screen]);
        await screenshot(`desk-${name}-${screen}`);
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate(() => window.axe.run());
        const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
        assert.deepEqual([...found, ...(await page.evaluate(unreadableText))], [], `${name} ${screen}`);
      }
    }
    for (const id of [...MODELS, "all"]) {
      await page.goto(`${server.url}/led/#${idOf(id)}`);
      await page.getByRole("heading", { name: id === "all" ? "Venue" : `Stage ${id}`, level: 1 }).waitFor();
      await key("scenes", "Keynote").press("Enter");
      await isLit(key("scenes", "Keynote"));
      assert.deepEqual((await page.locator(".programme.key > span").allTextContents()).slice(0, 2).sort(), [
        "Camera",
        "Lectern",
      ]);
      await page.locator(".level .number").getByText("80%").waitFor();
      await assertReadable(id);
      await button("Dimmer").press("Enter");
      await page.locator(".level .number").getByText("76%").waitFor();
    }
    assert.deepEqual(
      await page.locator(".screen .tile-name").allTextContents(),
      MODELS.slice(0, 4).map((model) => `Stage ${model}`),
    );
    await button("Blackout").press("Enter");
    await isLit(button("Blackout"));
    await assertReadable("black");
    await page.goto(`${server.url}/led/#`);
    await assertReadable("overview");
    assertNoErrors();
  });

  it("takes an error away once its scene has arrived", async () => {
    const wall = await device("LVP615");
    const server = await withPanel([
      processor("a", { ...wall.config, restore: true, timeout: 1500, retries: 0 }),
      scenesNode("a", { Talk: { input: "DP" } }),
      panelNode(),
    ]);
    const { page, key, isLit } = await phone(`${server.url}/led/`);
    await page.locator(".badge.good").waitFor();
    wall.simulator.unplugged.add(1);
    await key("scenes", "Talk").tap();
    await page.locator(".notice").waitFor();
    wall.simulator.unplugged.clear();
    await isLit(key("scenes", "Talk"));
    await page.locator(".notice").waitFor({ state: "detached" });
  });
});
