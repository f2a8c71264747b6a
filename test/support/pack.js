const { execFileSync } = require("node:child_process");
const { cpSync, existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { tempFolder } = require("./tools");

/** Packs a built tree from a copy: npm runs `prepare` whatever it is told, and that would empty `dist` under other tests. */
function pack(source) {
  const folder = tempFolder();
  const manifest = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
  for (const name of [...manifest.files, "README.md", "LICENSE"].filter((each) => existsSync(join(source, each))))
    cpSync(join(source, name), join(folder, name), { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const [{ filename, files }] = JSON.parse(execFileSync("npm", ["pack", "--json"], { cwd: folder, stdio: "pipe" }));
  return { tarball: join(folder, filename), files: files.map(({ path }) => path) };
}

module.exports = { pack };
