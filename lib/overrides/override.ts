// One override on a unit or a group: it starts, ends, and keeps its time. The units keep the override itself.
import { blackKeys } from "../commands/blackout";
import { alsoSet } from "../commands/look";
import { commandsOf } from "../devices/steps";
import { asLedError, invalid, type LedError } from "../errors";
import type { Wall } from "../group/wall";
import type { PendingWork } from "../jobs/pending-work";
import type { OverrideWork } from "../jobs/work";
import type { Unit } from "../processor/unit";
import { needsPresent, plainOf } from "../values/relative";
import { quote } from "../values/text";
import { same, type Values } from "../values/value";
import { endOverrides, offeredOn } from "./release";
import type { OverrideSettings } from "./settings";

/** An emergency reads nothing first, so the normal look has to be known at any time. */
const POLL_MS = 1000;

type Time = NonNullable<OverrideWork["start"]>["time"];

export class WallOverride {
  private timer: NodeJS.Timeout | undefined;
  /** On the clock of `performance`, which no change of the date moves. */
  private endsAt: number | undefined;
  private readonly stops: (() => unknown)[] = [];
  /** Counts its messages, so that one which has waited for its scene can tell that it is out of date. */
  private messages = 0;

  constructor(
    private readonly wall: Wall,
    readonly settings: OverrideSettings,
    private readonly pendingWork: PendingWork,
    /** For what goes wrong when no message is waiting for an answer. */
    private readonly complain: (error: LedError) => void,
  ) {
    for (const unit of wall.units) {
      offeredOn(unit).add(settings);
      this.stops.push(
        () => offeredOn(unit).delete(settings),
        unit.poll({ intervalMs: POLL_MS, keys: ["brightness", ...blackKeys(unit.model)] }),
      );
    }
    this.resumeTime();
  }

  get isOn(): boolean {
    return this.standing !== undefined;
  }

  /** The name of the override that covers it. */
  get waitsBehind(): string | undefined {
    const tops = this.wall.units.flatMap(({ overrides }) =>
      overrides.some(({ id }) => id === this.settings.id) ? (overrides[0] ?? []) : [],
    );
    return tops.find(({ id }) => id !== this.settings.id)?.name;
  }

  get secondsLeft(): number | undefined {
    return this.isOn && this.endsAt !== undefined
      ? Math.max(0, Math.ceil((this.endsAt - performance.now()) / 1000))
      : undefined;
  }

  /** Throws unless every unit can take its scenes. If it stands, it is brought in line with them. */
  async check(): Promise<void> {
    await Promise.all(this.pending);
    const { id, name, priority } = this.settings;
    const starts = this.wall.units.map((unit) => this.startOn(unit, undefined).start);
    const isAsDeployed = (unit: Unit, index: number): boolean => {
      const own = unit.overrides.find((each) => each.id === id);
      return own?.name === name && own.priority === priority && same(own.scene, starts[index]?.scene);
    };
    const { standing } = this;
    if (!standing || this.wall.units.every(isAsDeployed)) return;
    await this.send((unit) => this.startOn(unit, standing.time)).catch((error: unknown) =>
      this.complain(asLedError(error)),
    );
  }

  async start(): Promise<object> {
    const { seconds, priority } = this.settings;
    const message = ++this.messages;
    if (this.pending.length > 0) await Promise.all(this.pending);
    if (message !== this.messages)
      return { status: "superseded", scene: this.settings.scene, set: {}, changed: [], frames: [] };
    const time = seconds === undefined ? undefined : { until: Date.now() + 1000 * seconds, seconds };
    const works = new Map(this.wall.units.map((unit) => [unit, this.startOn(unit, time)]));
    this.endIn(seconds === undefined ? undefined : 1000 * seconds);
    try {
      return await this.send((unit) => works.get(unit) as OverrideWork);
    } catch (error) {
      // Like a recall, a notice that is refused leaves the wall as it was.
      if (priority === "notice" && asLedError(error).code === "REFUSED" && message === this.messages)
        await this.end().catch(() => undefined);
      throw error;
    }
  }

  async end(): Promise<object> {
    this.messages++;
    this.endIn(undefined);
    return { ...(await endOverrides(this.wall, this.settings.id, this.pendingWork)), scene: this.settings.scene };
  }

  close(): void {
    this.endIn(undefined);
    for (const stop of this.stops.splice(0)) stop();
  }

  private get standing(): Unit["overrides"][number] | undefined {
    return this.wall.units.flatMap(({ overrides }) => overrides).find(({ id }) => id === this.settings.id);
  }

  private get pending(): Promise<unknown>[] {
    const { scene, returnTo = scene } = this.settings;
    return [scene, returnTo].flatMap((name) => this.wall.pendingFor(name));
  }

  /** It is answered only once it is on the disk, but its frames do not wait for that. */
  private async send(workFor: (unit: Unit) => OverrideWork): Promise<object> {
    const { wall } = this;
    const saved = (): Promise<unknown> => Promise.all(wall.units.map((unit) => unit.saved()));
    return { ...(await wall.sendEach(workFor, this.pendingWork).finally(saved)), scene: this.settings.scene };
  }

  private startOn(unit: Unit, time: Time): OverrideWork {
    const { id, name, priority, scene, returnTo } = this.settings;
    const fallback = returnTo === undefined ? {} : this.valuesOf(unit, returnTo);
    return {
      kind: "override",
      values: {},
      id,
      scene,
      start: { id, name, priority, scene: this.valuesOf(unit, scene), returnTo: fallback, time },
    };
  }

  private valuesOf(unit: Unit, scene: string): Values {
    const { model } = unit;
    const { values } = this.wall.sceneFor(unit, scene);
    const misfit = commandsOf(model.commands, values).find(
      ({ name, kind, swaps }) =>
        needsPresent(values[name]) || (kind === "action" && !(swaps && alsoSet(model, values).input)),
    );
    if (misfit)
      throw invalid(
        `Scene ${quote(scene)}: an override cannot hold a step, a toggle or an action, and ${misfit.name} is one. Give it a fixed value, or leave it out.`,
      );
    return plainOf(values) as Values;
  }

  /** After a deploy or a restart. A clock that has gone back must not make it last longer than it was given. */
  private resumeTime(): void {
    const { time } = this.standing ?? {};
    if (time) this.endIn(Math.min(time.until - Date.now(), 1000 * time.seconds));
  }

  private endIn(ms: number | undefined): void {
    clearTimeout(this.timer);
    this.endsAt = ms === undefined ? undefined : performance.now() + ms;
    const expire = (): void => {
      this.end().catch((error: unknown) => {
        // A unit that is away is owed the end, and its outage has its own line in the log.
        if (asLedError(error).code === "REFUSED") this.complain(asLedError(error));
      });
    };
    if (ms !== undefined && ms <= 0) expire();
    else if (ms !== undefined) this.timer = setTimeout(expire, ms);
  }
}
