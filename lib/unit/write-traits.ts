import { hexByte } from "../protocol/hex";
import type { Hints } from "./hints";

/** One silence may be a lost frame. */
const SILENCES_TO_BELIEVE = 2;

/** Learns which writes a unit obeys without an answer. An answer always corrects it. */
export class WriteTraits {
  /** When the unit last took a write. The last one before a deploy counts, although nobody has heard its answer. */
  lastTakenAt: number;

  private readonly answered = new Set<number>();
  private readonly silent: Set<number>;
  private readonly silences = new Map<number, number>();
  private readonly hints: Hints;

  constructor(private readonly memory: { hints: Hints; lastWriteSentAt: number }) {
    this.hints = memory.hints;
    this.silent = new Set(this.hints.silentWrites);
    this.lastTakenAt = memory.lastWriteSentAt;
  }

  /** For the report. */
  get silentOperations(): string[] {
    return [...this.silent].sort((a, b) => a - b).map(hexByte);
  }

  /** A unit that has obeyed in silence and never answered is expected to go on so. */
  get isAlwaysSilent(): boolean {
    return this.silent.size > 0 && this.answered.size === 0 && !this.hints.answersSomeWrites;
  }

  isSilent(operation: number): boolean {
    return this.silent.has(operation) || this.isAlwaysSilent;
  }

  hasBeenAnswered(operation: number): boolean {
    return this.answered.has(operation);
  }

  wasSent(): void {
    this.memory.lastWriteSentAt = performance.now();
  }

  wasAnswered(operation: number): void {
    this.answered.add(operation);
    if (this.silent.size > 0) {
      this.silent.delete(operation);
      this.keep();
    }
    if (this.silences.size > 0) this.silences.delete(operation);
  }

  /**
   * The unit is there, but did not answer this write. For a write that it has answered before, that counts only if it
   * obeyed.
   */
  wasSilent(operation: number, wasObeyed: boolean): void {
    const isNew = !this.answered.has(operation);
    if (!isNew && !wasObeyed) return;
    const count = (this.silences.get(operation) ?? 0) + 1;
    this.silences.set(operation, count);
    if ((isNew && wasObeyed) || count >= SILENCES_TO_BELIEVE) this.silent.add(operation);
    this.keep();
  }

  /** Takes over what a check has found. */
  adopt({ silentWrites = [], answersSomeWrites }: Hints): void {
    for (const operation of silentWrites) this.silent.add(operation);
    this.hints.answersSomeWrites ||= answersSomeWrites;
    this.keep();
  }

  forgetLearnt(): void {
    for (const learnt of [this.answered, this.silent, this.silences]) learnt.clear();
    this.keep();
  }

  private keep(): void {
    const { hints, silent, answered } = this;
    hints.silentWrites = silent.size > 0 ? [...silent].sort((a, b) => a - b) : undefined;
    hints.answersSomeWrites = (silent.size > 0 && (answered.size > 0 || hints.answersSomeWrites)) || undefined;
  }
}
