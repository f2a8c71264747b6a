// The rows that every form with scenes has: the list, the captures, the overlay rule and the store.
import { OVERLAY_RULES, type Scene, scenesIn } from "../../../lib/scenes/scene";
import { choice } from "../../../lib/values/param";
import { fillSelect, optional, optionsOf, validator } from "../shared/form";
import { field } from "../shared/node-definition";
import { t } from "../shared/text";
import { CaptureList } from "./capture-list";
import { SceneEditor } from "./scene-editor";
import type { Subject } from "./subject";

export const listedScenes = ({ scenes }: EditorNode): Scene[] =>
  Array.isArray(scenes) ? scenesIn(structuredClone(scenes)) : [];

export const sceneProperties = (
  check: (scenes: Scene[], node: EditorNode) => void,
): Record<string, EditorProperty> => ({
  store: { value: "" },
  overlays: optional("overlays", choice(OVERLAY_RULES), "close"),
  scenes: { value: [], validate: validator((scenes, node) => check(scenesIn(scenes), node)) },
});

export interface SceneForm {
  names(): string[];
  /** After the units have changed. */
  redraw(): void;
  save(): void;
}

export function editScenes(node: EditorNode, subject: Subject, onNames: () => void = () => undefined): SceneForm {
  const editor = new SceneEditor($("#led-scenes"), listedScenes(node), subject, () => {
    captures.draw();
    onNames();
  });
  const captures = new CaptureList($("#led-captures"), node, editor);

  // A node from before the property existed keeps its overlays, and stays as it is.
  const keep = node.overlays === "keep" || node.overlays === "close" ? "keep" : "";
  const rules = [
    ["close", t("overlays.close")],
    [keep, t("overlays.keep")],
  ] as const;
  fillSelect(field("overlays"), rules, node.overlays);
  const { default: usual = "memory", stores = [] } = RED.settings.context ?? {};
  fillSelect(field("store"), [["", t("option.defaultStore", { name: usual })], ...optionsOf(stores)], node.store);
  return {
    names: () => [...editor.scenes.map(({ name }) => name), ...captures.names],
    redraw() {
      editor.redraw();
      captures.draw();
      field("overlays")
        .closest(".form-row")
        .toggle(subject.model()?.commands.some(({ overlay }) => overlay) ?? true);
    },
    save() {
      if (editor.isEdited) node.scenes = editor.scenes;
    },
  };
}
