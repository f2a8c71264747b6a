import type { Node, NodeAPI } from "node-red";
import { invalid, type LedError } from "../lib/errors";
import { performScene, sceneRequest } from "../lib/scenes/request";
import { overlayRuleIn, sceneProblems, scenesIn } from "../lib/scenes/scene";
import { SceneList } from "../lib/scenes/scene-list";
import { scenesOf } from "../lib/scenes/unit-scenes";
import { isBlank } from "../lib/values/text";
import { Binding } from "./runtime/binding";
import { contextStore } from "./runtime/context-store";
import type { Config } from "./runtime/types";

export = (RED: NodeAPI): void => {
  /** By node id: where each list stands, so that a deploy does not send a show back to its first cue. */
  const positionsByNode = new Map<string, Map<number, string>>();

  RED.nodes.registerType("led-scene", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    Binding.start(RED, this, config, (binding) => {
      const scenes = scenesIn(config.scenes);
      const store = contextStore(RED, this, config.store);
      const positions = positionsByNode.get(this.id) ?? new Map<number, string>();
      positionsByNode.set(this.id, positions);
      const unitScenes = scenesOf(binding.unit);
      const list = new SceneList({
        defined: scenes,
        overlays: overlayRuleIn(config.overlays),
        store,
        positions,
        onChange: () => unitScenes.changed(),
      });
      binding.onClose(unitScenes.add(list));

      // One bad scene must not take the others off the air.
      const complain = (error: LedError | undefined): void => {
        if (!error) return;
        this.error(error.toString());
        binding.showError(error);
      };
      for (const problem of sceneProblems(binding.unit.model, scenes)) complain(invalid(problem));
      void list.loaded.then(complain);

      let hasWarned = false;
      const warnOfMemory = (): void => {
        binding.showNote("captures in memory only");
        if (!hasWarned)
          this.warn(
            "Captured scenes are in a memory-only context store and are lost at a restart. Choose a file-backed store.",
          );
        hasWarned = true;
      };

      return async (msg) => {
        const unit = binding.unitFor(msg);
        const request = isBlank(config.scene) ? sceneRequest(list, unit, msg.payload) : { recall: config.scene };
        const answered = await binding.answer(msg, unit, performScene(list, unit, binding.sender, request));
        if ("capture" in request && store.isMemoryOnly) warnOfMemory();
        return answered;
      };
    });
  });
};
