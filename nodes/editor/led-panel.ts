import { DEFAULT_PATH, parsePath } from "../../lib/panel/settings";
import { switchBox, validator } from "./shared/form";
import { countAsUser, editMembers, memberProperties } from "./shared/member-list";
import { defineFlowNode, field } from "./shared/node-definition";
import { textOf } from "./shared/text";

const pathOf = (path: unknown): string =>
  textOf(path)
    .trim()
    .replace(/^\/+|\/+$/g, "") || DEFAULT_PATH;

defineFlowNode({
  type: "led-panel",
  icon: "led-panel.svg",
  inputs: 0,
  defaults: {
    path: { value: DEFAULT_PATH, validate: validator(parsePath) },
    ...memberProperties(false),
    readOnly: { value: false },
  },
  credentials: { password: { type: "password" } },
  describe: (node) => `led panel /${pathOf(node.path)}`,
  onLoad: () => countAsUser("led-panel"),
  prepare(node) {
    field("path")
      .attr("placeholder", DEFAULT_PATH)
      .on("input change", () => {
        const url = `${location.origin}${(RED.settings.httpNodeRoot ?? "/").replace(/\/?$/, "/")}${encodeURI(pathOf(field("path").val()))}/`;
        $("#led-panel-link").attr("href", url).text(url);
      });
    const saves = [editMembers(node).save, switchBox(node, "readOnly")];
    return () => saves.forEach((save) => save());
  },
});
