// Installs and builds. Plain JavaScript, because it runs before anything is installed.
const { spawn } = require("node:child_process");
const { statSync } = require("node:fs");

const PROGRESS_MS = 3000;

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isInstalled = changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json");
// Installing ends with a build, through the prepare script.
const [doing, command] = isInstalled
  ? ["Building", "npm run --silent build"]
  : ["Installing and building", "npm ci --include=dev"];

console.error(isInstalled ? `${doing}…` : `${doing}. The first time, this takes about a minute.`);
const timer = setInterval(() => console.error(`${doing}… ${Math.round(process.uptime())} s`), PROGRESS_MS);
spawn(command, { shell: true, stdio: "inherit" }).on("exit", (code) => {
  clearInterval(timer);
  process.exitCode = code ?? 1;
});
