import type { Node, NodeAPI } from "node-red";
import { invalid } from "../lib/errors";
import { performScene, sceneRequest } from "../lib/scenes/request";
import { parseScene, sceneProblems } from "../lib/scenes/scene";
import { checkFamily } from "../lib/scenes/scene-list";
import { scenesOf } from "../lib/scenes/unit-scenes";
import { isBlank, quote } from "../lib/values/text";
import { Binding } from "./runtime/binding";
import { startScenes, storageWarner } from "./runtime/scene-node";
import type { Config } from "./runtime/types";

export = (RED: NodeAPI): void => {
  RED.nodes.registerType("led-scene", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    Binding.start(RED, this, config, (binding) => {
      const { model, address } = binding.unit;
      const unitScenes = scenesOf(binding.unit);
      const list = startScenes(RED, this, config, {
        owner: `${String(config.processor)} ${address}`,
        onClose: (cleanUp) => binding.onClose(cleanUp),
        showError: (error) => binding.showError(error),
        onChange: () => unitScenes.changed(),
        problemsOf: (scenes) => sceneProblems(model, scenes),
        check(scene) {
          if (scene.units) throw invalid(`Scene ${quote(scene.name)} is a group's. Import it in a led-group node.`);
          checkFamily(model, scene);
          parseScene(model, scene);
        },
      });
      binding.onClose(unitScenes.add(list));

      const warnOfStorage = storageWarner(this, (note) => binding.showNote(note));
      return async (msg) => {
        const unit = binding.unitFor(msg);
        const request = isBlank(config.scene) ? sceneRequest(list, unit, msg.payload) : { recall: config.scene };
        const answered = await binding.answer(msg, unit, performScene(list, unit, binding.pendingWork, request));
        warnOfStorage(answered.payload as object);
        return answered;
      };
    });
  });
};
