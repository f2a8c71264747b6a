import { createHash, timingSafeEqual } from "node:crypto";
import { PAGE, SESSION } from "./api";
import { cookiesOf, headerOf, HttpError, type HttpRequest } from "./http";
import type { Sessions } from "./sessions";

const FREE_TRIES = 5;
const FIRST_LOCK_MS = 1000;
const LONGEST_LOCK_MS = 60_000;
/** Wrong tries are forgotten after this long without one. */
const FORGOTTEN_MS = 15 * 60_000;
const MOST_CLIENTS = 1000;
const COOKIE_SECONDS = 365 * 24 * 3600;

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
const isSame = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b));

function passwordIn(request: HttpRequest): string | undefined {
  const [, scheme = "", value = ""] = /^(\w+) (.*)$/.exec(request.headers.authorization ?? "") ?? [];
  const text = headerOf(request, "x-panel-password") ?? (/^bearer$/i.test(scheme) ? value : undefined);
  // Node reads a header as Latin-1, and clients send UTF-8.
  if (text !== undefined) return Buffer.from(text, "latin1").toString();
  // What the page's browser sends as Basic is meant for Node-RED or a proxy, and must not count as a wrong try.
  if (!/^basic$/i.test(scheme) || headerOf(request, PAGE) !== undefined) return undefined;
  const pair = Buffer.from(value, "base64").toString();
  return pair.slice(pair.indexOf(":") + 1);
}

/** Some controllers send Basic only when asked to. A browser is not asked, since it would then send it for any site. */
const unauthorized = ({ headers }: HttpRequest, message: string): HttpError =>
  new HttpError(
    401,
    "UNAUTHORIZED",
    message,
    headers["user-agent"]?.startsWith("Mozilla/")
      ? {}
      : { "www-authenticate": 'Basic realm="LED panel", charset="UTF-8"' },
  );

/** A panel's password, and the cookie that stands for it in a browser. */
export class Password {
  private readonly cookieName: string;
  private readonly misses = new Map<string, { count: number; at: number }>();

  constructor(
    private readonly password: string,
    panelId: string,
    private readonly sessions: Sessions,
  ) {
    this.cookieName = `led-panel-${digest(panelId).toString("hex", 0, 6)}`;
  }

  /** The sign-in that a request belongs to, if it has one that holds. */
  sessionOf(request: HttpRequest): string | undefined {
    const cookies = cookiesOf(request).filter(([name]) => name === this.cookieName);
    for (const token of [headerOf(request, SESSION) ?? "", ...cookies.map(([, value]) => value)]) {
      const [session = ""] = token.split(".");
      if (session && isSame(token, this.sessions.tokenOf(session, this.password)) && !this.sessions.hasEnded(session))
        return session;
    }
    return undefined;
  }

  /** Throws unless the request has the password itself. `key` is the one in its query. */
  check(request: HttpRequest, key: string | undefined): void {
    const given = key ?? passwordIn(request);
    if (given === undefined)
      throw unauthorized(request, "This panel needs its password: send Authorization: Bearer <password>.");
    this.guess(request, given);
  }

  /** Gives the headers that sign a browser in. With no path of its own, the cookie goes to the panel's routes alone. */
  async signIn(request: HttpRequest, given: unknown, mayBeFramed: boolean): Promise<Record<string, string>> {
    this.guess(request, typeof given === "string" ? given : "");
    const token = this.sessions.tokenOf(await this.sessions.begin(), this.password);
    // A browser keeps no cookie for a frame in another site's page.
    return { ...this.cookie(token, COOKIE_SECONDS), ...(mayBeFramed && { [SESSION]: token }) };
  }

  async signOut(session: string | undefined): Promise<Record<string, string>> {
    if (session !== undefined) await this.sessions.end(session);
    return this.cookie("", 0);
  }

  private cookie(value: string, seconds: number): Record<string, string> {
    return { "set-cookie": `${this.cookieName}=${value}; Max-Age=${seconds}; HttpOnly; SameSite=Strict` };
  }

  /** A client that is locked out is not told whether it was right. */
  private guess(request: HttpRequest, given: string): void {
    const client = request.socket.remoteAddress ?? "";
    const now = performance.now();
    const last = this.misses.get(client);
    const count = last && now - last.at < FORGOTTEN_MS ? last.count : 0;
    const lockMs = count < FREE_TRIES ? 0 : Math.min(FIRST_LOCK_MS * 2 ** (count - FREE_TRIES), LONGEST_LOCK_MS);
    const seconds = Math.ceil(((last?.at ?? 0) + lockMs - now) / 1000);
    if (seconds > 0)
      throw new HttpError(429, "TOO_MANY_TRIES", `Too many wrong passwords. Try again in ${seconds} s.`, {
        "retry-after": String(seconds),
      });
    if (isSame(given, this.password)) return;
    this.misses.delete(client);
    this.misses.set(client, { count: count + 1, at: now });
    if (this.misses.size > MOST_CLIENTS) this.misses.delete(this.misses.keys().next().value ?? client);
    throw unauthorized(request, "The password is wrong.");
  }
}
