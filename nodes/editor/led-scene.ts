import type { Row } from "../../lib/commands/rows";
import type { Model } from "../../lib/devices/device";
import { messageOf } from "../../lib/errors";
import { fitsInScene, type Scene, sceneProblems, scenesIn } from "../../lib/scenes/scene";
import { hasEnvReference } from "../../lib/values/environment";
import { isRecord } from "../../lib/values/value";
import { chosenModel, field, modelOf, onModelChange, registerActionNode } from "./shared/action-node";
import { call } from "./shared/api";
import { CommandList } from "./shared/command-list";
import { draftOf } from "./shared/draft";
import { fillSelect, optionsOf, showProblem, validator, verdict } from "./shared/form";
import { button, element, t, textOf } from "./shared/text";

interface Entry {
  scene: Scene;
  list: CommandList;
}

const rowsOf = (set: unknown): Row[] =>
  Object.entries(isRecord(set) ? set : {}).map(([name, value]) => ({ name, source: "fixed", value }));

function check(model: Model | undefined, scenes: readonly Scene[]): void {
  const [problem] = model
    ? sceneProblems(
        model,
        scenes.filter((scene) => !hasEnvReference(scene.set)),
      )
    : [];
  if (problem) throw new Error(problem);
}

function captureFromUnit(): Promise<unknown> {
  const config = RED.nodes.node(textOf(field("processor").val()));
  if (!config) return Promise.reject(new Error(t("error.noProcessor")));
  return call("POST", "capture", { ...draftOf(config.id, (name) => config[name]), address: field("address").val() });
}

function drawScene(place: JQuery, scene: Scene, onChange: () => void): Entry {
  const name = element("input", "led-scene-name")
    .attr({ type: "text", placeholder: t("label.sceneName") })
    .val(scene.name);
  const failure = element("div", "led-problem").hide();
  const commands = element("div");
  const capture = button(t("label.capture"), () => {
    capture.prop("disabled", true);
    void captureFromUnit()
      .then((look) => {
        list.show(rowsOf(look));
        changed();
        showProblem(failure, true);
      })
      .catch((error: unknown) => showProblem(failure, messageOf(error)))
      .finally(() => capture.prop("disabled", false));
  });
  place
    .addClass("led-scene")
    .append(
      element("div", "led-scene-head").append(name, capture.removeClass("red-ui-button-small")),
      failure,
      commands,
    );

  const changed = (): void => {
    scene.set = Object.fromEntries(list.rows.map((row) => [row.name, row.value]));
    const twice = list.rows.find((row, index) => list.rows.findIndex((other) => other.name === row.name) < index);
    showProblem(failure, twice ? t("error.twice", { name: twice.name }) : true);
    onChange();
  };
  const list: CommandList = new CommandList(commands, { offers: fitsInScene, hasSources: false, onChange: changed });
  list.show(rowsOf(scene.set));
  name.on("input", () => {
    scene.name = textOf(name.val());
    onChange();
  });
  return { scene, list };
}

registerActionNode({
  type: "led-scene",
  icon: "led-scene.svg",
  defaults: {
    scene: { value: "" },
    store: { value: "" },
    scenes: { value: [], validate: validator((scenes, node) => check(modelOf(node.processor), scenesIn(scenes))) },
  },
  describe: (node) => textOf(node.scene),
  prepare(node) {
    let entries: Entry[] = [];
    let isEdited = false;
    const scenes = (): Scene[] => entries.map(({ scene }) => scene);
    const refresh = (): void => {
      showProblem(
        $("#led-problem"),
        verdict(() => check(chosenModel(), scenes())),
      );
      $("#led-scene-names")
        .empty()
        .append(scenes().map(({ name }) => element("option").attr("value", name)));
    };
    const edited = (): void => {
      isEdited = true;
      refresh();
    };

    const list = $("#led-scenes").editableList<Partial<Scene>>({
      addButton: t("label.addScene"),
      removable: true,
      scrollOnAdd: false,
      height: "auto",
      addItem(place, _index, item) {
        const isNew = item.name === undefined;
        entries.push(drawScene(place, Object.assign(item, { name: item.name ?? "", set: item.set ?? {} }), edited));
        if (isNew) edited();
      },
      removeItem(item) {
        entries = entries.filter(({ scene }) => scene !== item);
        edited();
      },
    });
    for (const scene of Array.isArray(node.scenes) ? scenesIn(structuredClone(node.scenes)) : [])
      list.editableList("addItem", scene);
    onModelChange(() => {
      for (const entry of entries) entry.list.show();
      refresh();
    });

    const { default: usual = "memory", stores = [] } = RED.settings.context ?? {};
    fillSelect(field("store"), [["", t("option.defaultStore", { name: usual })], ...optionsOf(stores)], node.store);
    field("store").on("change", () => $("#led-memory-tip").toggle((field("store").val() || usual) === "memory"));
    return () => {
      if (isEdited) node.scenes = scenes();
    };
  },
});
