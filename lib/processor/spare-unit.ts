import { lookKeys } from "../commands/look";
import { PendingWork } from "../jobs/pending-work";
import type { Result } from "../jobs/work";
import type { Learnt } from "../unit/hints";
import { UnitMemory } from "../unit/unit-state";
import { copy, only, type Values } from "../values/value";
import { LineSilence } from "./line-silence";
import type { Settings } from "./settings";
import { type SharedLine, UnitController } from "./unit-controller";

export type { Learnt };

/** A second driver for a unit on a running line, for settings that are only being tried. It holds and restores nothing. */
export class SpareUnit {
  private readonly controller: UnitController;
  private readonly memory = new UnitMemory();
  private pendingWork = new PendingWork();
  private isStopped = false;

  constructor(
    private readonly line: SharedLine,
    address: number,
    settings: Settings,
    learnt?: Learnt,
  ) {
    Object.assign(this.memory, structuredClone(learnt));
    const model = { ...settings.model, holdsBlackout: undefined, watchMs: undefined };
    const shared: SharedLine = {
      ...line,
      timing: { ...settings, model, restore: false },
      isRunning: () => !this.isStopped && line.isRunning(),
      silence: new LineSilence(() => []),
      loans: new Set(),
      changed: () => undefined,
      warn: () => undefined,
    };
    this.controller = new UnitController(shared, address, this.memory);
  }

  get values(): Values {
    return this.controller.values;
  }

  get learnt(): Learnt {
    return structuredClone({ traits: this.memory.traits, hints: this.memory.hints });
  }

  traits(): Values {
    return this.controller.traits();
  }

  /** Forgets the look, and takes these values for what cannot be read. */
  assume(values: Values): void {
    const { known, model } = this.controller.state;
    known.doubt(lookKeys(model));
    known.learn(copy(values));
  }

  send(kind: "command" | "capture", values: Values): Promise<Result> {
    return this.controller.submit({ kind, values }, this.pendingWork);
  }

  /** Gives the keys that the unit has told just now, whatever it acknowledged before. One that it lacks is undefined. */
  async read(keys: readonly string[]): Promise<Values> {
    const { known } = this.controller.state;
    const since = performance.now();
    const before = only(known.values, keys);
    known.doubt(keys);
    await this.controller.submit({ kind: "read", values: {}, keys }, this.pendingWork).catch(() => undefined);
    const told = keys.filter((key) => known.isReadable(key) && known.isSure(key, since));
    known.learn(
      only(
        before,
        keys.filter((key) => !known.isReadable(key)),
      ),
    );
    return Object.fromEntries(told.map((key) => [key, known.values[key]]));
  }

  /** Ends what it is sending, with no further frame. */
  interrupt(): void {
    this.pendingWork.close();
    this.pendingWork = new PendingWork();
  }

  /** Resolves when a frame that it still has on the wire has had its answer. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.pendingWork.close();
    this.controller.stop();
    await this.line.line.whenFree();
  }
}
