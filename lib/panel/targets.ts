// What a panel can show and command: a unit, or a group of its units.
import { brightnessRange } from "../commands/levels";
import { pictureOf } from "../commands/picture-of";
import { invalid } from "../errors";
import { commonRange } from "../group/common-model";
import type { Group } from "../group/group";
import { groupSummary } from "../group/summary";
import { guardedIn, UnitWall, type Wall } from "../group/wall";
import type { Sender } from "../jobs/sender";
import type { Unit } from "../processor/unit";
import type { SceneList } from "../scenes/scene-list";
import type { GroupReport, UnitReport } from "./api";
import { controlsOf } from "./controls";
import type { Reporter } from "./streams";

/** Keeps the text of its event until what that is made from changes, since every open page gets the same. */
export abstract class Target implements Reporter {
  private key: string | undefined;
  private text = "";

  constructor(
    readonly id: string,
    readonly name: string,
    readonly wall: Wall,
    private readonly eventStart: string,
  ) {}

  abstract report(): UnitReport | GroupReport;

  get units(): readonly Unit[] {
    return this.wall.units;
  }

  async perform(object: Record<string, unknown>, sender: Sender): Promise<object> {
    const { wall } = this;
    const guarded = guardedIn(wall, object);
    if (guarded) throw invalid(`${guarded.name} is guarded, and a panel never accepts it. Send it with led-command.`);
    return { ...(await wall.send(object, sender)), state: wall.snapshot() };
  }

  /** Brings its event up to date, and says whether that has changed it. */
  update(): boolean {
    const key = JSON.stringify([this.units.map((unit) => [unit.snapshot(), unit.problem]), this.wall.scenes.version]);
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
    spare: SceneList,
  ) {
    super(id, name, new UnitWall(unit, spare), "");
  }

  report(): UnitReport {
    const { id, name, unit } = this;
    const state = unit.snapshot();
    const { names, capturedNames } = this.wall.scenes;
    return {
      id,
      name,
      simulated: unit.isSimulated,
      state,
      scenes: names,
      captured: capturedNames,
      problem: unit.problem,
      picture: pictureOf(unit.model, state),
      controls: controlsOf(unit.model, state),
    };
  }
}

export class GroupTarget extends Target {
  constructor(
    id: string,
    name: string,
    private readonly group: Group,
    private readonly unitIds: string[],
  ) {
    super(id, name, group, "event: group\n");
  }

  report(): GroupReport {
    const { id, name, group } = this;
    const { min, max, step } = commonRange(this.units.map(({ model, values }) => brightnessRange(model, values)));
    const simulated = this.units.some((unit) => unit.isSimulated);
    return {
      id,
      name,
      simulated,
      units: this.unitIds,
      state: group.snapshot(),
      scenes: group.scenes.names,
      captured: group.scenes.capturedNames,
      brightnessRange: { min, max, step: step ?? 1 },
      ...groupSummary(group.members),
    };
  }
}
