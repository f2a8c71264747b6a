const { readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Linter } = require("eslint");
const { parser } = require("typescript-eslint");
const { FAMILIES } = require("../../dist/lib/devices/models");
const assert = require("../support/assert");
const { ROOT } = require("../support/node-red");

const sourcesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => `${folder}/${file}`);

describe("shared code", () => {
  it("names no command that only one family has", () => {
    const all = FAMILIES.flatMap(({ commands }) => commands.map(({ name }) => name));
    const own = all.filter((name) => all.indexOf(name) === all.lastIndexOf(name)).join("|");
    const mention = new RegExp(`"(${own})"|\\b(values|state|look|wanted|given|set)\\.(${own})\\b`, "g");
    const shared = sourcesIn("lib").filter((file) => !/^lib.(devices|simulator|protocol)/.test(file));
    assert(shared.length > 40);
    const mentions = shared.flatMap((file) =>
      (readFileSync(join(ROOT, file), "utf8").match(mention) ?? []).map((name) => `${name} in ${file}`),
    );
    // An event's text and the clock alarm only share their names with two of the LVP615's commands.
    const namesakes = [
      '"text" in lib/history/csv.ts',
      '"text" in lib/history/event.ts',
      '"clock" in lib/values/alarms.ts',
    ];
    assert.deepEqual(
      mentions.filter((each) => !namesakes.includes(each)),
      [],
    );
  });
});

describe("the lint", () => {
  for (const [file, source, rules] of [
    ["lib/unit/health.ts", "./unit-state", ["imports/no-cycle"]],
    ["lib/link/queue.ts", "../simulator/faults", ["imports/layers"]],
    ["lib/mqtt/incoming.ts", "../jobs/poller", ["imports/layers"]],
    ["lib/mqtt/incoming.ts", "../processor/unit", []],
  ]) {
    it(`finds ${rules.join() || "nothing"} in a type import of ${source} by ${file}`, async () => {
      const { default: imports } = await import("../../scripts/import-rules.mjs");
      const config = {
        files: ["**/*.ts"],
        languageOptions: { parser },
        plugins: { imports },
        rules: { "imports/no-cycle": "error", "imports/layers": "error" },
      };
      const found = new Linter().verify(`import type { A } from "${source}";`, config, join(ROOT, file));
      assert.deepEqual(
        found.map(({ ruleId }) => ruleId),
        rules,
      );
    });
  }
});
