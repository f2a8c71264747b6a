import { parseScene, type Scene, sceneProblems } from "../../lib/scenes/scene";
import { hasEnvReference } from "../../lib/values/environment";
import { editScenes, listedScenes, sceneProperties } from "./scenes/scene-form";
import type { Subject } from "./scenes/subject";
import { checkableModel, chosenModel, isCheckable, registerActionNode } from "./shared/action-node";
import { sceneNodesOf } from "./shared/known-scenes";
import { field } from "./shared/node-definition";
import { element, textOf } from "./shared/text";

function check(scenes: readonly Scene[], node: EditorNode): void {
  const model = checkableModel(node.processor);
  const [problem] = model
    ? sceneProblems(
        model,
        scenes.filter((scene) => !hasEnvReference(scene.set)),
      )
    : [];
  if (problem) throw new Error(problem);
}

/** The scenes of the other nodes for the chosen unit, which this one can recall too. */
const otherScenes = (own: EditorNode): Scene[] =>
  sceneNodesOf(textOf(field("processor").val()), field("address").val())
    .filter(({ id }) => id !== own.id)
    .flatMap(listedScenes);

const CHOSEN_UNIT: Subject = {
  units: () => [{ processor: textOf(field("processor").val()), address: field("address").val() }],
  model: chosenModel,
  isCheckable,
  check(scene) {
    const model = checkableModel(field("processor").val());
    if (model) parseScene(model, scene);
  },
};

registerActionNode({
  type: "led-scene",
  icon: "led-scene.svg",
  defaults: { scene: { value: "" }, ...sceneProperties(check) },
  describe: (node) => textOf(node.scene),
  prepare(node) {
    const offerNames = (): void => {
      const names = new Set([...form.names(), ...otherScenes(node).map(({ name }) => name)]);
      $("#led-scene-names")
        .empty()
        .append([...names].map((name) => element("option").attr("value", name)));
    };
    const form = editScenes(node, CHOSEN_UNIT, offerNames);
    field("scene").on("focus", offerNames);
    field("processor")
      .add(field("address"))
      .on("change", () => {
        form.redraw();
        offerNames();
      });
    return () => form.save();
  },
});
