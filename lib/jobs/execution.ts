// One message's turn on the line: it is made plain, planned, written, checked, and taken as wanted.
import { blackKeys, blackoutIn, darknessOf } from "../commands/blackout";
import { lookIn, overlayKeys, shows } from "../commands/look";
import { type Move, type Plan, plan } from "../commands/plan";
import { commandsOf, keysOf, stepsOf } from "../devices/steps";
import { hasCode, LedError } from "../errors";
import type { UnitSession } from "../exchange/session";
import { Overtaken } from "../exchange/transaction";
import { FRESH_MS } from "../unit/known";
import type { Change } from "../unit/blackout/blackout";
import type { AskedValues } from "../values/relative";
import { changedKeys, only, type Values } from "../values/value";
import type { UnitContext } from "./context";
import { dependsOnUnit, hidesUnreadLevel, resolveValues } from "./resolve";

/** The unit acknowledged a scene, and does not show it. */
export class NotTakenError extends LedError {}

export interface Executed extends Omit<Plan, "moves"> {
  /** The message's values, made plain. */
  values: Values;
  /** For a scene: the keys whose value is not what it was. */
  changed?: string[];
  held?: Values;
  /** What brings the light back if that which waits behind the black is refused. */
  relight?: Values;
}

export class Execution {
  /** The move that is being written, or was when the unit refused. */
  move: Move | undefined;
  /** What the unit showed before, as far as that is certain. */
  private readonly before: Values = {};
  private readonly done: string[] = [];
  private change: Change | undefined;
  private proof: string | undefined;

  constructor(
    private readonly context: UnitContext,
    private readonly session: UnitSession,
  ) {}

  /** `checked` resolves when the other units of a group can take the message too. */
  async run(asked: AskedValues, checked?: (values: Values) => Promise<void>): Promise<Executed> {
    const { context, session } = this;
    const { wanted } = context.unit;
    if (!session.isScene && !checked && this.isLone(asked)) return this.runLone(asked);
    const atStart = session.isScene ? { ...session.state } : {};
    try {
      if (session.isScene && !checked) await this.startAtOnce(asked);
      const values = await resolveValues(context, session, asked);
      if (checked) await checked(values);
      const relight = values.transition && !wanted.isBlack ? this.levelsIn(wanted.view) : undefined;
      const asRead = session.isScene ? { ...session.state } : {};
      const { change, ramps, behindBlack } = await this.carryOut(values);
      if (ramps.length === 0) this.reportBlackout(change.values);
      // A scene's first writes may have set levels that the change, which is worked out after them, no longer has.
      const written = session.isOvertaken ? {} : this.levelsIn(session.set);
      wanted.messageApplied(change, this.keysOf({ ...written, ...change.values }));
      if (this.proof) context.unit.proven.add(this.proof);
      const executed = { values, ramps, behindBlack, relight, held: change.held };
      if (!session.isScene) {
        context.unit.presetFingerprint = undefined;
        return executed;
      }
      context.unit.presetFingerprint = ramps.length === 0 ? await this.fingerprint(values) : undefined;
      const differs = [atStart, asRead].flatMap((state) => changedKeys(state, session.state));
      const changed = Object.keys(session.set).filter((name) => differs.includes(name) || !session.hasRead(name));
      return { ...executed, changed };
    } catch (error) {
      await this.failed(error);
      // It did take, but the unit has lost it again. As a missed message, it follows with the look.
      if (error instanceof NotTakenError && wanted.needsRestore)
        throw new LedError("TIMEOUT", "The unit was away in the middle of the scene.");
      throw error;
    }
  }

  /** A blackout may overtake it at any point. What it has not written of its levels by then is held. */
  private async carryOut(values: Values): Promise<Omit<Plan, "moves"> & { change: Change }> {
    const { context, session } = this;
    const { wanted } = context.unit;
    // A blackout has to be wanted before anything is held behind it.
    while (!session.isUrgent && context.link.queue.urgentWork) await context.link.queue.urgentWork;
    const { isOvertaken } = session;
    const change = (this.change = wanted.changeFor(values, isOvertaken));
    // The steps of a held blackout's fade do not queue, and would come between these writes.
    const black = blackKeys(context.unit.model);
    if (wanted.isHolding && (!change.isBlack || (values.blackout && !isOvertaken))) wanted.underWay.cancel(black);
    try {
      const isShowing = session.isScene && (await this.isPresetShowing(values));
      const planned = isShowing ? { ramps: [] } : await this.write(change.values);
      if (session.isScene) await this.verify(change.values);
      if (session.isOvertaken === isOvertaken) return { ...planned, change };
    } catch (error) {
      if (!(error instanceof Overtaken) || isOvertaken) throw error;
    }
    return this.carryOut(values);
  }

  /** Plans anew after each move, since that may have taught something. With `isEager`, it stops where it would read. */
  async write(values: Values, isEager = false, prepare?: (move: Move) => Promise<unknown>): Promise<Plan> {
    const { context, session, done } = this;
    const { model, known } = context.unit;
    const maySkip = (key: string): boolean => session.isScene && session.hasRead(key);
    const mayBeDark = context.unit.wanted.needsRestore || context.unit.wanted.isBlack;
    const asked = new Set<string>();
    for (;;) {
      if (values.transition && !isEager) await this.readLevels(values);
      const planned = plan(model, { values, maySkip, done, mayBeDark }, session.state);
      const [move] = planned.moves;
      if (!move) return planned;
      const risks = planned.moves.flatMap((each) => each.risks);
      const needed = [...move.restsOn, ...(isEager && this.isProven(values) ? [] : risks)];
      const unread = needed.filter((key) => !asked.has(key) && !done.includes(key) && !known.mayBuildOn(key));
      const toRead = [...unread, ...move.restsOn.filter((key) => !asked.has(key) && !(key in session.state))];
      if (isEager && (unread.length > 0 || planned.ramps.length > 0 !== Boolean(values.transition))) return planned;
      if (!isEager && toRead.length > 0) {
        for (const key of toRead) asked.add(key);
        await session.read(toRead);
        continue;
      }
      this.remember([...risks, ...this.keysOf(move.values), ...overlayKeys(model)]);
      this.move = move;
      if (prepare) await prepare(move);
      session.stage = move.stage;
      session.isLighting = darknessOf(model, move.values) === false;
      await context.driver.apply(session, move.values, values).finally(() => {
        [session.stage, session.isLighting] = [undefined, false];
      });
      // A preset that was showing no longer reads as itself now, and must not be recalled over this move.
      const isPlanned = (name: string): boolean => planned.moves.some((each) => name in each.values);
      for (const { name, preset } of commandsOf(model.commands, values))
        if (preset && !isPlanned(name) && !isEager) done.push(name);
      if (move.isRampStart) for (const key in move.values) delete session.set[key];
      else done.push(...Object.keys(move.values));
    }
  }

  /** A fade starts from the present level, which a preset may just have changed. */
  private async readLevels(values: Values): Promise<void> {
    const { session, done } = this;
    const levels = this.keysOf(values).filter((key) => this.isLevel(key));
    await session.read(levels);
    if (done.length > 0) await session.readAgain(levels.filter((key) => !(key in session.state)));
  }

  /** Compares what has been written with what the unit now says. */
  async verify(values: Values): Promise<void> {
    const { session } = this;
    const { model } = this.context.unit;
    const written = stepsOf(model.commands, values).filter(
      ({ command }) => command.kind === "setting" && command.name in session.set,
    );
    const names = written.map(({ command }) => command.name);
    if (this.move) await session.readAgain(names);
    const failed: Values = {};
    for (const { command, value } of written) {
      const { name } = command;
      // A preset may no longer read as itself once anything else has been changed.
      const isOverridden = command.preset
        ? names.at(-1) !== name
        : command.overrides?.(value).some((other) => names.includes(other));
      const isCovered = session.isOvertaken && blackKeys(model).includes(name);
      if (
        isOverridden ||
        isCovered ||
        command.isTransient?.(values) ||
        !session.hasRead(name) ||
        !session.needs(name, value)
      )
        continue;
      failed[name] = { wanted: value, found: session.state[name] ?? null };
      delete session.set[name];
    }
    if (Object.keys(failed).length === 0) return;
    const text = `The unit acknowledged the scene, but this did not take: ${JSON.stringify(failed)}.`;
    throw new NotTakenError("REFUSED", `${text} Check its front panel.`, { failed });
  }

  /** One absolute command that has nothing to do with a black, a ramp or a preset. Most messages are. */
  private isLone(asked: AskedValues): boolean {
    const { model, wanted, presetFingerprint } = this.context.unit;
    const [command, other] = commandsOf(model.commands, asked);
    const isQuiet = !wanted.isBlack && !wanted.needsRestore && wanted.underWay.isEmpty && !presetFingerprint;
    if (model.holdsBlackout && blackKeys(model).includes(command?.name ?? "")) return false;
    return isQuiet && !!command && !other && !command.madeOf && !command.refusable && !command.overlay;
  }

  /** Its plan is itself, and what it sets becomes wanted once it is known. The wire waits while this runs. */
  private async runLone(asked: AskedValues): Promise<Executed> {
    const { context, session } = this;
    const values = await resolveValues(context, session, asked);
    await context.driver.apply(session, values, values);
    const { wanted } = context.unit;
    // No reading will bring it into the look, or not before the look has been restored.
    if (session.isOneWay || session.isUnconfirmed || wanted.needsRestore)
      wanted.messageApplied(wanted.changeFor(values));
    return { values, ramps: [] };
  }

  /** The audience waits for the picture, not for our reads. So a scene first writes what is right whatever they find. */
  private async startAtOnce(asked: AskedValues): Promise<void> {
    const { context, session } = this;
    const { model, wanted, known, presetFingerprint } = context.unit;
    // The levels behind a black have to be read, and a preset that may be showing must not be played again.
    const isStale = (level: string): boolean => !(level in asked) && !known.mayBuildOn(level);
    const guardsBlack = wanted.isHolding || (wanted.isBlack && blackoutIn(model).levels.some(isStale));
    const mustRead = commandsOf(model.commands, asked).some(
      (command) =>
        command.kind === "action" ||
        dependsOnUnit(command, asked[command.name]) ||
        hidesUnreadLevel(context.unit, command.name, asked[command.name]) ||
        (command.madeOf && asked[command.name]) ||
        (guardsBlack && (command.madeOf ?? blackKeys(model).includes(command.name))) ||
        (command.preset && presetFingerprint !== undefined) ||
        (command.installation && !shows(model, known.values, command.name, asked[command.name] as Values)),
    );
    if (mustRead || Object.keys(known.values).length === 0) return;
    await session
      .assumingKnown(async () => {
        this.change = wanted.changeFor(await resolveValues(context, session, asked), session.isOvertaken);
        await this.write(this.change.values, true);
      })
      .catch((error: unknown) => {
        // A refusal may be due to a state that is out of date, so it is left to the attempt that reads first.
        if (error instanceof Overtaken) return;
        const mayLearn = Object.keys(this.move?.values ?? asked).some((key) => known.isReadable(key));
        if (!mayLearn || (!hasCode(error, "REFUSED") && !hasCode(error, "INVALID"))) throw error;
      });
    this.done.splice(0, Infinity, ...Object.keys(session.set));
    this.move = undefined;
    await session.readAgain(this.done);
  }

  /** The unit has taken these very inputs together before, so a refusal need not be prepared for. */
  private isProven(values: Values): boolean {
    const { model, proven } = this.context.unit;
    const steps = stepsOf(model.commands, values).filter(
      ({ command }) => command.refusable ?? command.name === "input",
    );
    this.proof = JSON.stringify(steps.map(({ command, value }) => [command.name, value]));
    return proven.has(this.proof) || !steps.some(({ command }) => command.refusable);
  }

  /** A preset with adjustments on top cannot be recognised by reading, so the last such scene is remembered. */
  private async fingerprint(values: Values): Promise<string | undefined> {
    const { session } = this;
    const preset = stepsOf(this.context.unit.model.commands, values).find(({ command }) => command.preset);
    if (!preset || !session.hasRead(preset.command.name)) return undefined;
    const watched = [...Object.keys(values), ...keysOf(preset)];
    await session.read(watched);
    return JSON.stringify([values, watched.map((name) => session.state[name])]);
  }

  private async isPresetShowing(values: Values): Promise<boolean> {
    const { presetFingerprint, wanted } = this.context.unit;
    return !!presetFingerprint && wanted.underWay.isEmpty && presetFingerprint === (await this.fingerprint(values));
  }

  /** A refused message leaves the picture as it was. Whatever stays of a failed one is wanted all the same. */
  private async failed(error: unknown): Promise<void> {
    const { context, session, change } = this;
    const { model, wanted } = context.unit;
    if (!change || session.writesSent === 0) return;
    context.unit.presetFingerprint = undefined;
    const isRefused = hasCode(error, "REFUSED");
    const isPutBack = isRefused && !(error instanceof NotTakenError);
    if (isPutBack) await this.putBack();
    // A preset that stays in effect does not end the fade of a level that has been put back.
    wanted.underWay.cancel(isPutBack ? Object.keys(session.set) : this.keysOf(isRefused ? session.set : change.values));
    if (change.isBlack && blackoutIn(model).levels.some((level) => level in session.set))
      wanted.messageApplied({ ...change, values: only(session.set, blackoutIn(model).levels) });
  }

  /** What is put back leaves the message's `set`. What is not certain, or cannot be put back, stays in it. */
  private async putBack(): Promise<void> {
    const { context, session, before } = this;
    const { model } = context.unit;
    const look = lookIn(model, before);
    const set = { ...session.set };
    const has = (key: string): boolean => shows(model, session.state, key, look[key] ?? before[key]);
    const overlays = overlayKeys(model);
    // An overlay that has been closed and opened again may have lost its input.
    const touched = [...this.keysOf(set), ...(overlays.some((key) => key in set) ? overlays : [])];
    const changed = touched.filter((key) => key in look && !has(key));
    // An open overlay has to be named for the input under it to change.
    const keys = changed.some((key) => key === "input" || overlays.includes(key)) ? [...changed, ...overlays] : changed;
    await new Execution(context, session).write(only(look, keys)).catch(() => undefined);
    for (const key in session.set) if (!(key in set) || (key in before && has(key))) delete session.set[key];
  }

  private remember(keys: readonly string[]): void {
    const { before, session } = this;
    const { known } = this.context.unit;
    const touched = this.keysOf(session.set);
    const since = performance.now() - FRESH_MS;
    for (const key of keys) {
      if (key in before || touched.includes(key) || session.state[key] === undefined) continue;
      if (session.isReadNow(key) || known.isSure(key, since) || !known.isReadable(key))
        before[key] = session.state[key];
    }
  }

  /** A switch that is made of levels has taken effect with them. */
  private reportBlackout(values: Values): void {
    const { session } = this;
    const { name, levels } = blackoutIn(this.context.unit.model);
    if (levels.length > 0 && (!session.isScene || levels.some((level) => level in session.set)))
      session.reportSet({ [name]: values[name] });
  }

  private levelsIn(values: Values): Values {
    return only(values, blackoutIn(this.context.unit.model).levels);
  }

  private isLevel(key: string): boolean {
    return this.context.unit.model.commands.some(({ name, param }) => name === key && param.type === "level");
  }

  /** The state keys that these values change. A blackout changes only the levels that it is spelt out as. */
  private keysOf(values: Values): string[] {
    return stepsOf(this.context.unit.model.commands, values).flatMap((step) =>
      step.command.madeOf ? [] : keysOf(step),
    );
  }
}
