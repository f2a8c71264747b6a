import { DURATION, PRIORITIES } from "../../lib/values/override-settings";
import { sceneName } from "../../lib/scenes/scene";
import { choice } from "../../lib/values/param";
import { registerActionNode } from "./shared/action-node";
import { fillSelect, optional, optionsOf, validator } from "./shared/form";
import { followKnownScenes } from "./shared/known-scenes";
import { field } from "./shared/node-definition";
import { t, textOf } from "./shared/text";

registerActionNode({
  type: "led-override",
  icon: "led-override.svg",
  takesGroup: true,
  defaults: {
    scene: { value: "", validate: validator(sceneName) },
    priority: optional("priority", choice(PRIORITIES), "notice"),
    duration: optional("duration", DURATION),
    returnTo: { value: "" },
  },
  describe: (node) => textOf(node.scene),
  prepare(node) {
    const offer = (names: readonly string[], valueOf: (name: string) => unknown): void => {
      fillSelect(field("scene"), [["", t("option.choose")], ...optionsOf(names)], valueOf("scene"));
      fillSelect(field("returnTo"), [["", t("option.asBefore")], ...optionsOf(names)], valueOf("returnTo"));
    };
    offer([], (name) => node[name]);
    followKnownScenes((names) => offer(names, (name) => field(name).val()));
    fillSelect(
      field("priority"),
      PRIORITIES.map((priority) => [priority, t(`priority.${priority}`)]),
      node.priority || "notice",
    );
  },
});
