const { mkdirSync } = require("node:fs");
const { join } = require("node:path");
const { chromium } = require("playwright-core");
const assert = require("./assert");
const { afterFile, cleanUpAfter } = require("./clean-up");
const { findTool } = require("./tools");

const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

/** A browser trusts 127.0.0.1 more than a name on a LAN, and so hides faults there. */
const LAN_NAMES = "--host-resolver-rules=MAP *.test 127.0.0.1";

let launched;

/** One for each file, since starting it costs more than most tests. Each test has a context of its own. */
function sharedBrowser() {
  if (!launched) afterFile(async () => (await launched).close().finally(() => (launched = undefined)));
  return (launched ??= chromium.launch({
    executablePath: findTool("chromium"),
    args: [...OFFLINE, LAN_NAMES, "--disable-gpu"],
  }));
}

/** A page in Chromium. `errors` collects what its console complains of. */
async function browse(url, { lasts = "test", ...options } = {}) {
  const browser = await sharedBrowser();
  const context = await browser.newContext({
    viewport: { width: 1400, height: 900 },
    locale: "en-US",
    reducedMotion: "reduce",
    ...options,
  });
  cleanUpAfter[lasts](() => context.close());
  const page = await context.newPage();
  const errors = [];
  page.setDefaultTimeout(15000);
  page.on("pageerror", (error) => errors.push(error.stack));
  // Node-RED catches what a form's own code throws, and only logs it.
  page.on(
    "console",
    (message) =>
      (message.type() === "error" || /onedit|Validation error/.test(message.text())) && errors.push(message.text()),
  );
  await page.goto(url);
  /** Set SCREENSHOTS to a folder to keep pictures of what the tests see. */
  const screenshot = async (name) => {
    if (!process.env.SCREENSHOTS) return;
    mkdirSync(process.env.SCREENSHOTS, { recursive: true });
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  };
  return { page, screenshot, assertNoErrors: () => assert.deepEqual(errors, []) };
}

async function editor(server, options) {
  const browser = await browse(server.url, options);
  const { page } = browser;
  async function isLoaded() {
    await page.waitForSelector('.red-ui-palette-node[data-palette-type="led-command"]', { state: "attached" });
    await page.waitForSelector("#red-ui-loading-progress", { state: "hidden" });
  }
  await isLoaded();
  /** The editor slides a form in, and then moves the focus. */
  const formSettles = async (selector) => {
    await page.waitForSelector(selector);
    await page.waitForTimeout(450);
  };
  const close = async (button) => {
    await page.click(button);
    await page.waitForSelector(button, { state: "detached" });
    await page.waitForTimeout(100);
  };
  return {
    ...browser,
    formSettles,
    /** Deploys these nodes and shows them, as if the editor had been opened on them. */
    async load(nodes) {
      // Without its own connection, the editor is not told that the flows have changed under it.
      await page.goto("about:blank");
      await server.deploy("full", nodes);
      await page.goto(server.url);
      await isLoaded();
    },
    async edit(id) {
      await page.evaluate((nodeId) => {
        const node = RED.nodes.node(nodeId);
        if (node.type === "led-processor") RED.editor.editConfig("", node.type, node.id);
        else RED.editor.edit(node);
      }, id);
      await formSettles(".led-form");
    },
    done: () => close("#node-dialog-ok"),
    update: () => close("#node-config-dialog-ok"),
    exported: (id) =>
      page.evaluate((nodeId) => RED.nodes.convertNode(RED.nodes.node(nodeId), { credentials: false }), id),
    showSidebar: () => page.evaluate(() => RED.sidebar.show("led-processors")),
    async deploy() {
      const answered = page.waitForResponse(
        (response) => response.url().endsWith("/flows") && response.request().method() === "POST",
      );
      await page.click("#red-ui-header-button-deploy");
      await answered;
    },
  };
}

module.exports = { browse, editor };
