import { inputParamOf } from "../../../lib/commands/labels";
import type { Scene } from "../../../lib/scenes/scene";
import { sceneKey } from "../../../lib/scenes/scene-key";
import type { Values } from "../../../lib/values/value";
import { chosenModel } from "../shared/action-node";
import { call } from "../shared/api";
import { firstValue } from "../shared/controls";
import { draftOf } from "../shared/draft";
import { field } from "../shared/node-definition";
import { t, textOf } from "../shared/text";
import { SceneRow, type SceneRowHost } from "./scene-row";

/** The list of scenes in `led-scene`'s form. */
export class SceneEditor implements SceneRowHost {
  isEdited = false;

  private readonly rows = new Map<Partial<Scene>, SceneRow>();
  private knownGeometry: Values = {};

  constructor(
    private readonly list: JQuery,
    scenes: readonly Scene[],
    private readonly onNames: () => void,
  ) {
    let isLoading = true;
    list.editableList<Partial<Scene>>({
      addButton: t("label.addScene"),
      removable: true,
      sortable: true,
      scrollOnAdd: false,
      height: "auto",
      addItem: (place, _index, item) => {
        const isBlankScene = item.name === undefined;
        const model = chosenModel();
        item.name ??= "";
        item.set ??= { input: firstValue(model && inputParamOf(model)) };
        const scene = item as Scene;
        const row = new SceneRow(place, scene, this, isBlankScene);
        this.rows.set(item, row);
        if (isLoading) return;
        row.open(true);
        this.onChange();
      },
      removeItem: (item) => {
        this.rows.delete(item);
        this.onChange();
      },
      sortItems: () => this.onChange(),
    });
    for (const scene of scenes) list.editableList("addItem", scene);
    isLoading = false;
    this.checkNames();
  }

  /** In the order shown. */
  get scenes(): Scene[] {
    const items = this.list
      .editableList("items")
      .toArray()
      .map((item) => $(item).data("data") as Partial<Scene>);
    return items.flatMap((item) => this.rows.get(item)?.scene ?? []);
  }

  /** After the processor or the address has changed. */
  redraw(): void {
    const [id, address] = ["processor", "address"].map((name) => textOf(field(name).val()));
    this.knownGeometry = {};
    for (const row of this.rows.values()) row.redraw();
    // Only a deployed processor can tell, and without one a full HD wall is drawn.
    void call<Values>("GET", `processors/${encodeURIComponent(id ?? "")}/geometry?${$.param({ address })}`).then(
      (geometry) => {
        this.knownGeometry = geometry;
        for (const row of this.rows.values()) row.drawPictures();
      },
      () => undefined,
    );
  }

  geometry(): Values {
    return this.knownGeometry;
  }

  ask(route: string, body?: object): Promise<unknown> {
    const config = RED.nodes.node(textOf(field("processor").val()));
    if (!config) return Promise.reject(new Error(t("error.noProcessor")));
    const draft = draftOf(config.id, (name) => config[name]);
    return call("POST", route, {
      ...body,
      ...draft,
      address: field("address").val(),
      overlays: field("overlays").val(),
    });
  }

  duplicate({ scene }: SceneRow): void {
    const { scenes } = this;
    const stem = scene.name.replace(/ \d+$/, "");
    let number = 2;
    while (scenes.some(({ name }) => sceneKey(name) === sceneKey(`${stem} ${number}`))) number++;
    this.list.editableList(
      "insertItemAt",
      { name: `${stem} ${number}`, set: structuredClone(scene.set) },
      scenes.indexOf(scene) + 1,
    );
  }

  unfolded(row: SceneRow): void {
    for (const other of this.rows.values()) if (other !== row) other.close();
  }

  onChange(): void {
    this.isEdited = true;
    this.checkNames();
    this.onNames();
  }

  private checkNames(): void {
    const seen = new Set<string>();
    for (const scene of this.scenes) {
      const key = sceneKey(scene.name);
      this.rows.get(scene)?.setTaken(key !== "" && seen.has(key));
      seen.add(key);
    }
  }
}
