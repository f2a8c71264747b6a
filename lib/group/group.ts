import { findCommand, parseCommands } from "../commands/parse";
import type { Model } from "../devices/device";
import { asLedError, hasCode, invalid, LedError, notSent } from "../errors";
import type { PendingWork } from "../jobs/pending-work";
import type { Result, Work } from "../jobs/work";
import { submitTogether } from "../processor/processor";
import type { Cause, Unit } from "../processor/unit";
import { directionIn, sceneVerbIn } from "../scenes/request";
import { checkCaptured, type SceneList, type SceneWork } from "../scenes/scene-list";
import { sendAfter } from "../scenes/unit-scenes";
import { ACTION } from "../values/param";
import { parseValue } from "../values/parse";
import { fold } from "../values/text";
import { copy, type Values, without } from "../values/value";
import { commonModel } from "./common-model";
import { GroupScenes } from "./group-scenes";
import type { DisabledMember, NamedUnit } from "./member";
import { type GroupResult, resultOf } from "./result";
import { groupState } from "./state";
import type { Wall } from "./wall";

/** While a message runs, its units report one by one, and would seem to differ. */
const WHILE_SENDING_MS = 500;

type Ending = Result | LedError;

/** Several units that take one message as one wall. */
export class Group implements Wall {
  readonly model: Model;
  readonly units: readonly Unit[];
  readonly scenes: GroupScenes;

  private running = 0;
  private readonly onEnd = new Set<() => void>();

  constructor(
    readonly members: readonly NamedUnit[],
    private readonly broadcast: boolean,
    readonly disabled: readonly DisabledMember[] = [],
  ) {
    this.units = members.map(({ unit }) => unit);
    this.model = commonModel(this.units.map(({ model }) => model));
    this.scenes = new GroupScenes(members);
  }

  snapshot(): Values {
    return groupState(this.members, this.disabled);
  }

  normalSnapshot(): Values {
    return groupState(this.members, this.disabled, (unit) => unit.normalSnapshot());
  }

  sceneFor(unit: Unit, name: string): SceneWork {
    return this.scenes.workFor(this.members[this.units.indexOf(unit)] as NamedUnit, name, undefined);
  }

  pendingFor(name: string): Promise<unknown>[] {
    return this.scenes.pendingFor(name);
  }

  async sendEach(workFor: (unit: Unit) => Work, pendingWork: PendingWork): Promise<GroupResult> {
    return resultOf(
      this,
      await this.submit(
        this.worksOf(({ unit }) => workFor(unit)),
        pendingWork,
      ),
    );
  }

  /** The listener is called once for all the units that report at about the same time. */
  watch(listener: (cause: Cause) => void): () => void {
    let timer: NodeJS.Timeout | undefined;
    let due: Cause | undefined;
    const tell = (): void => {
      const cause = due;
      clearTimeout(timer);
      timer = due = undefined;
      if (cause) listener(cause);
    };
    const stops = this.units.map((unit) =>
      unit.watch((cause) => {
        if (due !== "command") due = cause;
        timer ??= setTimeout(tell, this.running > 0 ? WHILE_SENDING_MS : 0);
      }),
    );
    this.onEnd.add(tell);
    return () => {
      clearTimeout(timer);
      this.onEnd.delete(tell);
      for (const stop of stops) stop();
    };
  }

  /** Nothing is written unless every unit can take it. */
  async send(object: Record<string, unknown>, pendingWork: PendingWork): Promise<GroupResult | Result> {
    const request = sceneVerbIn(object);
    const pending = request ? this.scenes.pendingFor(request.recall) : [];
    return sendAfter(this.units, pending, () => this.perform(object, request, pendingWork));
  }

  private async perform(
    object: Record<string, unknown>,
    request: Record<string, unknown> | undefined,
    pendingWork: PendingWork,
  ): Promise<GroupResult | Result> {
    if (!request)
      return resultOf(
        this,
        await this.submit(
          this.worksOf(({ unit }) => this.commandWork(unit, object)),
          pendingWork,
        ),
      );
    const direction = directionIn(request);
    if (direction ?? "recall" in request)
      return this.recall(
        direction ? this.scenes.neighbour(direction) : request.recall,
        request.transition,
        pendingWork,
      );
    const { scenes } = this;
    const { own } = scenes;
    if (!own) throw invalid("This group keeps no scenes of its own.");
    if ("capture" in request) return this.capture(own, request.capture, pendingWork);
    if ("delete" in request) return own.delete(request.delete);
    parseValue("list", ACTION, request.list);
    return { ...(await own.list()), data: { scenes: scenes.names, captured: scenes.capturedNames } };
  }

  /** The cue list moves at once, so that two quick presses go two scenes on. */
  private async recall(rawName: unknown, transition: unknown, pendingWork: PendingWork): Promise<GroupResult> {
    const works = this.worksOf((member) => this.scenes.workFor(member, rawName, transition));
    const scene = works[0]?.name ?? "";
    const moveBack = this.scenes.moveTo(scene);
    const endings = await this.submit(works, pendingWork);
    // As for one unit: a scene that reached nobody is still the next one, but a refused one must not hold up the show.
    const isUnreached = (ending: Ending): boolean =>
      ending instanceof LedError && !hasCode(ending, "REFUSED") && !hasCode(ending, "INVALID");
    if (endings.every(isUnreached) && !this.units.some((unit) => unit.willRestore)) moveBack();
    return { ...resultOf(this, endings), scene };
  }

  /** All the units, or nothing is kept. */
  private capture(list: SceneList, rawName: unknown, pendingWork: PendingWork): Promise<GroupResult> {
    return list.keep(rawName, async () => {
      const works = this.members.map((): Work => ({ kind: "capture", values: {} }));
      const endings = (await this.submit(works, pendingWork)).map((ending) =>
        ending instanceof LedError ? ending : checkCaptured(ending),
      );
      const result = resultOf(this, endings);
      const units = this.members.map(({ processor, unit: { address, model } }, index) => ({
        processor,
        address,
        model: model.name,
        set: copy((endings[index] as Result).data ?? {}),
      }));
      return [{ model: this.model.name, set: {}, units }, result];
    });
  }

  /** Each unit's work. Throws if it cannot be made for any one of them. */
  private worksOf<W extends Work>(workFor: (member: NamedUnit) => W): W[] {
    const works = this.members.map((member) => {
      try {
        return workFor(member);
      } catch (error) {
        return asLedError(error);
      }
    });
    const problem = works.find((each) => each instanceof LedError);
    if (problem)
      resultOf(
        this,
        works.map((each) => (each instanceof LedError ? each : notSent(problem.code))),
      );
    return works as W[];
  }

  private async submit(works: readonly Work[], pendingWork: PendingWork): Promise<Ending[]> {
    const shares = this.units.map((unit, index) => ({ unit, work: works[index] as Work }));
    this.running++;
    const endings = await Promise.all(
      submitTogether(shares, pendingWork, this.broadcast).map((result) => result.catch(asLedError)),
    );
    this.running--;
    for (const tell of this.onEnd) tell();
    return endings;
  }

  /** A transition is for the units that have something to ramp, as long as one has. */
  private commandWork({ model }: Unit, object: Record<string, unknown>): Work {
    const ramps = (each: Model): boolean => Object.keys(object).some((key) => findCommand(each, key)?.ramps);
    const isOnlyForOthers = !ramps(model) && this.units.some((unit) => ramps(unit.model));
    const transition = Object.keys(object).filter((key) => fold(key) === "transition");
    return { kind: "command", values: parseCommands(model, isOnlyForOthers ? without(object, transition) : object) };
  }
}
