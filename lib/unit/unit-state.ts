import { alsoSet } from "../commands/look";
import { findCommand } from "../commands/parse";
import type { Model, Page } from "../devices/device";
import { stepsOf } from "../devices/steps";
import { BROADCAST } from "../link/queue";
import { copy, only, satisfies, unknown, type Value, type Values } from "../values/value";
import { Blackout } from "./blackout";
import { Health } from "./health";
import type { UnitMemory } from "./memory";
import { ReadPlan } from "./read-plan";
import { WriteTraits } from "./write-traits";

/** What is known of one unit. */
export class UnitState {
  readonly health: Health;
  readonly plan: ReadPlan;
  readonly writes = new WriteTraits();
  readonly blackout: Blackout | undefined;
  values: Values = {};
  isRamping = false;
  /** How the unit read after the last scene that builds on a preset. */
  presetFingerprint: string | undefined;

  /** No answer will come: it is the broadcast address, or a unit that never answers. */
  readonly isOneWay: boolean;

  constructor(
    readonly address: number,
    readonly model: Model,
    pages: readonly Page[],
    /** The vendor document does not promise that reads work. */
    readonly readsAssumed: boolean,
    neverAnswers: boolean,
    readonly memory: UnitMemory,
  ) {
    this.blackout = Blackout.of(model, memory);
    this.isOneWay = neverAnswers || this.isBroadcast;
    this.health = new Health(readsAssumed, neverAnswers && !this.isBroadcast);
    this.plan = new ReadPlan(this.isOneWay ? [] : pages, readsAssumed);
  }

  get isBroadcast(): boolean {
    return this.address === BROADCAST;
  }

  get activeScene(): string | undefined {
    const { scene } = this.memory;
    if (!scene || this.isOneWay) return undefined;
    for (const key in scene.shows) if (!this.has(key, scene.shows[key])) return undefined;
    return scene.name;
  }

  /** The unit has just confirmed this scene. */
  recalled(name: string, values: Values): void {
    const shows: Values = {};
    for (const { command, value } of stepsOf(this.model.commands, {
      ...values,
      ...only(alsoSet(this.model, values), ["input"]),
    })) {
      if (command.kind !== "setting") continue;
      if (this.has(command.name, value)) shows[command.name] = value;
      // Of a preset with adjustments on top, there is only what it has brought.
      else if (command.preset) Object.assign(shows, only(this.values, command.overrides?.(value) ?? []));
    }
    this.memory.scene = Object.keys(shows).length > 0 ? { name, shows } : undefined;
  }

  /** The public state. What an offline unit shows is not known. */
  snapshot(isOnline: boolean): Values {
    const { activeScene } = this;
    return {
      model: this.model.name,
      online: isOnline,
      readBack: !this.isOneWay && (!this.readsAssumed || this.plan.readsState),
      ...(isOnline && !this.isOneWay && copy(this.values)),
      ...(isOnline && activeScene !== undefined && { activeScene }),
    };
  }

  /** Whether the state has a command's value in force. */
  has(name: string, value: Value | undefined): boolean {
    const command = findCommand(this.model, name);
    return satisfies(
      command?.present ? command.present(this.values, value) : (this.values[name] ?? command?.whenAbsent),
      value,
    );
  }

  /** Undefined means no longer known. */
  learn(values: Values): void {
    for (const key in values) {
      if (values[key] !== undefined) this.values[key] = values[key];
      else if (key in this.values) delete this.values[key];
    }
    this.blackout?.update(this.values, this.isRamping);
  }

  /** What cannot be read may be gone after a power cut, so a scene that has such a part is no longer claimed. */
  wentOffline(willRestore: boolean): void {
    const { memory, plan } = this;
    if (willRestore) return;
    const readable = plan.readableKeys;
    if (Object.keys(memory.scene?.shows ?? {}).some((key) => key in this.values && !readable.includes(key)))
      memory.scene = undefined;
  }

  /** After an outage, all that can be read has to be read again. */
  forget(): void {
    this.learn(unknown(this.plan.readableKeys));
    this.plan.reset();
    this.presetFingerprint = undefined;
  }
}
