// Tells whether dist/ was built from the sources as they are now. By content, since git does not keep a file's time.
const { createHash } = require("node:crypto");
const { existsSync, readdirSync, readFileSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

const STAMP = join("dist", ".sources");
const FOLDERS = ["lib", "nodes", "icons", "scripts"];
const FILES = ["package.json", "package-lock.json", "tsconfig.json", "tsconfig.build.json"];

function digestOfSources(root = ".") {
  const inFolders = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash("sha256");
  for (const path of [...FILES, ...inFolders].sort())
    if (statSync(join(root, path), { throwIfNoEntry: false })?.isFile())
      hash.update(`${path}\0`).update(readFileSync(join(root, path)));
  return hash.digest("hex");
}

const stampBuild = (digest, root = ".") => writeFileSync(join(root, STAMP), digest);

const isBuildUpToDate = (root = ".") =>
  existsSync(join(root, STAMP)) && readFileSync(join(root, STAMP), "utf8") === digestOfSources(root);

module.exports = { digestOfSources, isBuildUpToDate, stampBuild };
