// What a panel can show and command: a unit, or a group of its units.
import { brightnessRange } from "../commands/levels";
import { findCommand, parseCommands } from "../commands/parse";
import { pictureOf } from "../commands/picture-of";
import type { Model } from "../devices/device";
import { invalid } from "../errors";
import type { Group } from "../group/group";
import { groupSummary } from "../group/summary";
import type { Sender } from "../jobs/sender";
import type { Unit } from "../processor/unit";
import { performScene, recallIn, SCENE_VERBS, sceneRequest } from "../scenes/request";
import { sceneName } from "../scenes/scene";
import type { SceneList, SceneResult } from "../scenes/scene-list";
import { recallScene, scenesOf } from "../scenes/unit-scenes";
import { fold } from "../values/text";
import type { GroupReport, UnitReport } from "./api";
import { controlsOf } from "./controls";
import type { Reporter } from "./streams";

function checkUnguarded(model: Model, object: Record<string, unknown>): void {
  const guarded = Object.keys(object)
    .map((key) => findCommand(model, key))
    .find((command) => command?.guarded);
  if (guarded) throw invalid(`${guarded.name} is guarded, and a panel never accepts it. Send it with led-command.`);
}

/** Keeps the text of its event until what that is made from changes, since every open page gets the same. */
export abstract class Target implements Reporter {
  private key: string | undefined;
  private text = "";

  constructor(
    readonly id: string,
    readonly name: string,
    /** The units that it stands for. */
    readonly units: readonly Unit[],
    private readonly eventStart: string,
  ) {}

  abstract report(): UnitReport | GroupReport;
  abstract perform(object: Record<string, unknown>, sender: Sender): Promise<object>;
  /** All that its report depends on. */
  protected abstract sources(): unknown;

  /** Brings its event up to date, and says whether that has changed it. */
  update(): boolean {
    const key = JSON.stringify([this.sources(), this.units.map((unit) => scenesOf(unit).version)]);
    if (key === this.key) return false;
    [this.key, this.text] = [key, `${this.eventStart}data: ${JSON.stringify(this.report())}\n\n`];
    return true;
  }

  event(): string {
    return this.text;
  }
}

export class UnitTarget extends Target {
  /** `spare` takes the captures of a unit that has no scene node. */
  constructor(
    id: string,
    name: string,
    private readonly unit: Unit,
    private readonly spare: SceneList,
  ) {
    super(id, name, [unit], "");
  }

  report(): UnitReport {
    const { id, name, unit } = this;
    const state = unit.snapshot();
    const { names } = scenesOf(unit);
    return {
      id,
      name,
      simulated: unit.isSimulated,
      state,
      scenes: names,
      captured: [...scenesOf(unit).lists].flatMap((list) => list.capturedNames),
      problem: unit.problem,
      picture: pictureOf(unit.model, state),
      controls: controlsOf(unit.model, state),
    };
  }

  protected sources(): unknown {
    return [this.unit.snapshot(), this.unit.problem];
  }

  async perform(object: Record<string, unknown>, sender: Sender): Promise<object> {
    const { unit } = this;
    return { ...(await this.result(object, sender)), state: unit.snapshot() };
  }

  private async result(object: Record<string, unknown>, sender: Sender): Promise<SceneResult> {
    const { unit, spare } = this;
    const recall = recallIn(object);
    if (recall) return recallScene(unit, sender, recall.name, recall.transition);
    if (!Object.keys(object).some((key) => SCENE_VERBS.includes(fold(key)))) {
      checkUnguarded(unit.model, object);
      return unit.submit({ kind: "command", values: parseCommands(unit.model, object) }, sender);
    }
    const request = sceneRequest(spare, unit, object);
    const name = request.capture ?? request.delete;
    await scenesOf(unit).ready(name);
    const lists = [...scenesOf(unit).lists].filter((list) => list !== spare);
    const owner =
      name === undefined
        ? lists.find((list) => list.hasFormScenes)
        : [...lists, spare].find((list) => list.has(sceneName(name)));
    const result = await performScene(owner ?? lists[0] ?? spare, unit, sender, request);
    return "list" in request
      ? { ...result, data: { scenes: this.report().scenes, captured: this.report().captured } }
      : result;
  }
}

export class GroupTarget extends Target {
  constructor(
    id: string,
    name: string,
    private readonly group: Group,
    private readonly unitIds: string[],
  ) {
    super(
      id,
      name,
      group.members.map(({ unit }) => unit),
      "event: group\n",
    );
  }

  report(): GroupReport {
    const { id, name, group, commonRange } = this;
    const simulated = this.units.some((unit) => unit.isSimulated);
    return {
      id,
      name,
      simulated,
      units: this.unitIds,
      scenes: group.sceneNames,
      brightnessRange: commonRange,
      ...groupSummary(group.members),
    };
  }

  protected sources(): unknown {
    return [groupSummary(this.group.members), this.commonRange];
  }

  async perform(object: Record<string, unknown>, sender: Sender): Promise<object> {
    for (const { model } of this.units) checkUnguarded(model, object);
    return this.group.send(object, sender);
  }

  private get commonRange(): GroupReport["brightnessRange"] {
    const ranges = this.units.map(({ model, values }) => brightnessRange(model, values));
    const step = Math.max(...ranges.map((range) => range.step ?? 1));
    const min = step * Math.ceil(Math.max(...ranges.map((range) => range.min)) / step);
    return { min, max: Math.min(...ranges.map((range) => range.max)), step };
  }
}
