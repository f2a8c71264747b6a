import { blackoutIn, darknessOf } from "../commands/blackout";
import { lookKeys, overlayKeys } from "../commands/look";
import { findCommand } from "../commands/parse";
import { type Model, STATUS_LAG_MS } from "../devices/device";
import { same, satisfies, unknown, type Value, type Values } from "../values/value";
import type { ReadPlan } from "./read-plan";

/** How old a reading may be for something visible to rest on it. */
export const FRESH_MS = 1000;

/** What a unit shows, how we know that, and since when. A key that is not known is absent. */
export class Known {
  /** Counts the changes. */
  version = 0;
  /** The last reading went against an acknowledgement of a moment ago, and was not believed. */
  isLagging = false;

  /** Called before a reading is taken in that differs from what the unit showed before a gap. */
  onChangeInGap: (() => void) | undefined;

  private readonly acknowledgedAt = new Map<string, number>();
  /** What a broadcast has sent, which no unit acknowledges. */
  private readonly expected = new Map<string, { value: Value; at: number }>();
  /** The look from before a gap, for the keys that have been neither read nor written since. */
  private readonly beforeGap = new Map<string, Value>();

  /** `values` outlives a deploy, for the sake of what cannot be read. */
  constructor(
    private readonly model: Model,
    readonly pages: ReadPlan,
    readonly values: Values,
  ) {}

  /** Undefined means no longer known. For a reading, `askedAt` is when the unit was asked. */
  learn(news: Values, askedAt?: number): void {
    const { values, version } = this;
    if (this.beforeGap.size > 0) this.compareWithBeforeGap(news, askedAt);
    for (const key in news) {
      const value = news[key];
      if (askedAt === undefined && value !== undefined) this.expected.delete(key);
      if (same(values[key], value)) continue;
      if (askedAt !== undefined && this.contradicts(key, value, askedAt)) this.isLagging = true;
      else this.set(key, value);
    }
    const { name, levels } = blackoutIn(this.model);
    if (this.version !== version && levels.length > 0) this.set(name, darknessOf(this.model, values));
  }

  /** Whether some of the look has not been seen since a gap. */
  get hasGap(): boolean {
    return this.beforeGap.size > 0;
  }

  /**
   * For a moment we could not see these keys, so the unit may have started again. A difference is a person's only if we
   * were watching: this is where every kind of gap comes in.
   */
  noteGap(keys: readonly string[] = lookKeys(this.model)): void {
    const look = lookKeys(this.model);
    for (const key of keys) {
      const value = this.values[key];
      if (value !== undefined && look.includes(key) && this.pages.pagesWith([key]).length > 0)
        this.beforeGap.set(key, value);
    }
  }

  /** A page with these keys has been read, so later differences in them are a person's. */
  noteSeen(keys: readonly string[]): void {
    if (this.beforeGap.size > 0) for (const key of keys) this.beforeGap.delete(key);
  }

  /** The unit has just shown that it took these keys, whose values have been learnt. */
  acknowledge(keys: readonly string[]): void {
    for (const key of keys) this.acknowledgedAt.set(key, performance.now());
  }

  /** These values were sent without asking for an answer. A status that still shows others may only be trailing. */
  expect(values: Values): void {
    for (const [key, value] of Object.entries(values))
      if (value !== undefined) this.expected.set(key, { value, at: performance.now() });
  }

  /** A newer write of these keys is going out, so a status that no longer shows a broadcast's values is right. */
  stopExpecting(keys: readonly string[]): void {
    if (this.expected.size > 0) for (const key of keys) this.expected.delete(key);
  }

  /** A write may or may not have changed these keys. */
  doubt(written: readonly string[]): void {
    const ofInput = written.includes("input") ? this.model.commands.filter(({ perInput }) => perInput) : [];
    const keys = [...written, ...ofInput.map(({ name }) => name)];
    this.noteSeen(keys);
    this.learn(unknown(keys));
    this.pages.outdate(this.pages.pagesWith(keys), true);
  }

  isReadable(key: string): boolean {
    return this.pages.pagesWith([key]).some((page) => this.pages.hasAnswered(page));
  }

  /** Whether the unit itself has told the key's value, or its absence, since that time. */
  isSure(key: string, since: number): boolean {
    const { pages } = this;
    const isThere = this.values[key] !== undefined;
    if (isThere && (this.acknowledgedAt.get(key) ?? NaN) >= since) return true;
    const own = pages.pagesWith([key]);
    return (
      own.length > 0 &&
      own.every((page) => (pages.readAt(page) ?? NaN) >= since && (isThere || !pages.isOutdated(page)))
    );
  }

  /** Whether a write may rest on the key: it is fresh, or no reading could make it any surer. */
  mayBuildOn(key: string): boolean {
    const isAskable = this.pages.pagesWith([key]).some((page) => !this.pages.seemsMissing(page));
    return !isAskable || this.isSure(key, performance.now() - FRESH_MS);
  }

  /** What can be read has to be read again. An outage may have been a power cut, which only installation settings outlast. */
  forget(isOutage: boolean): void {
    const isGone = (key: string): boolean =>
      this.isReadable(key) || (isOutage && !findCommand(this.model, key)?.installation);
    this.learn(unknown(Object.keys(this.values).filter(isGone)));
    this.pages.reset();
    this.acknowledgedAt.clear();
    this.expected.clear();
    this.beforeGap.clear();
  }

  /** A page that was refused says nothing of its keys, and what it said before is not to be built on. */
  noteRefused(keys: readonly string[]): void {
    this.noteGap(keys);
    for (const key of keys) if (this.values[key] !== undefined && this.isReadable(key)) this.set(key, undefined);
  }

  /** The unit has started again, and has lost what it was told and cannot be asked. */
  forgetUnreadable(): void {
    const isGone = (key: string): boolean => !this.isReadable(key) && findCommand(this.model, key)?.look === true;
    this.learn(unknown(Object.keys(this.values).filter(isGone)));
  }

  private compareWithBeforeGap(news: Values, askedAt: number | undefined): void {
    // A write of ours explains any change of the keys that it touches.
    if (askedAt === undefined) return this.noteSeen(Object.keys(news));
    const differs = ([key, before]: [string, Value]): boolean =>
      news[key] !== undefined && !satisfies(news[key], before) && !this.contradicts(key, news[key], askedAt);
    if (![...this.beforeGap].some(differs)) return;
    this.beforeGap.clear();
    this.onChangeInGap?.();
  }

  private set(key: string, value: Value | undefined): void {
    if (value === undefined) delete this.values[key];
    else this.values[key] = value;
    this.version++;
  }

  /** True if a reading disagrees with a write that was acknowledged, or broadcast, in the second before it. */
  private contradicts(key: string, value: Value | undefined, askedAt: number): boolean {
    const command = findCommand(this.model, key);
    const expected = this.expected.get(key);
    if (command?.look && expected && value !== undefined && askedAt - expected.at < STATUS_LAG_MS)
      return !satisfies(value, expected.value);
    const isRecent = askedAt - (this.acknowledgedAt.get(key) ?? -Infinity) < STATUS_LAG_MS;
    if (!isRecent || !command?.look || this.values[key] === undefined) return false;
    // A missing key disagrees only where it is an overlay's input, which means that the overlay is closed.
    return value === undefined
      ? !command.overlay && overlayKeys(this.model).includes(key)
      : !satisfies(value, this.values[key]);
  }
}
