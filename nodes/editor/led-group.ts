import type { Model } from "../../lib/devices/device";
import { commonModel } from "../../lib/group/common-model";
import { parseScene, type Scene, sceneProblems } from "../../lib/scenes/scene";
import { hasEnvReference } from "../../lib/values/environment";
import { editScenes, type SceneForm, sceneProperties } from "./scenes/scene-form";
import type { ChosenUnit, Subject } from "./scenes/subject";
import { checkableModel } from "./shared/action-node";
import { hasUnknownLabels, modelOf, switchBox } from "./shared/form";
import { countAsUser, editMembers, listOf, memberProperties } from "./shared/member-list";
import { defineFlowNode } from "./shared/node-definition";

const checkableModels = (ids: readonly string[]): Model[] =>
  [...new Set(ids)].flatMap((id) => checkableModel(id) ?? []);

function check(scenes: readonly Scene[], node: EditorNode): void {
  const known = scenes.filter((scene) => !hasEnvReference(scene.set));
  const [problem] = checkableModels(listOf(node.processors)).flatMap((model) => sceneProblems(model, known));
  if (problem) throw new Error(problem);
}

function subjectOf(units: () => ChosenUnit[]): Subject {
  const ids = (): string[] => [...new Set(units().map(({ processor }) => processor))];
  return {
    units,
    model() {
      const models = ids().flatMap((id) => modelOf(id) ?? []);
      return models.length > 0 ? commonModel(models) : undefined;
    },
    isCheckable: () => !ids().some(hasUnknownLabels),
    check(scene) {
      for (const model of checkableModels(ids())) parseScene(model, scene);
    },
  };
}

defineFlowNode({
  type: "led-group",
  icon: "led-group.svg",
  defaults: { ...memberProperties(true), broadcast: { value: false }, ...sceneProperties(check) },
  onLoad: () => countAsUser("led-group"),
  prepare(node) {
    const form: { scenes?: SceneForm } = {};
    const members = editMembers(node, () => form.scenes?.redraw());
    form.scenes = editScenes(node, subjectOf(members.units));
    form.scenes.redraw();
    const saveBroadcast = switchBox(node, "broadcast");
    return () => {
      members.save();
      saveBroadcast();
      form.scenes?.save();
    };
  },
});
