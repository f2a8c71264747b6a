// When a fault becomes an alarm, and when that is over. One unit's, and it outlives a deploy.
import { type Alarm, ALARM_NAMES, type AlarmName } from "../values/alarms";
import type { Finding } from "./faults";

/** An alarm that comes back within this time is flapping. It is also the longest wait before one is cleared. */
const FLAPPING_MS = 600_000;
const FLAPPING_FACTOR = 4;

export type StandingAlarms = Partial<Record<AlarmName, string>>;

export interface Verdict {
  events: { kind: "alarm" | "cleared"; alarm: AlarmName; what: string }[];
  /** When it has to be asked again although nothing has changed, on the clock of `performance`. */
  nextAt: number;
}

export class Alarms {
  /** Since when a finding has gone against what stands. */
  private readonly since = new Map<AlarmName, number>();
  private readonly flapping = new Map<AlarmName, { clearedAt: number; returns: number }>();

  constructor(readonly standing: StandingAlarms = {}) {}

  get list(): Alarm[] {
    return ALARM_NAMES.flatMap((name) => (this.standing[name] ? { name, text: this.standing[name] } : []));
  }

  judge(findings: Record<AlarmName, Finding>, delayMs: number, now: number): Verdict {
    const verdict: Verdict = { events: [], nextAt: Infinity };
    for (const name of ALARM_NAMES) {
      const finding = findings[name];
      const stands = name in this.standing;
      if (stands && finding?.isFault) this.standing[name] = finding.text;
      if (!finding || finding.isFault === stands) {
        this.since.delete(name);
        continue;
      }
      if (!this.since.has(name)) this.since.set(name, now);
      const dueAt = (this.since.get(name) ?? now) + (stands ? this.calmNeeded(name, delayMs) : delayMs);
      if (now < dueAt) {
        verdict.nextAt = Math.min(verdict.nextAt, dueAt);
        continue;
      }
      this.since.delete(name);
      if (stands) this.clear(name, now);
      else this.raise(name, finding.text, now - delayMs);
      verdict.events.push({ kind: stands ? "cleared" : "alarm", alarm: name, what: finding.text });
    }
    return verdict;
  }

  /** Nothing can be told for now, so every fault has to last its time anew. */
  pause(): void {
    this.since.clear();
  }

  /** Each time that it comes straight back, it has to stay away for longer. */
  private calmNeeded(name: AlarmName, delayMs: number): number {
    const { returns = 0 } = this.flapping.get(name) ?? {};
    if (returns === 0) return delayMs;
    return Math.max(delayMs, Math.min(Math.max(delayMs, 1000) * FLAPPING_FACTOR ** returns, FLAPPING_MS));
  }

  private raise(name: AlarmName, text: string, beganAt: number): void {
    const before = this.flapping.get(name);
    this.standing[name] = text;
    if (before && beganAt - before.clearedAt < FLAPPING_MS) before.returns++;
    else this.flapping.delete(name);
  }

  private clear(name: AlarmName, now: number): void {
    delete this.standing[name];
    this.flapping.set(name, { clearedAt: now, returns: this.flapping.get(name)?.returns ?? 0 });
  }
}
