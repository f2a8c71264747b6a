// Compiles into dist/. Node-RED looks for forms, icons and locales beside the compiled nodes.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { buildSync } from "esbuild";
import manifest from "../package.json";

const read = (path: string): string => readFileSync(path, "utf8");

/** With tsc rather than esbuild, whose CommonJS output puts two getters into every call between modules. */
function compileRuntime(): void {
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "-p", "tsconfig.build.json"], {
    stdio: "inherit",
  });
}

function editorScript(name: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [`nodes/editor/${name}.ts`],
    define: { LOCALE_NAMESPACE: JSON.stringify(`${manifest.name}/${name}`) },
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
  });
  return outputFiles[0]?.text ?? "";
}

/** A page with each `<!-- include file -->` replaced by that file from `folder`. */
const withIncludes = (path: string, folder: string): string =>
  read(path).replace(/<!-- include (\S+) -->/g, (_match, file: string) => {
    const text = read(`${folder}/${file}`);
    return file.endsWith(".css") ? `<style>\n${text}</style>` : text;
  });

function buildEditor(name: string): void {
  const html = withIncludes(`nodes/${name}.html`, "nodes/editor");
  writeFileSync(
    `dist/nodes/${name}.html`,
    `${html}\n<script type="text/javascript">\n${editorScript(name)}</script>\n`,
  );
}

/** Node-RED wants a catalogue for each node; the nodes share most of their labels, so each gets a copy of the one. */
function copyLocales(names: readonly string[]): void {
  for (const language of readdirSync("nodes/locales")) {
    const [from, to] = [`nodes/locales/${language}`, `dist/nodes/locales/${language}`];
    mkdirSync(to, { recursive: true });
    for (const file of readdirSync(from))
      if (file.endsWith(".html")) writeFileSync(`${to}/${file}`, withIncludes(`${from}/${file}`, from));
    for (const name of names)
      writeFileSync(`${to}/${name}.json`, JSON.stringify(JSON.parse(read(`${from}/messages.json`))));
  }
}

const { nodes, plugins } = manifest["node-red"];
const names = Object.values({ ...nodes, ...plugins }).map((file) => basename(file, ".js"));
rmSync("dist", { recursive: true, force: true });
compileRuntime();
names.forEach(buildEditor);
copyLocales(names);
cpSync("icons", "dist/nodes/icons", { recursive: true });
