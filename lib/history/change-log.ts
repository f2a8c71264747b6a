// Turns one unit's messages, restores and readings into lines: one for each change, and none where nothing changed.
import { blackoutIn } from "../commands/blackout";
import { lookKeys, previewKeyOf } from "../commands/look";
import { findCommand } from "../commands/parse";
import { asLedError, type ErrorCode } from "../errors";
import type { Result, Work } from "../jobs/work";
import type { Unit } from "../processor/unit";
import { HIDDEN } from "../values/text";
import { copy, satisfies, type Values, without } from "../values/value";
import type { Happening } from "./event";
import { FrontPanelWatch, keysTouchedBy } from "./front-panel";
import { type Change, changeText, failureText } from "./wording";

/** A slider's line ends when it has rested this long, or has moved for the longer time. */
const SLIDER_MS = { rest: 1500, longest: 30_000 };
/** A flow that keeps sending to a dead unit gets one line in this time. */
const SAME_FAILURE_MS = 60_000;

type Ending = Pick<Result, "status" | "set" | "held" | "changed"> | ErrorCode;

interface Sent {
  work: Work;
  by: string;
  touched?: readonly string[];
}

const isEmpty = (values: Values | undefined): boolean => Object.keys(values ?? {}).length === 0;
const shapeOf = ({ by, set, held }: Change): string => JSON.stringify([by, Object.keys({ ...set, ...held })]);

export class ChangeLog {
  private readonly frontPanel: FrontPanelWatch;
  private readonly running = new Set<Sent>();
  private readonly ended: { sent: Sent; ending: Ending; at: number }[] = [];
  /** What the unit showed, and what was held for it, as far as the history has been told. */
  private shown: Values = {};
  private held: Values = {};
  /** The names of the overrides that stand, by id. */
  private readonly overrides: Map<string, string>;
  private slider: { change: Change; startedAt: number; at: number; timer: NodeJS.Timeout } | undefined;
  private readonly failedAt = new Map<string, number>();

  constructor(
    private readonly unit: Unit,
    private readonly add: (happening: Happening) => void,
  ) {
    this.frontPanel = new FrontPanelWatch(unit);
    this.overrides = new Map(unit.overrides.map(({ id, name }) => [id, name]));
  }

  get awaitsReading(): boolean {
    return this.frontPanel.awaitsReading;
  }

  /** The line of a slider that may still be moving. */
  get openLine(): Happening | undefined {
    return this.slider && { ...this.lineOf(this.slider.change), at: this.slider.at };
  }

  /** Resolves when it has ended. What it did is worked out by `catchUp`. */
  async messageSent(work: Work, by: string, result: Promise<Result>): Promise<void> {
    const sent: Sent = { work, by };
    this.running.add(sent);
    // A copy, since the flow may change the result that it is given.
    const ending = await result.then(
      ({ status, set, held, changed }) => ({
        status,
        set: copy(set),
        held: held && copy(held),
        changed: changed?.slice(),
      }),
      (error: unknown) => asLedError(error).code,
    );
    this.running.delete(sent);
    this.ended.push({ sent, ending, at: performance.now() });
  }

  /** Anything may have changed, and not at the front panel. */
  noteAllTouched(): void {
    this.frontPanel.noteTouched(lookKeys(this.unit.model), performance.now());
  }

  restored(set: Values): void {
    if (!isEmpty(set)) this.noteChange({ by: "restore", set: this.worthTelling(set) });
    this.frontPanel.noteTouched(Object.keys(set), performance.now(), set);
  }

  failed(subject: string, code: ErrorCode, by: string): void {
    const now = performance.now();
    for (const [key, at] of this.failedAt) if (now - at >= SAME_FAILURE_MS) this.failedAt.delete(key);
    // A message that is not valid is reported by its node, and may have been by the unit too.
    const key = JSON.stringify([by, code, code === "INVALID" || code === "UNSUPPORTED" || subject]);
    if (code === "CLOSED" || this.failedAt.has(key)) return;
    this.failedAt.set(key, now);
    this.endSlider();
    this.add({ kind: "failed", code, by, what: failureText(subject, code, by) });
  }

  /** Writes the lines for all that has happened since the last call. */
  catchUp(): void {
    const { unit, frontPanel } = this;
    for (const { sent, ending, at } of this.ended.splice(0)) {
      const confirmed = typeof ending !== "string" && ending.status === "confirmed" ? ending.set : {};
      frontPanel.noteTouched([...this.touchedBy(sent), ...Object.keys(confirmed)], at, confirmed);
      this.noteEnding(sent, ending);
    }
    const busy = new Set<string>();
    for (const sent of this.running) for (const key of this.touchedBy(sent)) busy.add(key);
    const set = frontPanel.takeChanges((key) => busy.has(key));
    if (!isEmpty(set)) this.noteChange({ by: "front panel", set });
    if (this.running.size === 0) this.shown = unit.isOnline ? unit.snapshot() : {};
  }

  endSlider(): void {
    const { openLine } = this;
    clearTimeout(this.slider?.timer);
    this.slider = undefined;
    if (openLine) this.add(openLine);
  }

  private touchedBy(sent: Sent): readonly string[] {
    return (sent.touched ??= keysTouchedBy(this.unit.model, sent.work));
  }

  private noteEnding({ work, by }: Sent, ending: Ending): void {
    const scene = work.kind === "scene" ? work.name : work.kind === "override" ? work.scene : undefined;
    const override = work.kind === "override" ? this.noteOverride(work.id, work.start?.name) : undefined;
    if (typeof ending === "string") {
      const subject = scene === undefined ? Object.keys(work.values).join(", ") : `scene “${scene}”`;
      return this.failed(subject || "a message", ending, by);
    }
    if (ending.status === "superseded" && !override) return;
    const isNew = (key: string, known: Values, asked: Values): boolean =>
      findCommand(this.unit.model, key)?.kind !== "setting" || !satisfies(known[key], asked[key]);
    const newIn = (asked: Values, known: Values, written: readonly string[] = []): Values =>
      Object.fromEntries(Object.entries(asked).filter(([key]) => written.includes(key) || isNew(key, known, asked)));
    // Where the unit cannot be read, a scene writes everything, so that proves no change.
    const written = ending.changed?.filter((key) => this.unit.readingOf(key, -Infinity) !== undefined);
    const set = newIn(this.worthTelling(ending.set), this.shown, written);
    const held = newIn(this.worthTelling(ending.held ?? {}), this.held);
    this.held = { ...without(this.held, Object.keys(ending.set)), ...ending.held };
    if (override || !isEmpty(set) || !isEmpty(held)) this.noteChange({ by, set, held, scene, ...override });
  }

  /** Undefined where it was already as it is now. */
  private noteOverride(id: string, startsAs: string | undefined): Pick<Change, "override" | "isEnd"> | undefined {
    const stoodAs = this.overrides.get(id);
    if (startsAs === undefined) this.overrides.delete(id);
    else this.overrides.set(id, startsAs);
    if ((stoodAs === undefined) === (startsAs === undefined)) return undefined;
    return { override: startsAs ?? stoodAs, isEnd: startsAs === undefined };
  }

  /** Without what the audience cannot see, what a blackout implies, and what may be a secret. */
  private worthTelling(values: Values): Values {
    const { model } = this.unit;
    const { name, levels } = blackoutIn(model);
    const entries = Object.entries(values).flatMap(([key, value]) => {
      const command = findCommand(model, key);
      const isImplied = values[name] === true && levels.includes(key) && value === 0;
      if (command?.kind === "option" || key === previewKeyOf(model) || isImplied) return [];
      return [[key, command?.guarded ? HIDDEN : value] as const];
    });
    return Object.fromEntries(entries);
  }

  private noteChange(change: Change): void {
    const { slider, unit } = this;
    const keys = Object.keys({ ...change.set, ...change.held });
    const isLevels = !change.scene && !change.override && keys.every((key) => findCommand(unit.model, key)?.merges);
    const now = performance.now();
    const goesOn =
      slider && isLevels && shapeOf(slider.change) === shapeOf(change) && now - slider.startedAt < SLIDER_MS.longest;
    this.shown = { ...this.shown, ...change.set };
    if (goesOn) clearTimeout(slider.timer);
    else this.endSlider();
    if (!isLevels || change.by === "restore") return this.add(this.lineOf(change));
    const timer = setTimeout(() => this.endSlider(), SLIDER_MS.rest);
    this.slider = { change, startedAt: goesOn ? slider.startedAt : now, at: Date.now(), timer };
  }

  private lineOf(change: Change): Happening {
    const { set, held, scene, override, by } = change;
    return {
      kind: "change",
      ...((!isEmpty(set) || isEmpty(held)) && { set }),
      ...(!isEmpty(held) && { held }),
      ...(scene !== undefined && { scene }),
      ...(override !== undefined && { override }),
      by,
      what: changeText(this.unit, change),
    };
  }
}
