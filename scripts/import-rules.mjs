// Two ESLint rules for the shape in docs/architecture.md. They count type imports too, which the usual plugins skip.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";

const ROOT = resolve(import.meta.dirname, "..");

/** Top first. A folder imports only from the rows below its own. */
const LAYERS = [
  ["nodes"],
  ["panel"],
  ["mqtt", "commissioning"],
  ["overrides", "schedule"],
  ["group"],
  ["scenes", "history"],
  ["processor"],
  ["jobs"],
  ["exchange"],
  ["unit"],
  ["commands"],
  ["simulator"],
  ["devices"],
  ["link"],
  ["storage"],
  ["values"],
  ["protocol", "errors.ts"],
];
const CORE = /^lib\/(jobs\/(?!work|pending-work)|exchange\/|unit\/|processor\/unit-controller)/;

const nameOf = (path) => relative(ROOT, path).replaceAll(sep, "/");
const folderOf = (path) => (nameOf(path).startsWith("lib/") ? nameOf(path).split("/")[1] : "nodes");
const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));

const resolved = (from, source) =>
  source.startsWith(".")
    ? [".ts", ".tsx"].map((ending) => resolve(dirname(from), source + ending)).find(existsSync)
    : undefined;

const imports = new Map();
function importsOf(path) {
  if (!imports.has(path)) {
    const sources = [...readFileSync(path, "utf8").matchAll(/(?:from |import\(?\s*)"(\.[^"]*)"/g)];
    imports.set(
      path,
      sources.flatMap(([, source]) => resolved(path, source) ?? []),
    );
  }
  return imports.get(path);
}

function chainTo(goal, path, seen = new Set()) {
  if (path === goal) return [path];
  if (seen.has(path)) return undefined;
  seen.add(path);
  for (const next of importsOf(path)) {
    const chain = chainTo(goal, next, seen);
    if (chain) return [path, ...chain];
  }
  return undefined;
}

/** `check` gives what is wrong with one file importing another. */
const rule = (check) => ({
  create: (context) => ({
    "ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration[source]"(node) {
      const target = resolved(context.filename, node.source.value);
      const message = target && check(context.filename, target);
      if (message) context.report({ node, message });
    },
  }),
});

export default {
  rules: {
    "no-cycle": rule((file, target) => {
      const chain = chainTo(file, target);
      return chain && `These import each other in a circle: ${chain.map(nameOf).join(" → ")}.`;
    }),
    layers: rule((file, target) => {
      const [from, to] = [file, target].map(folderOf);
      if (rowOf(from) < 0) return `Give lib/${from} a layer in scripts/import-rules.mjs.`;
      if (from !== to && rowOf(to) <= rowOf(from)) return `${from} may not import from ${to}, which is not below it.`;
      const isAboveCore = rowOf(from) < rowOf("processor");
      return isAboveCore && CORE.test(nameOf(target)) && "Reach a unit through processor/unit and processor/processor.";
    }),
  },
};
