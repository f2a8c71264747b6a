// The routes `history` and `history.csv`.
import type { ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate as breathe } from "node:timers/promises";
import { CSV_HEAD, csvRowOf } from "../history/csv";
import type { WallEvent } from "../history/event";
import { readEvents, sourcesOf } from "../history/events";
import { parseQuery, QUERY_KEYS } from "../history/query";
import { type HttpRequest, NEVER_CACHED, queryOf } from "./http";
import type { Target } from "./targets";

export const HISTORY_ROUTES = ["history", "history.csv"];

/** So many are turned into text at a time, since a command may be waiting. */
const BATCH = 500;

async function* textOf(
  events: readonly WallEvent[],
  [head, tail]: [string, string],
  rowOf: (event: WallEvent, index: number) => string,
): AsyncGenerator<string> {
  yield head;
  for (let start = 0; start < events.length; start += BATCH) {
    if (start > 0) await breathe();
    yield events
      .slice(start, start + BATCH)
      .map((event, index) => rowOf(event, start + index))
      .join("");
  }
  yield tail;
}

export async function serveHistory(
  { units }: Target,
  route: string,
  request: HttpRequest,
  response: ServerResponse,
): Promise<void> {
  const query = parseQuery(Object.fromEntries(queryOf(request).filter(([name]) => QUERY_KEYS.includes(name))));
  const events = await readEvents(sourcesOf(units), query);
  if (route === "history") {
    response.writeHead(200, { "content-type": "application/json; charset=utf-8", ...NEVER_CACHED });
    const rowOf = (event: WallEvent, index: number): string => `${index > 0 ? "," : ""}${JSON.stringify(event)}`;
    return pipeline(Readable.from(textOf(events, ["[", "]"], rowOf)), response);
  }
  response.writeHead(200, {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": 'attachment; filename="history.csv"',
    ...NEVER_CACHED,
  });
  return pipeline(Readable.from(textOf(events, [CSV_HEAD, ""], csvRowOf)), response);
}
