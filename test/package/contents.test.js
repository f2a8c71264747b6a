const { execFileSync } = require("node:child_process");
const { existsSync, readdirSync, readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { MODELS } = require("../../dist/lib/devices/models");
const manifest = require("../../package.json");
const assert = require("../support/assert");
const { ROOT } = require("../support/node-red");
const { pack } = require("../support/pack");

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const run = (command, ...parameters) => execFileSync(command, parameters, { cwd: ROOT, encoding: "utf8" });

describe("the package", () => {
  it("has a command reference that is up to date (npm run docs)", () => {
    assert.equal(
      read("docs/commands.md"),
      run(process.execPath, require.resolve("tsx/cli"), "scripts/reference.ts", "--print"),
    );
  });

  it("has tables of assumptions that are up to date (npm run docs)", () => {
    assert.equal(run(process.execPath, require.resolve("tsx/cli"), "scripts/assumptions.ts", "--check"), "");
  });

  it("has no broken link in its docs", () => {
    const anchorsOf = (text) =>
      [...text.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    for (const page of [
      "README.md",
      ...readdirSync(join(ROOT, "docs"))
        .filter((file) => file.endsWith(".md"))
        .map((file) => `docs/${file}`),
    ]) {
      for (const [link, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
        const target = path ? join(dirname(page), path) : page;
        assert(
          existsSync(join(ROOT, target)) && (!anchor || anchorsOf(read(target)).includes(anchor)),
          `${page}: ${link}`,
        );
      }
    }
  });

  it("spells out each node's type and defaults, for the flow library's tools", () => {
    for (const type of Object.keys(manifest["node-red"].nodes))
      assert.match(
        read(`dist/nodes/${type}.html`),
        new RegExp(`RED.nodes.registerType\\("${type}", {.*defaults: {name: {value: ""`),
      );
  });

  it("has a simulator that explains itself", () => {
    assert.match(
      run(process.execPath, require.resolve("tsx/cli"), "scripts/simulator.ts", "--help"),
      /^Usage: .*LBM808/s,
    );
  });

  it("packs only what runs, with the examples and docs", () => {
    const files = pack(ROOT).files;
    const belongs =
      /^(package\.json|README\.md|LICENSE|docs\/.*\.(md|png)|examples\/.*\.json|dist\/(lib|nodes)\/(?!editor).*\.(js|html|json|svg|png))$/;
    assert.deepEqual(
      files.filter((file) => !belongs.test(file)),
      [],
    );
    for (const file of Object.values(manifest["node-red"].nodes))
      assert(files.includes(file) && files.includes(file.replace(/js$/, "html")), file);
    assert.deepEqual(Object.keys(manifest.dependencies), ["serialport", "suncalc"]);
  });
});

describe("the locales", () => {
  /** Each key, with the placeholders in its text. */
  const keysIn = (labels) =>
    Object.entries(labels).flatMap(([key, text]) =>
      typeof text === "string"
        ? `${key}${text.match(/__\w+__/g)?.sort() ?? ""}`
        : keysIn(text).map((inner) => `${key}.${inner}`),
    );
  const keysOf = (language) => keysIn(JSON.parse(read("nodes/locales", language, "messages.json")));

  it("have the same keys in English and Chinese", () => assert.deepEqual(keysOf("zh-CN"), keysOf("en-US")));

  it("label every command", () => {
    const names = MODELS.flatMap(({ commands }) => commands.map(({ name }) => `command.${name}`));
    assert.deepEqual(
      names.filter((key) => !keysOf("en-US").includes(key)),
      [],
    );
  });

  it("have help of the same shape for every node", () => {
    for (const type of Object.keys(manifest["node-red"].nodes)) {
      const shapeOf = (language) =>
        read("dist/nodes/locales", language, `${type}.html`).match(/data-help-name="[^"]+"|<(h3|dt|code)\b/g);
      assert.equal(shapeOf("en-US")[0], `data-help-name="${type}"`);
      assert.deepEqual(shapeOf("zh-CN").sort(), shapeOf("en-US").sort(), type);
    }
  });
});
