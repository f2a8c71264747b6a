// Installs and builds, unless that is up to date. Plain JavaScript, because it runs before anything is installed.
const { spawn } = require("node:child_process");
const { statSync } = require("node:fs");
const { isBuildUpToDate } = require("./build-stamp");

const PROGRESS_MS = 3000;

function run(doing, command) {
  const timer = setInterval(() => console.error(`${doing}… ${Math.round(process.uptime())} s`), PROGRESS_MS);
  spawn(command, { shell: true, stdio: "inherit" }).on("exit", (code) => {
    clearInterval(timer);
    process.exitCode = code ?? 1;
  });
}

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  console.error("Installing and building. The first time, this takes about a minute.");
  // Installing ends with a build, through the prepare script.
  run("Installing and building", "npm ci --include=dev");
} else if (!isBuildUpToDate()) {
  console.error("Building…");
  run("Building", "npm run --silent build");
}
