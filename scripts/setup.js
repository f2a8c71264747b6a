// Installs and builds. Plain JavaScript, because it runs before anything is installed.
const { execSync } = require("node:child_process");
const { statSync } = require("node:fs");

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isInstalled = changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json");

// Installing ends with a build, through the prepare script.
execSync(isInstalled ? "npm run --silent build" : "npm ci --include=dev", { stdio: "inherit" });
