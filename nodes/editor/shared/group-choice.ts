// The `group` that a node may have in place of its processor.
import { isBlank } from "../../../lib/values/text";
import { fillSelect, type Option } from "./form";
import { field } from "./node-definition";
import { t, textOf } from "./text";

const select = (): JQuery => $("#led-group");

/** While its form is open, that has the newer value. */
export const groupOf = (node: EditorNode): unknown => (select().data("node") === node.id ? select().val() : node.group);

export function checkGroup(id: unknown): void {
  if (!isBlank(id) && RED.nodes.node(textOf(id))?.type !== "led-group") throw new Error(t("error.lostGroup"));
}

/** Gives what is to be done on saving. */
export function editGroup(node: EditorNode, onChange: () => void): () => void {
  const options: Option[] = [["", t("option.noGroup")]];
  RED.nodes.eachNode(
    ({ type, id, name }) => void (type === "led-group" && options.push([id, name || `led group ${id}`])),
  );
  fillSelect(select(), options, node.group).data("node", node.id).on("change", onChange);
  $("#led-group-row").toggle(options.length > 1 || !isBlank(node.group));
  return () => {
    const chosen = textOf(select().val());
    if (chosen !== textOf(node.group)) node.group = chosen;
    // A processor that it no longer uses must not count it as a user.
    if (chosen !== "") field("processor").val("_ADD_");
  };
}
