// Gives a unit what it is owed, and tries again until that holds.
import { blackKeys, blackValues, hasOwnBlackout } from "../../commands/blackout";
import { findCommand } from "../../commands/parse";
import { commandsOf } from "../../devices/steps";
import { asLedError, type LedError } from "../../errors";
import { Delay } from "../../exchange/delay";
import type { UnitSession } from "../../exchange/session";
import type { Owed } from "../../unit/owed";
import type { Values } from "../../values/value";
import type { UnitContext } from "../context";
import { Message } from "../message";
import type { Part } from "../part";
import { PendingWork } from "../pending-work";
import { LookWriter } from "./look-writer";
import { isRampInTheWay, writeOwedLook } from "./owed-look";
import { lineFor } from "./report";

const RETRY_MS = 1000;
const CHECK_MS = 20;
const LONGEST_WAIT_FOR_NEWS_MS = 4000;
const CABINETS_RETURN_MS = 10_000;
/** How long a unit that answers, but takes nothing, may still be starting. */
const PATIENCE_MS = 60_000;

export interface RestoreOutcome {
  /** What had to be written. */
  set: Values;
  /** The keys that the unit would not take, or "all" where it took nothing. */
  refused: readonly string[] | "all";
}

export interface RestoreHost {
  warn(text: string): void;
  ended(outcome: RestoreOutcome): void;
}

export class Restorer {
  private delay: Delay | undefined;
  /** The keys that have been written, and whether the unit was seen to take each. */
  private readonly written = new Map<string, boolean>();
  private set: Values = {};
  private lookSeenAt = -Infinity;
  private readonly waits = new Set<Promise<unknown>>();
  private writer: LookWriter;

  constructor(
    private readonly context: UnitContext,
    private readonly host: RestoreHost,
  ) {
    this.writer = new LookWriter(context);
  }

  /** Starts, if the unit is back and owed its look. */
  check(): void {
    if (this.delay || !this.isNeeded) return;
    this.delay = new Delay();
    void this.restore(this.delay).then(() => {
      this.delay = this.context.isStarting = undefined;
      this.check();
    });
  }

  /** Restoring does not begin until this has settled, or for a few seconds at most. */
  waitFor(news: Promise<unknown>): void {
    this.waits.add(news);
    const end = (): void => void this.waits.delete(news);
    news.then(end, end);
  }

  stop(): void {
    this.delay?.cancel();
  }

  private get isNeeded(): boolean {
    const { context } = this;
    const { unit, link } = context;
    // Only a write can show whether a unit that may ignore reads is there.
    const mayBeThere =
      context.isOnline() || (unit.health.mayIgnoreReads && unit.health.status === "offline" && link.connection.isUp);
    return unit.wanted.needsRestore && mayBeThere && link.isRunning() && !context.isLent;
  }

  private async restore(delay: Delay): Promise<void> {
    const { context } = this;
    this.written.clear();
    this.set = {};
    this.writer = new LookWriter(context);
    for (let end = performance.now() + PATIENCE_MS; this.isNeeded && !delay.isCancelled;) {
      if (this.waits.size > 0) await this.waitForNews(delay);
      if (isRampInTheWay(context.unit)) await this.endRamps(delay);
      if (!this.isNeeded) return;
      const error = await this.takeTurn((session) => this.attempt(session));
      if (!error || !this.isNeeded) continue;
      // A unit that says it is busy, or says nothing, is waited for however long.
      if (error.code === "EXPIRED" || !context.isOnline()) end = performance.now() + PATIENCE_MS;
      if (performance.now() >= end)
        return this.finish(`Back online, but its look could not be restored: ${error.toString()}`, "all");
      context.isStarting = context.isOnline() || undefined;
      await delay.wait(RETRY_MS);
    }
  }

  /** Goes ahead of all that waits. Gives the error, if any. */
  private takeTurn(perform: (session: UnitSession) => Promise<void>): Promise<LedError | undefined> {
    const work = { kind: "restore", values: {}, perform } as const;
    const options = { pendingWork: new PendingWork(), lane: "passing", isFirst: true } as const;
    const message = new Message([{ context: this.context, work }], options).enqueue();
    return (message.parts[0] as Part).result.then(() => undefined, asLedError);
  }

  private async waitForNews(delay: Delay): Promise<void> {
    const end = performance.now() + LONGEST_WAIT_FOR_NEWS_MS;
    while (this.waits.size > 0 && performance.now() < end && !delay.isCancelled) await delay.wait(CHECK_MS);
    this.waits.clear();
  }

  /** Restoring writes the end of each ramp, so a step that came after it would move the level back. */
  private async endRamps(delay: Delay): Promise<void> {
    const { unit } = this.context;
    // A ramp behind a unit's own blackout would end in sight, on the start-up picture.
    if (hasOwnBlackout(unit.model) && unit.wanted.hasBeenAway) await this.takeTurn((session) => this.goBlack(session));
    while (isRampInTheWay(unit) && this.isNeeded && !delay.isCancelled) {
      unit.wanted.underWay.hurry();
      await delay.wait(CHECK_MS);
    }
  }

  private async goBlack(session: UnitSession): Promise<void> {
    const { model, wanted } = this.context.unit;
    if (!wanted.isBlackToShow) return;
    await this.writer.write(session, blackValues(model)).finally(() => this.noteWritten(session));
  }

  private async attempt(session: UnitSession): Promise<void> {
    const { unit } = this.context;
    const { model, wanted } = unit;
    // A held blackout has gone ahead. The next attempt has it in its look.
    if (session.purpose.isOvertaken || !wanted.needsRestore) return;
    // Until the wall is black, every further read keeps the boot picture on it.
    await session.read([...blackKeys(model), ...wanted.rangeKeys, ...wanted.layers.keysToReadFirst]);
    const { owed } = wanted;
    if (!owed || isRampInTheWay(unit)) return;
    const look = wanted.restoreStarted();
    session.purpose.notePlanned();
    await writeOwedLook(unit, session, this.writer, look).finally(() => this.noteWritten(session));
    // A message that it missed meanwhile needs another attempt.
    if (wanted.owed !== owed) return;
    // With nothing to write, a unit that may ignore reads has not shown that it is there.
    this.finish(this.context.isOnline() ? this.report(look, owed) : undefined, this.writer.refusedKeys);
  }

  private noteWritten({ report }: UnitSession): void {
    for (const key in report.set) this.written.set(key, report.wasSeenToTake(key));
    this.set = { ...this.set, ...report.set };
  }

  private report(look: Values, { cause, keys }: Owed): string | undefined {
    const { model, wanted } = this.context.unit;
    const { written, writer } = this;
    if (Object.keys(look).length === 0) return undefined;
    const isInputUnknown =
      findCommand(model, "input") &&
      !("input" in look) &&
      !commandsOf(model.commands, look).some(({ preset }) => preset);
    if (keys === "all" && isInputUnknown) writer.givenUp.set("input", "it was not known");
    // Cabinets that come back together are found one after the other.
    const isRepeat = cause === "cabinets" && performance.now() - this.lookSeenAt < CABINETS_RETURN_MS;
    if (cause !== "outage" && [...written.values()].includes(true)) this.lookSeenAt = performance.now();
    if (isRepeat) return undefined;
    const isBlack = wanted.isHolding && wanted.isBlackToShow;
    return lineFor({
      cause,
      isWholeLook: wanted.restoresLook || !wanted.layers.isEmpty,
      isBlack,
      written,
      givenUp: writer.givenUp,
    });
  }

  private finish(line: string | undefined, refused: RestoreOutcome["refused"]): void {
    const { wanted } = this.context.unit;
    wanted.layers.refused([...this.writer.givenUp.keys()]);
    wanted.restoreEnded();
    if (line) this.host.warn(line);
    this.host.ended({ set: this.set, refused });
    this.context.turnEnded(false);
  }
}
