const { mkdirSync, rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { digestOfSources, isBuildUpToDate, stampBuild } = require("../../scripts/build-stamp");
const assert = require("../support/assert");
const { tempFolder } = require("../support/tools");

describe("a build", () => {
  for (const [what, change] of Object.entries({
    edited: (root) => writeFileSync(join(root, "lib/a.ts"), "2"),
    added: (root) => writeFileSync(join(root, "nodes/b.html"), ""),
    deleted: (root) => rmSync(join(root, "lib/a.ts")),
  })) {
    it(`is up to date until a source is ${what}`, () => {
      const root = tempFolder();
      for (const folder of ["lib", "nodes", "icons", "scripts", "dist"]) mkdirSync(join(root, folder));
      writeFileSync(join(root, "lib/a.ts"), "1");
      assert.equal(isBuildUpToDate(root), false);
      stampBuild(digestOfSources(root), root);
      assert.equal(isBuildUpToDate(root), true);
      change(root);
      assert.equal(isBuildUpToDate(root), false);
    });
  }
});
