import { drawable, pictureOf } from "../../../lib/commands/picture-of";
import { messageOf } from "../../../lib/errors";
import type { Scene } from "../../../lib/scenes/scene";
import { sceneKey } from "../../../lib/scenes/scene-key";
import { type CapturedScene, FORMAT_VERSION } from "../../../lib/scenes/stored";
import { same, type Value } from "../../../lib/values/value";
import type { CapturesView } from "../../admin/api";
import { drawWall } from "../../wall/draw-wall";
import { call } from "../shared/api";
import { saveFile } from "../shared/save-file";
import { button, caption, element, iconButton, t, textOf } from "../shared/text";
import type { SceneEditor } from "./scene-editor";
import { firstModelOf } from "./subject";

/** Node-RED's own limit for a request is 5 MB, and base64 adds a third. */
const LARGEST_FILE = 3_000_000;

const base64Of = (file: File): Promise<string> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(textOf(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(t("captures.unreadable")));
    reader.readAsDataURL(file);
  });

/** The one look that a capture has for all its units, if it has. */
function lookOf({ set, units }: CapturedScene): unknown {
  const [first, ...others] = units ?? [{ set }];
  return others.every((other) => same(other.set as Value, first?.set as Value)) ? first?.set : undefined;
}

/** The scenes that were captured at run time. They are no part of the flow, so a change here counts at once. */
export class CaptureList {
  private readonly rows = element("div", "led-captures");
  private readonly notice = element("div", "led-result").attr("role", "status").hide();
  private readonly file = element("input").attr({ type: "file", accept: ".json,application/json" }).hide();
  private readonly exporter = button(t("captures.export"), () => this.export());
  private readonly importer = button(t("captures.import"), () => this.file[0]?.click());
  private view: CapturesView | undefined;

  constructor(
    place: JQuery,
    private readonly node: EditorNode,
    private readonly editor: SceneEditor,
  ) {
    place.append(
      this.rows,
      element("div", "led-scene-tools").append(this.exporter, this.importer, this.file),
      this.notice,
    );
    this.file.on("change", () => void this.import());
    this.draw();
    void this.ask(() => call("GET", this.route));
  }

  get names(): string[] {
    return this.view?.scenes.map(({ name }) => name) ?? [];
  }

  /** One that is in the form's list too is on its way there. */
  draw(): void {
    const { isDeployed = false, scenes = [] } = this.view ?? {};
    const inForm = new Set(this.editor.scenes.map(({ name }) => sceneKey(name)));
    const shown = scenes.filter(({ name }) => !inForm.has(sceneKey(name)));
    const empty = element("div", "led-unit-text", t(isDeployed ? "captures.none" : "captures.notDeployed"));
    this.rows.empty().append(shown.length > 0 ? shown.map((scene) => this.rowOf(scene)) : empty);
    this.exporter.prop("disabled", scenes.length === 0);
    this.importer.prop("disabled", !isDeployed);
  }

  private get route(): string {
    return `captures/${encodeURIComponent(this.node.id)}`;
  }

  private rowOf(scene: CapturedScene): JQuery {
    const model = firstModelOf(this.editor.subject);
    const state = model && { ...this.editor.geometry(), ...drawable(model, scene.units?.[0]?.set ?? scene.set) };
    const thumbnail = element("span", "led-thumbnail").append(
      model && state ? drawWall(pictureOf(model, state), caption) : [],
    );
    const name = element("input", "led-scene-name")
      .attr({ type: "text", "aria-label": t("captures.name") })
      .val(scene.name);
    name.on("change", () => void this.change({ rename: scene.name, to: name.val() }));
    const set = lookOf(scene);
    const move = button(t("captures.move"), () =>
      this.editor.add({ name: scene.name, set: structuredClone(set) } satisfies Scene),
    );
    move
      .prop("disabled", set === undefined)
      .attr("title", t(set === undefined ? "captures.unitsDiffer" : "captures.moveHint"));
    const sure = button(t("captures.deleteForGood"), () => void this.change({ delete: scene.name })).hide();
    const remove = iconButton("trash", t("captures.delete"), () => sure.toggle());
    return element("div", "led-scene-head led-capture").append(thumbnail, name, move, sure, remove);
  }

  private export(): void {
    const content = { version: FORMAT_VERSION, scenes: this.view?.scenes };
    saveFile(`${this.node.name || "led"}-scenes.json`, content);
  }

  private async import(): Promise<void> {
    const file = (this.file[0] as HTMLInputElement).files?.[0];
    if (!file) return;
    await this.ask(async () => {
      if (file.size > LARGEST_FILE) throw new Error(t("captures.tooLarge"));
      return call("POST", this.route, { file: await base64Of(file) });
    });
    this.file.val("");
  }

  private change(body: object): Promise<void> {
    return this.ask(() => call("POST", this.route, body));
  }

  private async ask(request: () => Promise<CapturesView>): Promise<void> {
    let text: string;
    let isGood = false;
    try {
      const { imported, reason } = (this.view = await request());
      isGood = reason === undefined;
      text = [imported && t("captures.imported", { count: imported }), reason && `${t("captures.notSaved")} ${reason}`]
        .filter(Boolean)
        .join(" ");
    } catch (error) {
      text = messageOf(error);
    }
    this.notice
      .text(text)
      .toggle(text !== "")
      .toggleClass("led-result-good", isGood)
      .toggleClass("led-result-bad", !isGood);
    this.draw();
  }
}
