import { asLedError, type LedError } from "../../errors";
import type { Processor } from "../../processor/processor";
import type { Settings } from "../../processor/settings";
import type { Learnt, SpareUnit } from "../../processor/spare-unit";
import type { Values } from "../../values/value";
import { driverSettingsOf, type Recording } from "../recording";

/** The driver that a check speaks through. All that it is given goes into the recording, so that it can be replayed. */
export class CheckingDriver {
  private spare: SpareUnit;

  constructor(
    private readonly processor: Processor,
    private readonly address: number,
    public settings: Settings,
    private readonly recording: Recording,
  ) {
    this.spare = this.start();
  }

  get values(): Values {
    return this.spare.values;
  }

  get learnt(): Learnt {
    return this.spare.learnt;
  }

  get traits(): Values {
    return { ...this.spare.learnt.traits, ...this.spare.traits() };
  }

  useSettings(change: Partial<Settings>): void {
    const { learnt } = this.spare;
    this.settings = { ...this.settings, ...change };
    void this.spare.stop();
    // What it made of silence may have been the old settings' doing.
    this.spare = this.start({ traits: learnt.traits, hints: {} });
  }

  assume(values: Values): void {
    this.spare.assume(values);
    this.recording.steps.push({ do: "assume", values });
  }

  async read(keys: readonly string[]): Promise<Values> {
    const { frames, steps } = this.recording;
    const from = frames.length;
    const told = await this.spare.read(keys);
    steps.push({ do: "read", keys, frames: [from, frames.length], told });
    return told;
  }

  /** Gives the error, if it fails. */
  async send(kind: "command" | "capture", values: Values): Promise<LedError | undefined> {
    const { frames, steps } = this.recording;
    const from = frames.length;
    const end = await this.spare.send(kind, values).catch(asLedError);
    const isError = end instanceof Error;
    steps.push({ do: kind, values, frames: [from, frames.length], result: isError ? end.code : end.status });
    return isError ? end : undefined;
  }

  interrupt(): void {
    this.spare.interrupt();
  }

  stop(): Promise<void> {
    return this.spare.stop();
  }

  private start(learnt?: Learnt): SpareUnit {
    this.recording.steps.push({ do: "start", settings: driverSettingsOf(this.settings) });
    return this.processor.spareUnit(this.address, this.settings, learnt);
  }
}
