import { inputParamOf } from "../../../lib/commands/labels";
import { pictureOf } from "../../../lib/commands/picture-of";
import type { Picture } from "../../../lib/devices/picture";
import type { Scene } from "../../../lib/scenes/scene";
import { sceneKey } from "../../../lib/scenes/scene-key";
import { fold } from "../../../lib/values/text";
import { type Values } from "../../../lib/values/value";
import type { Tried } from "../../admin/api";
import { choiceLabel, choicesOf } from "../../../lib/values/param";
import { drawTags, drawWall } from "../../wall/draw-wall";
import { firstValue } from "../shared/controls";
import { field } from "../shared/node-definition";
import { button, caption, element, t, textOf } from "../shared/text";
import { SceneRow, type SceneRowHost } from "./scene-row";
import { askUnit, type ChosenUnit, geometryOf, inCommonWords, type Subject } from "./subject";

/** The list of scenes in a form. */
export class SceneEditor implements SceneRowHost {
  isEdited = false;

  private readonly rows = new Map<Partial<Scene>, SceneRow>();
  private readonly shown = element("div", "led-tried").attr("role", "status");
  private readonly perInput = button(t("label.scenePerInput"), () => this.addForInputs());
  private knownGeometry: Values = {};

  constructor(
    private readonly list: JQuery,
    scenes: readonly Scene[],
    readonly subject: Subject,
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
        const model = subject.model();
        item.name ??= "";
        const param = model && inputParamOf(model);
        item.set ??= param?.choices.length === 0 ? { brightness: "50%" } : { input: firstValue(param) };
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
    list.closest(".form-row").append(this.perInput.css({ marginTop: 4, marginLeft: 6 }));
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
    const [first] = this.subject.units();
    const model = this.subject.model();
    this.perInput.toggle(model !== undefined && choicesOf(inputParamOf(model)).length > 0);
    this.knownGeometry = {};
    for (const row of this.rows.values()) row.redraw();
    if (!first) return;
    void geometryOf(first).then((geometry) => {
      this.knownGeometry = geometry;
      for (const row of this.rows.values()) row.drawPictures();
    });
  }

  geometry(): Values {
    return this.knownGeometry;
  }

  async tryScene(scene: Scene, place: JQuery): Promise<void> {
    const body = { ...scene, overlays: field("overlays").val() };
    this.shown.detach();
    const [tried] = await Promise.all(this.chosenUnits.map((unit) => askUnit<Tried>(unit, "try", body)));
    if (tried) this.show(place, tried.picture);
  }

  async capture(place: JQuery): Promise<unknown> {
    const model = this.subject.model();
    const first = this.chosenUnits[0] as ChosenUnit;
    const look = await askUnit<Values>(first, "capture");
    if (model) this.show(place, pictureOf(model, { ...this.knownGeometry, ...look }));
    return model ? inCommonWords(model, first, look) : look;
  }

  add(scene: Scene): void {
    this.list.editableList("addItem", scene);
  }

  /** For those with a label, or else for all that are offered. */
  private addForInputs(): void {
    const model = this.subject.model();
    if (!model) return;
    const param = inputParamOf(model);
    const all = choicesOf(param).map((input) => ({ name: choiceLabel(param, input), set: { input } }));
    const labelled = all.filter(({ name, set }) => name !== set.input);
    for (const scene of labelled.length > 0 ? labelled : all)
      if (!this.scenes.some(({ name }) => sceneKey(name) === sceneKey(scene.name))) this.add(scene);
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

  /** Without one, asking says so. */
  private get chosenUnits(): ChosenUnit[] {
    const units = this.subject.units();
    return units.length > 0 ? units : [{ processor: "", address: "" }];
  }

  /** The wall as the unit has it now, under the row that asked. */
  private show(place: JQuery, picture: Picture): void {
    const isSimulated = fold(textOf(RED.nodes.node(this.chosenUnits[0]?.processor ?? "")?.transport)) === "simulator";
    const title = element("div", "", t(isSimulated ? "captures.simulatedShows" : "captures.unitShows"));
    const side = element("div").append(title, drawTags(picture, caption));
    this.shown
      .empty()
      .append(element("div", "led-tried-wall").append(drawWall(picture, caption)), side)
      .appendTo(place);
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
