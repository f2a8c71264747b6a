// One processor's events: it stores them, tells listeners, and reads them back.
import type { LineLog } from "../storage/line-log";
import { type Happening, isAboutAlarm, parseEvent, type WallEvent } from "./event";
import type { Query } from "./query";

/** Users' names may hold line breaks. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");

export const eventOf = (unit: string, { what, at = Date.now(), ...rest }: Happening): WallEvent => ({
  time: new Date(at).toISOString(),
  unit,
  ...rest,
  text: oneLine(`${unit}: ${what}.`),
});

export class History {
  private readonly listeners = new Set<(event: WallEvent) => void>();

  constructor(private readonly log: LineLog) {}

  add(event: WallEvent): void {
    this.log.add(JSON.stringify(event));
    for (const listener of this.listeners) listener(event);
  }

  /** Gives the function that stops listening. */
  listen(listener: (event: WallEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  flush(): Promise<void> {
    return this.log.flush();
  }

  /** Newest first. */
  async read({ since, limit, onlyAlarms }: Query, isWanted: (event: WallEvent) => boolean): Promise<WallEvent[]> {
    const found: WallEvent[] = [];
    for await (const lines of this.log.batches()) {
      let [hasOlder, hasNewer] = [false, false];
      for (const event of eventsIn(lines)) {
        const isNewer = Date.parse(event.time) >= since;
        [hasOlder, hasNewer] = [hasOlder || !isNewer, hasNewer || isNewer];
        if (isNewer && (!onlyAlarms || isAboutAlarm(event)) && isWanted(event)) found.push(event);
        if (found.length >= limit) return found;
      }
      // A clock may have been wrong for a while, so one old event is no reason to stop. A whole file of them is.
      if (hasOlder && !hasNewer) break;
    }
    return found;
  }
}

/** Newest first, and parsed only as far as they are asked for. */
function* eventsIn(lines: string[]): Generator<WallEvent> {
  for (const line of lines.reverse()) {
    const event = parseEvent(line);
    if (event) yield event;
  }
}
