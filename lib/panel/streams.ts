import type { ServerResponse } from "node:http";
import { HttpError } from "./http";

export const MOST_STREAMS = 200;
/** Lets a page tell a quiet wall from a lost server. */
const HEARTBEAT_MS = 1500;
/** A client that has taken nothing for this long has stopped reading. */
const STALLED_MS = 3000;

/** A comment with our clock. A page sends the last one with each press, which dates the press. */
const heartbeat = (): string => `:${Date.now()}\n\n`;

interface Stream {
  /** What it has still to be told. Only the newest event of each is ever sent, so nothing piles up. */
  due: Set<Reporter>;
  blockedSince?: number;
}

export interface Reporter {
  /** Its present state, as the text of a server-sent event. */
  event(): string;
}

/** A panel's open event streams. */
export class Streams {
  private readonly open = new Map<ServerResponse, Stream>();
  private heartbeat: NodeJS.Timeout | undefined;

  /** `onUse` is told when the first stream opens and when the last one closes. */
  constructor(private readonly onUse: (isInUse: boolean) => void) {}

  get isInUse(): boolean {
    return this.open.size > 0;
  }

  add(response: ServerResponse, sources: readonly Reporter[]): void {
    if (this.open.size >= MOST_STREAMS)
      throw new HttpError(503, "OVERLOAD", `This panel has ${MOST_STREAMS} open streams already. Close some pages.`, {
        "retry-after": "5",
      });
    if (response.destroyed) return;
    response.writeHead(200, {
      "content-type": "text/event-stream; charset=utf-8",
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
    });
    response.write(heartbeat());
    const stream: Stream = { due: new Set(sources) };
    this.open.set(response, stream);
    response.on("close", () => this.remove(response));
    response.on("drain", () => {
      stream.blockedSince = undefined;
      this.flush(response, stream);
    });
    if (this.open.size === 1) {
      this.heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS);
      this.onUse(true);
    }
    this.flush(response, stream);
  }

  tell(sources: readonly Reporter[]): void {
    for (const [response, stream] of this.open) {
      for (const source of sources) stream.due.add(source);
      this.flush(response, stream);
    }
  }

  endAll(): void {
    for (const [response, { blockedSince }] of this.open) {
      this.remove(response);
      if (blockedSince === undefined) response.end();
      else response.destroy();
    }
  }

  private flush(response: ServerResponse, stream: Stream): void {
    for (const source of stream.due) {
      if (stream.blockedSince !== undefined || !this.open.has(response)) return;
      stream.due.delete(source);
      if (!response.write(source.event())) stream.blockedSince = performance.now();
    }
  }

  private beat(): void {
    for (const [response, { blockedSince }] of this.open) {
      if (blockedSince === undefined) response.write(heartbeat());
      else if (performance.now() - blockedSince >= STALLED_MS) response.destroy();
    }
  }

  private remove(response: ServerResponse): void {
    if (!this.open.delete(response) || this.open.size > 0) return;
    clearInterval(this.heartbeat);
    this.onUse(false);
  }
}
