import { randomUUID } from "node:crypto";
import type { ServerResponse } from "node:http";
import { asLedError, LedError } from "../errors";
import { poll } from "../group/wall";
import { noteRejected } from "../history/events";
import { PendingWork } from "../jobs/pending-work";
import type { Outcome, PanelReport } from "./api";
import { lastChange, PanelEvent } from "./events";
import { failureOf, type HttpRequest } from "./http";
import { type Listener, Streams } from "./streams";
import type { Target } from "./targets";

const POLL_MS = 1000;
/** A group switches without reading first while its readings are under a second old. */
const GROUP_POLL_MS = 800;
/** How long an answer waits for a state that is older than a poll to be read anew. */
const FRESH_WAIT_MS = 400;
/** How long the outcome of a press is kept for a page that has no open stream. */
const OUTCOME_MS = 10_000;

export interface Press {
  target: Target;
  commands: Record<string, unknown>;
  request: HttpRequest;
  outcome: object | LedError;
}

/** The units and groups of one panel: it polls them while a page is open, and tells the pages what changes. */
export class Panel {
  units: readonly Target[] = [];
  groups: readonly Target[] = [];

  private readonly pendingWork = new PendingWork();
  private readonly streams = new Streams((isInUse) => this.follow(isInUse));
  private readonly touched = new Set<Target>();
  private readonly stops: (() => void)[] = [];
  private readonly contents = new PanelEvent("panel", "pages");
  private readonly outcomes = new Set<PanelEvent>();
  /** Tells this panel's marks from those of an earlier one. */
  private readonly run = randomUUID();
  private pending: NodeJS.Immediate | undefined;

  constructor(
    private readonly about: Omit<PanelReport, "units" | "groups">,
    private readonly onPress: (press: Press) => void,
  ) {}

  get report(): PanelReport {
    const [units = [], groups = []] = [this.units, this.groups].map((targets) => targets.map(({ id }) => id));
    return { ...this.about, units, groups };
  }

  /** The pages start afresh, so that none keeps a unit that is gone. */
  show(units: readonly Target[], groups: readonly Target[]): void {
    this.streams.end();
    [this.units, this.groups] = [units, groups];
  }

  /** `seen` is the mark up to which a page has been told already. */
  stream(response: ServerResponse, listener: Listener, seen = ""): void {
    const all = [...this.units, ...this.groups];
    const { report } = this;
    const [run, change] = seen.split(" ");
    const since = run === this.run ? Number(change) || 0 : 0;
    this.contents.update(report, () => report);
    // Streams that are open already must not miss what this brings up to date.
    if (since === 0 || !this.streams.isInUse) this.streams.tell(all.flatMap((target) => target.update()));
    const events = [this.contents, ...all.flatMap((target) => target.events), ...this.outcomes];
    const news = events.filter(({ changedAt }) => changedAt > since);
    this.streams.add(response, listener, news, `${this.run} ${lastChange()}`);
  }

  async reports(targets: readonly Target[]): Promise<object[]> {
    let timer: NodeJS.Timeout | undefined;
    const units = this.streams.isInUse ? [] : targets.flatMap((target) => target.units).filter((unit) => unit.isOnline);
    await Promise.race([
      Promise.all(units.map((unit) => unit.keepFresh(POLL_MS))),
      new Promise((resolve) => (timer = setTimeout(resolve, FRESH_WAIT_MS))),
    ]);
    clearTimeout(timer);
    return targets.map((target) => target.report());
  }

  async press(target: Target, commands: Record<string, unknown>, request: HttpRequest): Promise<object> {
    const client = request.socket.remoteAddress?.replace(/^::ffff:/, "");
    const by = `${this.about.name || "led-panel"} (${client})`;
    const outcome = await this.pendingWork.onBehalfOf(by, (own) => target.perform(commands, own)).catch(asLedError);
    this.onPress({ target, commands, request, outcome });
    if (!(outcome instanceof LedError)) return outcome;
    noteRejected(target.units, outcome, by);
    throw outcome;
  }

  /** The page hears the outcome in its stream, so that a press which waits for its unit holds no connection. */
  async pressFor(page: string, press: string, ...[target, ...rest]: Parameters<Panel["press"]>): Promise<void> {
    const ending: Omit<Outcome, "press"> = await this.press(target, ...rest).then(
      (result: { persistent?: boolean }) => ({ persistent: result.persistent }),
      (error: unknown) => ({ error: failureOf(error) }),
    );
    const event = new PanelEvent("outcome", { page });
    const changed = [target, ...this.units.filter(({ units }) => units.some((unit) => target.units.includes(unit)))];
    this.streams.tell(changed.flatMap((each) => each.update()));
    event.update(press, () => ({ press, ...ending }));
    this.streams.tell([event]);
    this.outcomes.add(event);
    setTimeout(() => this.outcomes.delete(event), OUTCOME_MS).unref();
  }

  endStreamsOf(session: string): void {
    this.streams.end(session);
  }

  close(): void {
    this.streams.end();
    this.pendingWork.close();
  }

  private follow(isInUse: boolean): void {
    for (const stop of this.stops.splice(0)) stop();
    clearImmediate(this.pending);
    this.pending = undefined;
    if (!isInUse) return;
    for (const target of [...this.units, ...this.groups]) {
      const touch = (): void => this.touch(target);
      this.stops.push(target.wall.watch(touch), target.wall.scenes.watch(touch));
    }
    // A cue list may move although no state does.
    const timer = setInterval(() => [...this.units, ...this.groups].forEach((target) => this.touch(target)), POLL_MS);
    this.stops.push(() => clearInterval(timer));
    for (const { wall } of this.units) this.stops.push(poll(wall, POLL_MS));
    for (const { wall } of this.groups) this.stops.push(poll(wall, GROUP_POLL_MS));
  }

  private touch(target: Target): void {
    this.touched.add(target);
    this.pending ??= setImmediate(() => {
      const changed = [...this.touched].flatMap((each) => each.update());
      this.pending = undefined;
      this.touched.clear();
      if (changed.length > 0) this.streams.tell(changed);
    });
  }
}
