import { absoluteLook, laidOver, lookIn } from "../commands/look";
import { asLedError, type ErrorCode, LedError } from "../errors";
import { Delay } from "../exchange/delay";
import type { UnitMemory } from "../unit/memory";
import type { UnitState } from "../unit/unit-state";
import { only, same, type Value, type Values, without } from "../values/value";
import { Sender } from "./sender";
import type { Result, Work } from "./work";

const TRIES = 3;
const RETRY_MS = 1000;
const UNREACHED: readonly ErrorCode[] = ["TIMEOUT", "OFFLINE", "EXPIRED", "OVERLOAD", "CLOSED"];

/** A message, from when it is sent until it is known whether its values belong to the look. */
interface Pending {
  work: Work;
  /** `unsure`: it timed out, and the unit has been neither heard nor given up since. */
  fate?: "kept" | "dropped" | "unsure";
}

export interface RestoreContext {
  unit: UnitState;
  isOnline(): boolean;
  isRunning(): boolean;
  submit(work: Work, sender: Sender): Promise<Result>;
  warn(text: string): void;
  /** The state may now have an active scene. */
  restored(): void;
}

/** Gives a unit its look back after an outage. While it is online, its look is whatever it shows. */
export class Restorer {
  private readonly memory: UnitMemory;
  /** Oldest first, which is not always the order in which they end. */
  private readonly pending: Pending[] = [];
  private isRecalling = false;
  private delay: Delay | undefined;

  constructor(private readonly context: RestoreContext) {
    this.memory = context.unit.memory;
  }

  stateChanged(): void {
    const { memory } = this;
    const { model, values, isOneWay } = this.context.unit;
    if (memory.isLookDue || isOneWay || !this.context.isOnline()) return;
    const look = lookIn(model, values);
    // A key that the state has but the look has not, such as a preset that has ended, must not linger.
    const ended = Object.keys(values).filter((key) => !(key in look));
    memory.look = laidOver(model, without(memory.look, ended), look);
  }

  wentOffline(): void {
    this.memory.isLookDue = true;
    this.decideUnsure("kept");
  }

  heard(): void {
    if (this.pending.length > 0) this.decideUnsure("dropped");
    if (this.memory.isLookDue && !this.isRecalling) void this.recall();
  }

  stop(): void {
    this.delay?.cancel();
  }

  /** The same outcome, with an error that says so if the look will follow. */
  async follow(work: Work, result: Promise<Result>): Promise<Result> {
    const { unit } = this.context;
    const entry: Pending = { work };
    this.pending.push(entry);
    try {
      const ending = await result;
      const { status } = ending;
      // What gets through ahead of the recall must not be undone by it.
      const counts = (this.memory.isLookDue || unit.isOneWay) && (status !== "superseded" || work.kind === "command");
      entry.fate = counts ? "kept" : "dropped";
      return ending;
    } catch (thrown) {
      const error = asLedError(thrown);
      const hasLook = UNREACHED.includes(error.code) && Object.keys(absoluteLook(unit.model, work.values)).length > 0;
      entry.fate = !hasLook
        ? "dropped"
        : this.memory.isLookDue
          ? "kept"
          : error.code === "TIMEOUT"
            ? "unsure"
            : "dropped";
      if (entry.fate !== "kept") throw error;
      throw new LedError(error.code, `${error.message} The look will follow when the unit is back.`, error.cause);
    } finally {
      this.layOver();
    }
  }

  private decideUnsure(fate: Pending["fate"]): void {
    for (const entry of this.pending) if (entry.fate === "unsure") entry.fate = fate;
    this.layOver();
  }

  private layOver(): void {
    const { memory } = this;
    const { model, blackout } = this.context.unit;
    while (this.pending[0]?.fate === "kept" || this.pending[0]?.fate === "dropped") {
      const { work, fate } = this.pending.shift() as Pending;
      if (fate === "dropped") continue;
      let values = absoluteLook(model, work.values);
      // Kept as levels, since the unit may come back with any.
      if (blackout) values = without(blackout.expand(values as Values, memory.look as Values), [blackout.name]);
      memory.look = laidOver(model, memory.look, values);
      if (work.kind === "scene" && work.name !== undefined) memory.missedScene = { name: work.name, values };
    }
  }

  /** A unit that is still starting up may be busy or refuse, so it gets a few tries. */
  private async recall(): Promise<void> {
    const { context, memory } = this;
    this.isRecalling = true;
    this.delay = new Delay();
    for (
      let tries = 1;
      memory.isLookDue && context.isOnline() && context.isRunning() && !this.delay.isCancelled;
      tries++
    ) {
      try {
        await this.recallOnce();
      } catch (thrown) {
        const error = asLedError(thrown);
        if (!context.isOnline() || error.code === "CLOSED") break;
        if (tries < TRIES || error.code === "EXPIRED") await this.delay.wait(RETRY_MS);
        else this.finish(`Back online, but its look could not be restored: ${error.toString()}`);
      }
    }
    this.isRecalling = false;
  }

  private async recallOnce(): Promise<void> {
    const { context, memory } = this;
    const { unit } = context;
    if (Object.keys(memory.look).length === 0) return this.finish(undefined);
    // Read when its turn comes, since the message that found the unit back may add to it.
    const work: Work = {
      kind: "restore",
      get values() {
        return memory.look;
      },
    };
    const { set } = await context.submit(work, new Sender());
    const missed = memory.missedScene;
    if (missed) {
      const values = only(lookIn(unit.model, unit.values), Object.keys(missed.values));
      if (Object.keys(missed.values).every((key) => same(memory.look[key] as Value, missed.values[key] as Value)))
        unit.recalled(missed.name, values);
    }
    const keys = Object.keys(set);
    this.finish(
      keys.length > 0
        ? `Back online, and its look is restored: ${keys.join(", ")}.`
        : "Back online, with its look as it was.",
    );
  }

  private finish(line: string | undefined): void {
    this.memory.isLookDue = false;
    this.memory.missedScene = undefined;
    if (line) this.context.warn(line);
    this.context.restored();
  }
}
