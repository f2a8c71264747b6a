import { drawable, pictureOf } from "../../../lib/commands/picture-of";
import type { Row } from "../../../lib/commands/rows";
import { messageOf } from "../../../lib/errors";
import { fitsInScene, type Scene, sceneName } from "../../../lib/scenes/scene";
import { hasEnvReference } from "../../../lib/values/environment";
import { isRecord, type Values, without } from "../../../lib/values/value";
import { drawWall } from "../../wall/draw-wall";
import { CommandList } from "../shared/command-list";
import { showProblem, verdict } from "../shared/form";
import { button, caption, element, iconButton, t, textOf } from "../shared/text";
import { pipKeys, pipPart, PipRow } from "./pip-row";
import type { Subject } from "./subject";

export interface SceneRowHost {
  /** What is known of the unit's resolution and windows. */
  geometry(): Values;
  readonly subject: Subject;
  /** Puts a scene on the wall. */
  tryScene(scene: Scene, place: JQuery): Promise<void>;
  /** Reads the wall's look. */
  capture(place: JQuery): Promise<unknown>;
  duplicate(row: SceneRow): void;
  unfolded(row: SceneRow): void;
  onChange(): void;
}

const rowsOf = (set: Record<string, unknown>): Row[] =>
  Object.entries(set).map(([name, value]) => ({ name, source: "fixed", value }));

/** One scene in the form: a folded row with a thumbnail, and its commands once it is unfolded. */
export class SceneRow {
  private readonly thumbnail = element("span", "led-thumbnail");
  private readonly name = element("input", "led-scene-name");
  private readonly fold = element("button", "led-scene-fold");
  private readonly problem = element("div", "led-problem").hide();
  private readonly shown = element("div");
  private readonly body = element("div", "led-scene-body").hide();
  private readonly addPip = button(t("label.addPip"), () => this.pip?.open()).prepend(element("i", "fa fa-plus"), " ");
  private list: CommandList | undefined;
  private pip: PipRow | undefined;
  private isTaken = false;

  /** A new scene's missing name is no fault until its field has been typed in. */
  constructor(
    place: JQuery,
    readonly scene: Scene,
    private readonly host: SceneRowHost,
    private isNameUntouched: boolean,
  ) {
    this.fold
      .attr({ type: "button", "aria-expanded": "false", "aria-label": t("label.editScene") })
      .append(element("i", "fa fa-angle-right"), this.thumbnail);
    this.fold.on("click", () => (this.body.is(":visible") ? this.close() : this.open()));
    this.name
      .attr({ type: "text", placeholder: t("label.sceneName"), "aria-label": t("label.sceneName") })
      .val(scene.name);
    this.name.on("input", () => {
      scene.name = textOf(this.name.val());
      this.isNameUntouched = false;
      host.onChange();
      this.check();
    });
    const tryIt = this.asking(t("label.try"), () => host.tryScene(scene, this.shown)).attr("title", t("hint.try"));
    const duplicate = iconButton("clone", t("label.duplicate"), () => host.duplicate(this));
    place
      .addClass("led-scene")
      .append(
        element("div", "led-scene-head").append(this.fold, this.name, tryIt, duplicate),
        this.problem,
        this.shown,
        this.body,
      );
    this.redraw();
  }

  open(selectsName = false): void {
    if (!this.list) this.build();
    this.body.show();
    this.fold.attr("aria-expanded", "true");
    this.host.unfolded(this);
    if (selectsName) setTimeout(() => this.name.trigger("select").trigger("focus"));
  }

  close(): void {
    this.body.hide();
    this.fold.attr("aria-expanded", "false");
    this.check();
  }

  /** Whether an earlier scene has its name. */
  setTaken(isTaken: boolean): void {
    if (isTaken === this.isTaken) return;
    this.isTaken = isTaken;
    this.check();
  }

  /** After the model has changed, or the scene as a whole. */
  redraw(): void {
    const model = this.host.subject.model();
    const set = isRecord(this.scene.set) ? this.scene.set : {};
    const pip = pipPart(model, set);
    this.list?.show(rowsOf(without(set, Object.keys(pip))));
    this.pip?.show(model, pip);
    this.drawPictures();
  }

  drawPictures(): void {
    const model = this.host.subject.model();
    this.thumbnail.empty().append(model ? drawWall(pictureOf(model, this.state()), caption) : []);
    this.pip?.drawPicture();
    this.addPip.toggle(pipKeys(model).length > 0 && !this.pip?.isUsed);
    this.check();
  }

  private state(): Values {
    const model = this.host.subject.model();
    return { ...this.host.geometry(), ...(model && drawable(model, this.scene.set)) };
  }

  private build(): void {
    const commands = element("div");
    const onChange = (): void => {
      this.scene.set = {
        ...Object.fromEntries((this.list?.rows ?? []).map((row) => [row.name, row.value])),
        ...this.pip?.values,
      };
      this.host.onChange();
      this.drawPictures();
    };
    const capture = this.asking(t("label.capture"), async () => {
      this.scene.set = await this.host.capture(this.shown);
      this.host.onChange();
      this.redraw();
    });
    this.pip = new PipRow({ state: () => this.state(), onChange });
    this.body.append(commands, this.pip.element, element("div", "led-scene-tools").append(this.addPip, capture));
    this.list = new CommandList(commands, {
      offers: (command) => fitsInScene(command) && !pipKeys(this.host.subject.model()).includes(command.name),
      hasSources: false,
      model: () => this.host.subject.model(),
      isCheckable: () => this.host.subject.isCheckable(),
      onChange,
    });
    this.redraw();
  }

  private asking(label: string, work: () => Promise<unknown>): JQuery {
    const asker = button(label, () => {
      asker.prop("disabled", true);
      void work()
        .then(
          () => this.check(),
          (error: unknown) => showProblem(this.problem, messageOf(error)),
        )
        .finally(() => asker.prop("disabled", false));
    });
    return asker;
  }

  /** What a command's own row shows is not said twice. */
  private check(): void {
    const { scene, list } = this;
    const isInRows = list && this.fold.attr("aria-expanded") === "true" && (list.hasProblem || list.hasBlank);
    const result = verdict(() => {
      if (this.isTaken) throw new Error(t("error.sceneTwice"));
      if (!this.isNameUntouched) sceneName(scene.name);
      if (!isInRows && !hasEnvReference(scene.set)) this.host.subject.check(scene);
    });
    showProblem(this.problem, result);
  }
}
