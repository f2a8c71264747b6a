import type { ServerResponse } from "node:http";
import { LOST_AFTER_MS, type Told } from "./api";
import { eventText, type PanelEvent } from "./events";
import { HttpError } from "./http";

export const MOST_STREAMS = 200;
/** A browser has six connections to a host for all its tabs and frames, and presses need free ones. */
const MOST_OF_ONE_BROWSER = 2;
/** Lets a page tell a quiet wall from a lost server. */
const HEARTBEAT_MS = 1500;
/** A client that has taken nothing for this long has stopped reading. */
const STALLED_MS = 3000;

/** It never steps, whatever the time of day does. */
export const steadyTime = (): number => Math.round(performance.timeOrigin + performance.now());

/** A comment with our clock. A page sends the last one with each press, which dates the press. */
const heartbeat = (): string => `:${steadyTime()}\n\n`;

export interface Listener {
  /** Absent for a client that is not our page. */
  page?: string;
  /** The same for all the pages of one browser. */
  browser: string;
  /** The sign-in that it depends on. */
  session?: string;
}

interface Stream extends Listener {
  /** What it has still to be told. Only the newest text of each is ever sent, so nothing piles up. */
  due: Set<PanelEvent>;
  blockedSince?: number;
}

/** Of all panels, since they share a host. */
const pageStreams = new Set<Stream>();

/** A panel's open event streams. */
export class Streams {
  private readonly open = new Map<ServerResponse, Stream>();
  private heartbeat: NodeJS.Timeout | undefined;
  private lastBrief = -Infinity;

  /** `onUse` is told when the first client comes and when the last one has gone. */
  constructor(private readonly onUse: (isInUse: boolean) => void) {}

  get isInUse(): boolean {
    return this.heartbeat !== undefined;
  }

  /** A page whose browser holds enough streams already is told what is new, and asks again. */
  add(response: ServerResponse, listener: Listener, events: readonly PanelEvent[], mark: string): void {
    const { page, browser } = listener;
    const held = page === undefined ? 0 : [...pageStreams].filter((stream) => stream.browser === browser).length;
    const isBrief = held >= MOST_OF_ONE_BROWSER;
    if (!isBrief && this.open.size >= MOST_STREAMS)
      throw new HttpError(503, "OVERLOAD", `This panel has ${MOST_STREAMS} open streams already. Close some pages.`, {
        "retry-after": "5",
      });
    if (response.destroyed) return;
    response.writeHead(200, {
      "content-type": "text/event-stream; charset=utf-8",
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
    });
    const texts = events.filter((event) => event.isFor(page)).map(({ text }) => text);
    if (page !== undefined) texts.push(eventText("told", { isBrief, mark } satisfies Told));
    const hasRoom = response.write(heartbeat() + texts.join(""));
    if (isBrief) {
      this.lastBrief = performance.now();
      response.end();
    } else this.keep(response, { ...listener, due: new Set(), blockedSince: hasRoom ? undefined : performance.now() });
    if (this.heartbeat) return;
    this.heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS);
    this.onUse(true);
  }

  tell(events: readonly PanelEvent[]): void {
    for (const [response, stream] of this.open) {
      for (const event of events) if (event.isFor(stream.page)) stream.due.add(event);
      this.flush(response, stream);
    }
  }

  /** Those of one sign-in, or all. */
  end(session?: string): void {
    if (session === undefined) this.lastBrief = -Infinity;
    for (const [response, stream] of this.open) {
      if (session !== undefined && stream.session !== session) continue;
      this.remove(response, stream);
      if (stream.blockedSince === undefined) response.end();
      else response.destroy();
    }
    this.restIfUnused();
  }

  private keep(response: ServerResponse, stream: Stream): void {
    this.open.set(response, stream);
    if (stream.page !== undefined) pageStreams.add(stream);
    response.on("close", () => this.remove(response, stream));
    response.on("drain", () => {
      stream.blockedSince = undefined;
      this.flush(response, stream);
    });
  }

  private flush(response: ServerResponse, stream: Stream): void {
    for (const event of stream.due) {
      if (stream.blockedSince !== undefined || !this.open.has(response)) return;
      stream.due.delete(event);
      if (!response.write(event.text)) stream.blockedSince = performance.now();
    }
  }

  private beat(): void {
    for (const [response, { blockedSince }] of this.open) {
      if (blockedSince === undefined) response.write(heartbeat());
      else if (performance.now() - blockedSince >= STALLED_MS) response.destroy();
    }
    this.restIfUnused();
  }

  private remove(response: ServerResponse, stream: Stream): void {
    pageStreams.delete(stream);
    if (this.open.delete(response)) this.restIfUnused();
  }

  private restIfUnused(): void {
    if (!this.heartbeat || this.open.size > 0 || performance.now() - this.lastBrief < LOST_AFTER_MS) return;
    clearInterval(this.heartbeat);
    this.heartbeat = undefined;
    this.onUse(false);
  }
}
