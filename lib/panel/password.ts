import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import { HttpError, type HttpRequest } from "./http";

const FREE_TRIES = 5;
const FIRST_LOCK_MS = 1000;
const LONGEST_LOCK_MS = 60_000;
/** Wrong tries are forgotten after this long without one. */
const FORGOTTEN_MS = 15 * 60_000;
const MOST_CLIENTS = 1000;
const COOKIE_SECONDS = 365 * 24 * 3600;

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
const isSame = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b));

/** A panel's password, and the cookie that stands for it in a browser. */
export class Password {
  private readonly token: string;
  private readonly cookieName: string;
  private readonly misses = new Map<string, { count: number; at: number }>();

  /** With `secret` in it, a cookie cannot be made from a guess. It lasts until the password changes. */
  constructor(
    private readonly password: string,
    panelId: string,
    secret: string,
  ) {
    this.token = createHmac("sha256", secret).update(`${panelId}\n${password}`).digest("base64url");
    this.cookieName = `led-panel-${digest(panelId).toString("hex", 0, 6)}`;
  }

  /** Throws unless the request has the cookie or the password. */
  check(request: HttpRequest): void {
    const { cookie = "", authorization = "", "x-panel-password": own } = request.headers;
    const prefix = `${this.cookieName}=`;
    if (cookie.split(/;\s*/).some((pair) => pair.startsWith(prefix) && isSame(pair.slice(prefix.length), this.token)))
      return;
    const given = typeof own === "string" ? own : /^Bearer (.*)$/i.exec(authorization)?.[1];
    if (given === undefined)
      throw new HttpError(401, "UNAUTHORIZED", "This panel needs its password: send Authorization: Bearer <password>.");
    // Node reads a header as Latin-1, and clients send UTF-8.
    this.guess(request, Buffer.from(given, "latin1").toString());
  }

  /** Gives the header that signs a browser in. With no path of its own, the cookie goes to the panel's routes alone. */
  signIn(request: HttpRequest, given: unknown): Record<string, string> {
    this.guess(request, typeof given === "string" ? given : "");
    return this.cookie(this.token, COOKIE_SECONDS);
  }

  signOut(): Record<string, string> {
    return this.cookie("", 0);
  }

  private cookie(value: string, seconds: number): Record<string, string> {
    return { "set-cookie": `${this.cookieName}=${value}; Max-Age=${seconds}; HttpOnly; SameSite=Strict` };
  }

  /** A client that is locked out is not told whether it was right. */
  private guess({ socket }: HttpRequest, given: string): void {
    const client = socket.remoteAddress ?? "";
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
    throw new HttpError(401, "UNAUTHORIZED", "The password is wrong.");
  }
}
