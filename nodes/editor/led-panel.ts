import { parseControls } from "../../lib/panel/allowed";
import { DEFAULT_PATH, parseFrameOrigins, parsePath } from "../../lib/panel/settings";
import { editControls, VOLUNTEER_CONTROLS } from "./panel/control-boxes";
import { showAddresses } from "./panel/hand-over";
import { followPassword } from "./panel/password";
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
    needsPassword: { value: false },
    readOnly: { value: false },
    controls: { value: VOLUNTEER_CONTROLS, validate: validator(parseControls) },
    allowGet: { value: false },
    frameOrigins: { value: "", validate: validator(parseFrameOrigins) },
  },
  credentials: { password: { type: "password" } },
  describe: (node) => `led panel /${pathOf(node.path)}`,
  onLoad: () => countAsUser("led-panel"),
  prepare(node) {
    const show = showAddresses();
    field("path")
      .attr("placeholder", DEFAULT_PATH)
      .on("input change", () => show(pathOf(field("path").val())));
    const saves = [
      editMembers(node).save,
      switchBox(node, "readOnly"),
      switchBox(node, "allowGet"),
      editControls(node),
      followPassword(node),
    ];
    const origins = $("#led-frameOrigins").val([node.frameOrigins].flat().map(textOf).join(", "));
    let isEdited = false;
    origins.on("input", () => void (isEdited = true));
    return () => {
      for (const save of saves) save();
      if (isEdited) node.frameOrigins = origins.val();
    };
  },
});
