// Writes the table of assumptions in each family's page from its checks. With --check it fails where one is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { checksOfFamily } from "../lib/devices/checks/of-model";
import { FAMILIES } from "../lib/devices/models";
import { table } from "./markdown";

const START = "<!-- Made from the family's unit-checks.ts by `npm run docs`. -->";
const END = "<!-- End of what is made. -->";

for (const model of FAMILIES) {
  const path = `docs/${model.family.toLowerCase()}.md`;
  const page = readFileSync(path, "utf8");
  const [from, to] = [page.indexOf(START), page.indexOf(END)];
  if (from < 0 || to < from) throw new Error(`${path} needs the lines ${START} and ${END}`);
  const rows = checksOfFamily(model).map((check) => [
    check.assumes,
    check.otherwise,
    check.run ? check.how : `By hand: ${check.how}`,
  ]);
  const made = `<!-- prettier-ignore -->\n${table(["We assume", "If that is wrong", "The check"], rows)}`;
  const fresh = `${page.slice(0, from)}${START}\n\n${made}\n\n${page.slice(to)}`;
  if (!process.argv.includes("--check")) writeFileSync(path, fresh);
  else if (fresh !== page) throw new Error(`${path} is out of date. Run npm run docs.`);
}
