import type { ServerResponse } from "node:http";
import { asLedError, LedError } from "../errors";
import { poll } from "../group/wall";
import { Sender } from "../jobs/sender";
import type { HttpRequest } from "./http";
import { Streams } from "./streams";
import type { Target } from "./targets";

const POLL_MS = 1000;
/** A group switches without reading first while its readings are under a second old. */
const GROUP_POLL_MS = 800;
/** How long an answer waits for a state that is older than a poll to be read anew. */
const FRESH_WAIT_MS = 400;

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

  private readonly sender = new Sender();
  private readonly streams = new Streams((isInUse) => this.follow(isInUse));
  private readonly touched = new Set<Target>();
  private readonly stops: (() => void)[] = [];
  private pending: NodeJS.Immediate | undefined;

  constructor(private readonly onPress: (press: Press) => void) {}

  /** The pages start afresh, so that none keeps a unit that is gone. */
  show(units: readonly Target[], groups: readonly Target[]): void {
    this.streams.endAll();
    [this.units, this.groups] = [units, groups];
  }

  stream(response: ServerResponse): void {
    const all = [...this.units, ...this.groups];
    // Streams that are open already must not miss what this brings up to date.
    this.streams.tell(all.filter((target) => target.update()));
    this.streams.add(response, all);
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
    const outcome = await target.perform(commands, this.sender).catch(asLedError);
    this.onPress({ target, commands, request, outcome });
    if (outcome instanceof LedError) throw outcome;
    return outcome;
  }

  close(): void {
    this.streams.endAll();
    this.sender.close();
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
    for (const { wall } of this.units) this.stops.push(poll(wall, POLL_MS));
    for (const { wall } of this.groups) this.stops.push(poll(wall, GROUP_POLL_MS));
  }

  private touch(target: Target): void {
    this.touched.add(target);
    this.pending ??= setImmediate(() => {
      const changed = [...this.touched].filter((each) => each.update());
      this.pending = undefined;
      this.touched.clear();
      if (changed.length > 0) this.streams.tell(changed);
    });
  }
}
