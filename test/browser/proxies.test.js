const { execFileSync } = require("node:child_process");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { checkForOldBrowsers } = require("tsx/cjs/api").require("../../scripts/old-browsers.ts", __filename);
const assert = require("../support/assert");
const { editor } = require("../support/editor");
const { nginx } = require("../support/nginx");
const { panelNode, processor, withPanel } = require("../support/panel");
const { phone } = require("../support/phone");
const { describeWith } = require("../support/tools");

const guarded = (more, options) =>
  withPanel([processor("wall"), panelNode(more)], { credentials: { panel: { password: "secret" } }, ...options });
const proxy = (locations) => nginx((listen) => `server { listen ${listen}; ${locations} }`);

async function signInAndPress(page) {
  await page.getByLabel("Password").fill("secret");
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.getByRole("button", { name: "Freeze" }).press("Enter");
  await page.getByRole("button", { name: "Freeze", pressed: true }).waitFor();
}
const thaw = (server) => server.post("units/wall/freeze/off", undefined, { "x-panel-password": "secret" });

describeWith(["chromium", "nginx", "openssl"], "the panel on a venue's network", function () {
  this.timeout(120000);

  it("works behind a proxy that changes Host, and still refuses other sites, even with CORS open", async () => {
    const server = await guarded({}, { settings: { httpNodeCors: { origin: "*" } } });
    for (const header of ["", "proxy_set_header Host $host;"]) {
      const { port } = await proxy(`location / { proxy_pass ${server.url}; ${header} }`);
      const { page } = await phone(`http://wall.test:${port}/led`);
      await signInAndPress(page);
      await thaw(server);

      // Another port of the same host gets the cookie sent along.
      const other = await proxy('location / { default_type text/html; return 200 "other"; }');
      await page.goto(`http://wall.test:${other.port}/`);
      const refusal = page.waitForResponse("**/freeze/on");
      await page.evaluate(
        (url) => fetch(url, { method: "POST", mode: "no-cors", credentials: "include" }).catch(() => {}),
        `http://wall.test:${port}/led/api/units/wall/freeze/on`,
      );
      assert.equal((await refusal).status(), 403);
    }
  });

  it("works with the recipe in the docs, and signing out locks the other tabs", async () => {
    const server = await guarded();
    const [, recipe] = /```nginx\n([^`]*)```/.exec(readFileSync(join(__dirname, "../../docs/access.md"), "utf8"));
    const { port } = await nginx((listen, folder) => {
      const files = ["-keyout", `${folder}/wall.key`, "-out", `${folder}/wall.crt`];
      execFileSync("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=wall.test", ...files], {
        stdio: "ignore",
      });
      return recipe
        .replace("443", listen)
        .replaceAll("/etc/nginx", folder)
        .replace("http://127.0.0.1:1880", server.url);
    });
    const { page, button } = await phone(`https://wall.test:${port}/led`, { ignoreHTTPSErrors: true });
    await signInAndPress(page);
    const other = await page.context().newPage();
    await other.goto(page.url());
    await other.getByText("Online").waitFor();
    await button("More").tap();
    await button("Sign out").tap();
    await other.getByLabel("Password").waitFor();
  });

  it("leads to a login proxy's own page when its session has ended", async () => {
    const server = await withPanel([processor("wall"), panelNode()]);
    const login = await proxy('location / { default_type text/html; return 200 "Company login"; }');
    const { port, folder } = await nginx(
      (listen, own) =>
        `server { listen ${listen}; location / { if (-f ${own}/ended) { return 302 http://login.test:${login.port}/; } proxy_pass ${server.url}; } }`,
    );
    const { page, button } = await phone(`http://wall.test:${port}/led/`);
    await page.getByText("Online").waitFor();
    writeFileSync(join(folder, "ended"), "");
    await button("Freeze").tap();
    await page.getByText("Company login").waitFor();
    assert.equal((await server.get("units/wall")).body.state.freeze, false);
  });

  it("is linked from an editor under a prefix, and may be framed by the listed origins alone", async () => {
    const frame = await proxy(
      "location / { default_type text/html; return 200 '<iframe src=\"$arg_of\" width=390 height=664></iframe>'; }",
    );
    const server = await guarded({ frameOrigins: `http://home.test:${frame.port}` });
    const { port } = await proxy(`location /ingress/abc/ { proxy_pass ${server.url}/; }`);
    const { page, edit } = await editor({ url: `http://wall.test:${port}/ingress/abc/` });
    await edit("panel");
    const url = await page.getAttribute("#led-panel-link", "href");
    assert.equal(url, `http://wall.test:${port}/ingress/abc/led/`);

    await page.goto(`http://home.test:${frame.port}/?of=${url}`);
    await signInAndPress(page.frameLocator("iframe"));
    const blocked = page.waitForEvent("console", (message) => message.text().includes("frame-ancestors"));
    await page.goto(`http://other.test:${frame.port}/?of=${url}`);
    await blocked;
  });

  it("tells a browser that is too old so, and its build refuses what such browsers lack", async () => {
    const server = await withPanel([processor("wall"), panelNode()]);
    const { page } = await phone(`${server.url}/led/`);
    await page.addInitScript(() => delete globalThis.PointerEvent);
    await page.reload();
    assert.match(await page.innerText("body"), /needs JavaScript, and Chromium 80, Safari 13 or newer/);
    assert.throws(() => checkForOldBrowsers("Object.hasOwn(a,b)", ""), /hasOwn/);
    assert.throws(() => checkForOldBrowsers("", "a{display:flex;gap:2px}"), /gap/);
  });
});
