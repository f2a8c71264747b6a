// Compiles into dist/. Node-RED looks for forms, icons and locales beside the compiled nodes.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { runInNewContext } from "node:vm";
import { type BuildOptions, buildSync } from "esbuild";
import { lateDefaultsScript } from "../nodes/private-parts";
import manifest from "../package.json";
import { digestOfSources, stampBuild } from "./build-stamp";
import { checkForOldBrowsers, OLD_BROWSERS } from "./old-browsers";

const read = (path: string): string => readFileSync(path, "utf8");

/** With tsc rather than esbuild, whose CommonJS output puts two getters into every call between modules. */
function compileRuntime(): void {
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "-p", "tsconfig.build.json"], {
    stdio: "inherit",
  });
}

function bundle(entry: string, options: BuildOptions): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: "es2022",
    ...options,
    write: false,
  });
  return outputFiles?.[0]?.text ?? "";
}

const editorScript = (name: string): string =>
  bundle(`nodes/editor/${name}.ts`, { define: { LOCALE_NAMESPACE: JSON.stringify(`${manifest.name}/${name}`) } });

/** An object as source text: its data as literals, and its functions by reference from `path`. */
function literalOf(value: unknown, path: string): string {
  if (typeof value === "function") return path;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return JSON.stringify(value) ?? "undefined";
  return `{${Object.entries(value)
    .map(([key, inner]) => `${key}: ${literalOf(inner, `${path}.${key}`)}`)
    .join(", ")}}`;
}

/** The flow library reads a node's type and defaults from the source text, so they are written out as literals. */
function nodeScript(name: string): string {
  const script = editorScript(name);
  let definition: Record<string, unknown> = {};
  runInNewContext(script, { defineNode: (given: typeof definition) => (definition = given) });
  const { lateDefaults, ...rest } = definition;
  const registration =
    `RED.nodes.registerType("${name}", ${literalOf(rest, "definition")});` +
    (lateDefaults ? `\n${lateDefaultsScript(name)}` : "");
  return `(() => {\nlet definition;\nconst defineNode = (given) => (definition = given);\n${script}${registration}\n})();\n`;
}

/** One file, with its style and script inside. */
function buildPanelPage(): void {
  const parts: Record<string, string> = {
    style: bundle("nodes/page/page.css", OLD_BROWSERS),
    script: bundle("nodes/page/main.tsx", OLD_BROWSERS),
  };
  checkForOldBrowsers(parts.script ?? "", parts.style ?? "");
  const html = read("nodes/page/index.html").replace(
    /<(style|script)><\/\1>/g,
    (_match, tag: string) => `<${tag}>${parts[tag]}</${tag}>`,
  );
  mkdirSync("dist/nodes/page", { recursive: true });
  writeFileSync("dist/nodes/page/index.html", html);
  cpSync("nodes/page/icons", "dist/nodes/page", { recursive: true });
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
    `${html}\n<script type="text/javascript">\n${name in nodes ? nodeScript(name) : editorScript(name)}</script>\n`,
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
const sources = digestOfSources();
rmSync("dist", { recursive: true, force: true });
compileRuntime();
names.forEach(buildEditor);
buildPanelPage();
copyLocales(names);
cpSync("icons", "dist/nodes/icons", { recursive: true });
stampBuild(sources);
