import type { Model } from "../../lib/devices/device";
import { OVERLAY_RULES, type Scene, sceneProblems, scenesIn } from "../../lib/scenes/scene";
import { hasEnvReference } from "../../lib/values/environment";
import { choice } from "../../lib/values/param";
import { SceneEditor } from "./scenes/scene-editor";
import { checkableModel, chosenModel, registerActionNode } from "./shared/action-node";
import { fillSelect, optional, optionsOf, validator } from "./shared/form";
import { field } from "./shared/node-definition";
import { element, t, textOf } from "./shared/text";

function check(model: Model | undefined, scenes: readonly Scene[]): void {
  const known = scenes.filter((scene) => !hasEnvReference(scene.set));
  const [problem] = model ? sceneProblems(model, known) : [];
  if (problem) throw new Error(problem);
}

const listedScenes = ({ scenes }: EditorNode): Scene[] =>
  Array.isArray(scenes) ? scenesIn(structuredClone(scenes)) : [];

/** The scenes of the other nodes for the chosen unit, which this one can recall too. */
function otherScenes(own: EditorNode): Scene[] {
  const processor = textOf(field("processor").val());
  const addressOf = (address: unknown): string =>
    textOf(address).trim() || textOf(RED.nodes.node(processor)?.address).trim() || "1";
  const found: Scene[] = [];
  RED.nodes.eachNode((node) => {
    const isSameUnit = node.processor === processor && addressOf(node.address) === addressOf(field("address").val());
    if (node.type === "led-scene" && node.id !== own.id && isSameUnit) found.push(...listedScenes(node));
  });
  return found;
}

registerActionNode({
  type: "led-scene",
  icon: "led-scene.svg",
  defaults: {
    scene: { value: "" },
    store: { value: "" },
    overlays: optional("overlays", choice(OVERLAY_RULES), "close"),
    scenes: {
      value: [],
      validate: validator((scenes, node) => check(checkableModel(node.processor), scenesIn(scenes))),
    },
  },
  describe: (node) => textOf(node.scene),
  prepare(node) {
    const offerNames = (): void => {
      const names = new Set([...editor.scenes, ...otherScenes(node)].map(({ name }) => name));
      $("#led-scene-names")
        .empty()
        .append([...names].map((name) => element("option").attr("value", name)));
    };
    const editor = new SceneEditor($("#led-scenes"), listedScenes(node), offerNames);
    field("processor")
      .add(field("address"))
      .on("change", () => {
        editor.redraw();
        offerNames();
        field("overlays")
          .closest(".form-row")
          .toggle(chosenModel()?.commands.some(({ overlay }) => overlay) ?? true);
      });

    // A node from before the property existed keeps its overlays, and stays as it is.
    const keep = node.overlays === "keep" || node.overlays === "close" ? "keep" : "";
    fillSelect(
      field("overlays"),
      [
        ["close", t("overlays.close")],
        [keep, t("overlays.keep")],
      ],
      node.overlays,
    );
    const { default: usual = "memory", stores = [] } = RED.settings.context ?? {};
    fillSelect(field("store"), [["", t("option.defaultStore", { name: usual })], ...optionsOf(stores)], node.store);
    field("store").on("change", () => $("#led-memory-tip").toggle((field("store").val() || usual) === "memory"));
    return () => {
      if (editor.isEdited) node.scenes = editor.scenes;
    };
  },
});
