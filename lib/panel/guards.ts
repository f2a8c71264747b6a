// What turns a request away before it reaches a wall.
import { randomUUID } from "node:crypto";
import { invalid, LedError } from "../errors";
import { listed, quote } from "../values/text";
import type { Allowed } from "./allowed";
import { LOST_AFTER_MS, PRESSED_AT, PROOF } from "./api";
import { HttpError, type HttpRequest } from "./http";
import { steadyTime } from "./streams";

/** For where a proxy has changed `Host`, and plain HTTP has no `Sec-Fetch-Site`. */
export const OWN_PROOF = randomUUID();
/** What clients add only to get past caches. */
const CACHE_BREAKER = "_";

export const forbidden = (message: string): HttpError => new HttpError(403, "FORBIDDEN", message);

/** A browser says where a request comes from. Other clients say nothing, and no page can drive those. */
export function checkSameSite({ headers, method }: HttpRequest): void {
  const site = headers["sec-fetch-site"];
  const origin = headers.origin ?? (method === "GET" ? headers.referer : undefined);
  const hosts = [headers.host, headers["x-forwarded-host"]];
  const isOwn = site
    ? site === "same-origin" || site === "none"
    : headers[PROOF] === OWN_PROOF ||
      origin === undefined ||
      (URL.canParse(origin) && hosts.includes(new URL(origin).host));
  if (!isOwn) throw forbidden("A page of another site may not send commands to this panel.");
}

/** Gives its key. `own` are the names that its route takes. No part of a query is quoted, since any may be a misspelt key. */
export function checkQuery(
  query: readonly [string, string][],
  takesKey: boolean,
  own: readonly string[] = [],
): string | undefined {
  const hasOther = query.some(
    ([name]) => name !== CACHE_BREAKER && !(takesKey && name === "key") && !own.includes(name),
  );
  if (hasOther && own.length > 0) throw invalid(`This route has no such query. Allowed: ${listed(own)}.`);
  if (hasOther)
    throw invalid(
      `A query would be ignored${takesKey ? ", apart from key" : ", and key needs allowGet"}. Put the command in the path, as in api/units/:id/brightness/20, or POST it as JSON.`,
    );
  return query.find(([name]) => name === "key")?.[1];
}

/** It may have lain in a socket while Node-RED or the network stood still, and the page has given it up. */
export function checkAge({ headers }: HttpRequest): void {
  if (steadyTime() - Number(headers[PRESSED_AT]) > LOST_AFTER_MS + 1000)
    throw new LedError("EXPIRED", "The press is too old to be carried out.");
}

export function checkAllowed(allowed: Allowed, commands: object): void {
  const key = Object.keys(commands).find((each) => !allowed.has(each));
  if (key !== undefined)
    throw forbidden(
      `This panel does not take ${quote(key)}. Its controls are: ${listed(allowed.names ?? []) || "none"}.`,
    );
}
