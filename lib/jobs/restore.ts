// Gives a unit its look back after an outage: the same plan as for a scene, a key at a time, until it holds.
import { blackKeys, isDarkIn } from "../commands/blackout";
import { merged, shows } from "../commands/look";
import { findCommand } from "../commands/parse";
import { commandsOf } from "../devices/steps";
import { asLedError, hasCode } from "../errors";
import { Delay } from "../exchange/delay";
import type { UnitSession } from "../exchange/session";
import { Requeue } from "../exchange/transaction";
import type { Owed } from "../unit/owed";
import { only, type Values, without } from "../values/value";
import type { UnitContext } from "./context";
import { MoveWriter } from "./execution/move-writer";
import { NotTakenError, verify } from "./execution/verify";
import { Message } from "./message";
import type { Part } from "./part";
import { PendingWork } from "./pending-work";

const RETRY_MS = 1000;
const RAMP_CHECK_MS = 20;
/** How long a unit that answers, but takes nothing, may still be starting. */
const PATIENCE_MS = 60_000;

export class Restorer {
  private delay: Delay | undefined;
  /** What was owed when the attempt in progress began. */
  private owed: Owed | undefined;
  private readonly restored = new Set<string>();
  /** The keys that are not restored, each with the reason. */
  private readonly givenUp = new Map<string, string>();

  constructor(
    private readonly context: UnitContext,
    private readonly say: (text: string) => void,
  ) {}

  /** Starts, if the unit is back and owed its look. */
  check(): void {
    if (this.delay || !this.isNeeded) return;
    this.delay = new Delay();
    void this.restore(this.delay).then(() => {
      this.delay = this.context.isStarting = undefined;
      this.check();
    });
  }

  stop(): void {
    this.delay?.cancel();
  }

  private get isNeeded(): boolean {
    const { context } = this;
    return context.unit.wanted.needsRestore && context.isOnline() && context.link.isRunning();
  }

  private async restore(delay: Delay): Promise<void> {
    const { context } = this;
    this.restored.clear();
    this.givenUp.clear();
    for (let end = performance.now() + PATIENCE_MS; this.isNeeded && !delay.isCancelled;) {
      if (context.unit.wanted.underWay.hasRamps) await this.endRamps(delay);
      const work = { kind: "restore", values: {}, perform: (session: UnitSession) => this.attempt(session) } as const;
      const message = new Message([{ context, work }], {
        pendingWork: new PendingWork(),
        lane: "passing",
        isFirst: true,
      }).enqueue();
      const error = await (message.parts[0] as Part).result.then(() => undefined, asLedError);
      if (!error || !this.isNeeded) continue;
      // A unit that says it is busy is waited for, however long.
      if (error.code === "EXPIRED") end = performance.now() + PATIENCE_MS;
      if (performance.now() >= end)
        return this.finish(`Back online, but its look could not be restored: ${error.toString()}`);
      context.isStarting = true;
      await delay.wait(RETRY_MS);
    }
  }

  /** Restoring writes the end of each ramp, so a step that came after it would move the level back. */
  private async endRamps(delay: Delay): Promise<void> {
    const { wanted } = this.context.unit;
    while (wanted.underWay.hasRamps && this.isNeeded && !delay.isCancelled) {
      wanted.underWay.hurry();
      await delay.wait(RAMP_CHECK_MS);
    }
  }

  private async attempt(session: UnitSession): Promise<void> {
    const { model, wanted } = this.context.unit;
    // A held blackout has gone ahead. The next attempt has it in its look.
    if (session.purpose.isOvertaken) return;
    const black = blackKeys(model);
    // Until the wall is black, every further read keeps the boot picture on it.
    await session.read([...black, ...wanted.rangeKeys]);
    if (wanted.underWay.hasRamps) return;
    const look = wanted.restoreStarted();
    this.owed = wanted.owed;
    try {
      if (isDarkIn(model, look)) await this.write(session, only(look, black));
      await session.read(Object.keys(look));
      for (const { name, holdsFrame } of commandsOf(model.commands, look))
        if (holdsFrame && look[name] && !session.state[name]) this.givenUp.set(name, "its frame is gone");
      await this.write(session, look);
    } finally {
      for (const key in session.report.set) this.restored.add(key);
    }
    // A message that it missed meanwhile needs another attempt.
    if (wanted.owed === this.owed) this.finish(this.report(look));
  }

  /** A key that the unit refuses while it takes others costs that key alone. Any other refusal is thrown. */
  private async write(session: UnitSession, look: Values): Promise<void> {
    const { unit, driver } = this.context;
    for (let isTakingWrites = false; ; isTakingWrites = true) {
      const values = this.withoutGivenUp(look);
      const writer = new MoveWriter(this.context, session);
      try {
        await writer.write(values, async (move) => {
          // A missed message has changed the look meanwhile, and the rest of the old one must not show.
          if (unit.wanted.owed !== this.owed) throw new Requeue(0);
          await driver.prepare?.(session, move.values, move.values);
        });
        return await verify(writer, values);
      } catch (error) {
        const tried = writer.move?.values ?? {};
        const names = commandsOf(unit.model.commands, tried).map(({ name }) => name);
        const key = names.findLast(
          (name) => !shows(unit.model, session.state, name, tried[name]) && !this.givenUp.has(name),
        );
        const isRefusal = (hasCode(error, "REFUSED") || hasCode(error, "INVALID")) && !(error instanceof NotTakenError);
        if (!isRefusal || key === undefined) throw error;
        // The harmless write proves nothing of a unit that never answers, so it may still be starting.
        if (unit.writes.isAlwaysSilent && !findCommand(unit.model, key)?.refusable) throw error;
        if (isTakingWrites || Object.keys(session.report.set).length > 0) this.givenUp.set(key, "the unit refused it");
        else await this.writeHarmless(session, look, error);
      }
    }
  }

  /** Tells a unit that is still starting from one that refuses a value: it is sent what it shows already. */
  private async writeHarmless(session: UnitSession, look: Values, refusal: unknown): Promise<void> {
    const { unit, driver } = this.context;
    const [key = ""] = blackKeys(unit.model);
    const values = { [key]: session.state[key] ?? look[key] };
    const wasSet = key in session.report.set;
    if (values[key] === undefined) throw refusal;
    session.invalidate([key]);
    await driver.apply(session, values, values);
    if (!wasSet) session.report.withdraw([key]);
    await session.read([key]);
  }

  private withoutGivenUp(look: Values): Values {
    const { model } = this.context.unit;
    const keys = [...this.givenUp.keys()];
    const overlays = model.commands.filter(({ overlay }) => overlay && keys.includes(overlay.input));
    const closing = Object.fromEntries(overlays.map(({ name, overlay }) => [name, overlay?.off]));
    return without(merged(model, look, closing), keys);
  }

  private report(look: Values): string | undefined {
    if (Object.keys(look).length === 0) return undefined;
    if (!this.context.unit.wanted.restoresLook)
      return this.restored.size > 0 ? "Its blackout had not been lifted, so it is black again." : undefined;
    const hasInput = this.context.unit.model.commands.some(({ name }) => name === "input");
    const isInputKnown =
      !hasInput || "input" in look || commandsOf(this.context.unit.model.commands, look).some(({ preset }) => preset);
    if (!isInputKnown) this.givenUp.set("input", "it was not known");
    const left = [...this.givenUp].map(([key, reason]) => `${key} (${reason})`).join(", ");
    const keys = [...this.restored].join(", ");
    const start = keys ? `, and its look is restored: ${keys}` : left ? "" : ", with its look as it was";
    return `Back online${start}.${left && ` Not restored: ${left}.`}`;
  }

  private finish(line: string | undefined): void {
    this.context.unit.wanted.restoreEnded();
    if (line) this.say(line);
    this.context.turnEnded(false);
  }
}
