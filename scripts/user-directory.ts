import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import manifest from "../package.json";

const ROOT = resolve(__dirname, "..");

/** Makes a Node-RED user directory that loads this checkout, and the named development packages, through links. */
export function linkPackages(userDir: string, others: readonly string[]): void {
  const targets = {
    [manifest.name]: ROOT,
    ...Object.fromEntries(others.map((name) => [name, join(ROOT, "node_modules", name)])),
  };
  rmSync(join(userDir, "node_modules"), { recursive: true, force: true });
  for (const [name, target] of Object.entries(targets)) {
    const link = join(userDir, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(target, link, "junction");
  }
  const dependencies = Object.fromEntries(Object.keys(targets).map((name) => [name, "*"]));
  writeFileSync(join(userDir, "package.json"), JSON.stringify({ private: true, dependencies }));
}
