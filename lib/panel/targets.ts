// What a panel can show and command: a unit, or a group of its units.
import { brightnessRange } from "../commands/levels";
import { pictureOf } from "../commands/picture-of";
import { type Picture, WHOLE } from "../devices/picture";
import { haveOneRange } from "../group/brightness";
import { commonRange } from "../group/common-model";
import type { Group } from "../group/group";
import { titleOf } from "../group/member";
import { groupSummary } from "../group/summary";
import { UnitWall, type Wall } from "../group/wall";
import type { PendingWork } from "../jobs/pending-work";
import type { Unit } from "../processor/unit";
import { nextOf } from "../schedule/coming";
import { schedulesOn } from "../schedule/schedule";
import { neighbourIn } from "../scenes/cues";
import { sceneVerbIn } from "../scenes/request";
import type { SceneList } from "../scenes/scene-list";
import { type Alarm, ALARM_NAMES } from "../values/alarms";
import type { Values } from "../values/value";
import type { Allowed } from "./allowed";
import type { GroupReport, ScheduleReport, Slider, Thumbnails, WallReport } from "./api";
import { controlsOf } from "./controls";
import { PanelEvent } from "./events";
import { performRequest } from "./requests";
import { geometryOf, isShowing, savesBlack, thumbnailOf } from "./scene-pictures";

/** Worked out here, since a phone's clock may differ from ours. */
function secondsLeftOf({ overrides: [top] }: Unit): number | undefined {
  return top?.time && Math.ceil(Math.min(Math.max((top.time.until - Date.now()) / 1000, 0), top.time.seconds));
}

export interface TargetOptions {
  id: string;
  name: string;
  allowed: Allowed;
}

export abstract class Target {
  readonly id: string;
  readonly name: string;
  /** Its thumbnails, and its report. */
  readonly events: readonly [PanelEvent, PanelEvent];

  private readonly allowed: Allowed;
  /** The scene last saved here, and the one that was active then. */
  private saved: { name: string; over: unknown } | undefined;

  constructor(
    { id, name, allowed }: TargetOptions,
    readonly wall: Wall,
    kind: string,
  ) {
    [this.id, this.name, this.allowed] = [id, name, allowed];
    this.events = [new PanelEvent("thumbnails", "pages"), new PanelEvent(kind, "all")];
  }

  get units(): readonly Unit[] {
    return this.wall.units;
  }

  /** The unit whose picture stands for the wall. */
  private get leader(): Unit {
    return this.units.find((unit) => unit.isOnline) ?? (this.units[0] as Unit);
  }

  report(): WallReport {
    const { id, name, wall, units, leader } = this;
    const state = wall.snapshot();
    // Under an override the keys show what will come back, as they do behind a held blackout.
    const normal = state.override ? wall.normalSnapshot() : state;
    const { names, capturedNames, cues } = wall.scenes;
    return {
      id,
      name,
      simulated: units.some((unit) => unit.isSimulated),
      state,
      scenes: names,
      captured: capturedNames,
      litScene: this.litScene(normal.activeScene as string | undefined),
      cues:
        cues.names.length > 0
          ? { next: neighbourIn(cues, "next"), previous: neighbourIn(cues, "previous") }
          : undefined,
      savesBlack: units.some(savesBlack),
      alarms: this.alarms(),
      problem: leader.problem,
      picture: this.asWall(pictureOf(leader.model, leader.snapshot())),
      controls: controlsOf(wall.model, normal, this.allowed),
      override: this.overrideReport(),
      schedule: this.scheduleReport(),
    };
  }

  async perform(object: Record<string, unknown>, pendingWork: PendingWork): Promise<object> {
    const { wall } = this;
    const result: { scene?: string } = await performRequest(wall, object, pendingWork);
    const state = wall.snapshot();
    const request = sceneVerbIn(object);
    if (request && result.scene !== undefined && !("delete" in request))
      this.saved = "capture" in request ? { name: result.scene, over: state.activeScene } : undefined;
    return { ...result, state };
  }

  /** Brings its events up to date, and gives those that have changed. */
  update(): PanelEvent[] {
    const { units, leader, saved } = this;
    const { version, cues } = this.wall.scenes;
    const [thumbnails, report] = this.events;
    const states = units.map((unit) => [
      unit.snapshot(),
      unit.problem,
      unit.alarms,
      unit.overrides[0] && [unit.normalSnapshot(), secondsLeftOf(unit)],
    ]);
    const hasChanged = [
      thumbnails.update([version, geometryOf(leader)], () => this.thumbnails()),
      report.update([states, version, cues.position, saved], () => this.report()),
    ];
    return this.events.filter((_event, index) => hasChanged[index]);
  }

  protected alarms(): Alarm[] {
    return [...this.leader.alarms];
  }

  protected asWall(picture: Picture): Picture {
    return picture;
  }

  /** Undefined for a scene that is wrong or gone. Recalling it says why. */
  private lookOf(unit: Unit, scene: string): Values | undefined {
    try {
      return this.wall.sceneFor(unit, scene).values as Values;
    } catch {
      return undefined;
    }
  }

  private overrideReport(): WallReport["override"] {
    const covered = this.units.filter(({ overrides }) => overrides[0]);
    const unit = covered.find(({ overrides }) => overrides[0]?.priority === "emergency") ?? covered[0];
    const { name, priority } = unit?.overrides[0] ?? {};
    if (!unit || name === undefined) return undefined;
    const mayEnd = priority === "notice" && this.allowed.has("release");
    return { name, isEmergency: priority === "emergency", secondsLeft: secondsLeftOf(unit), mayEnd };
  }

  private scheduleReport(): WallReport["schedule"] {
    const [schedule] = schedulesOn(this.units);
    if (!schedule) return undefined;
    const { isPaused, isClockWrong, next, timetable } = schedule;
    return {
      isPaused,
      isClockWrong,
      mayPause: this.allowed.has("schedule"),
      timeZone: timetable.timeZone,
      next: next && (nextOf(next) as ScheduleReport["next"]),
    };
  }

  private thumbnails(): Thumbnails {
    const { id, leader } = this;
    const pictureFor = (scene: string): Picture => this.asWall(thumbnailOf(leader, this.lookOf(leader, scene) ?? {}));
    return { id, pictures: this.wall.scenes.names.map((scene) => [scene, pictureFor(scene)]) };
  }

  private litScene(active: string | undefined): string | undefined {
    const { saved } = this;
    if (!saved || (active !== undefined && active !== saved.over)) return active;
    const showsIt = (unit: Unit): boolean => {
      const look = this.lookOf(unit, saved.name);
      return look !== undefined && isShowing(unit, look);
    };
    return this.units.every(showsIt) ? saved.name : active;
  }
}

export class UnitTarget extends Target {
  /** `spare` takes the captures of a unit that has no scene node. */
  constructor(options: TargetOptions, unit: Unit, spare: SceneList) {
    super(options, new UnitWall(unit, spare), "");
  }
}

export class GroupTarget extends Target {
  constructor(
    options: TargetOptions,
    private readonly group: Group,
    private readonly unitIds: string[],
  ) {
    super(options, group, "group");
  }

  /** Its units share a chain, or all that answer say that they are tiles. */
  private get isMosaic(): boolean {
    const { members } = this.group;
    const online = this.units.filter((unit) => unit.isOnline);
    const areTiles = online.length > 0 && online.every(({ model, values }) => model.isTile?.(values));
    return members.length > 1 && (areTiles || members.every(({ processor }) => processor === members[0]?.processor));
  }

  override report(): GroupReport {
    const { controls, ...report } = super.report();
    const { min, max, step = 1 } = commonRange(this.units.map(({ model, values }) => brightnessRange(model, values)));
    const range = { min, max, step };
    const sliders = controls.sliders.map((each) =>
      each.command === "brightness" ? { ...each, ...range, ...this.asShare() } : each,
    );
    return {
      ...report,
      // Each unit has its own output, so a window is placed on its own desk.
      controls: { ...controls, sliders, pipWindow: undefined },
      units: this.unitIds,
      disabled: this.group.disabled.map(({ name }) => name),
      isMosaic: this.isMosaic,
      brightnessRange: range,
      ...groupSummary(this.group),
    };
  }

  protected override alarms(): Alarm[] {
    const all = this.group.members.flatMap((member) =>
      member.unit.alarms.map(({ name, text }) => ({ name, text: `${titleOf(member)}: ${text}` })),
    );
    return ALARM_NAMES.flatMap((name) => all.filter((alarm) => alarm.name === name));
  }

  /** One number would mean another brightness on each range. */
  private asShare(): Partial<Slider> | undefined {
    if (haveOneRange(this.units)) return undefined;
    const { brightnessPercent: value, brightnessLimitPercent: limit } = this.group.normalSnapshot() as Record<
      string,
      number | undefined
    >;
    return { min: 0, max: 100, step: 2, isShare: true, value, limit };
  }

  /** A tile's own output window is no part of the whole picture. */
  protected override asWall(picture: Picture): Picture {
    return {
      ...picture,
      cabinets: undefined,
      layers: picture.layers.map((layer) => (layer.role === "pip" ? layer : { ...layer, box: WHOLE })),
    };
  }
}
