import {
  type Failure,
  type GroupReport,
  LOST_AFTER_MS,
  type Outcome,
  PAGE,
  type PanelReport,
  PRESS,
  PRESSED_AT,
  PROOF,
  SEEN,
  SESSION,
  type Thumbnails,
  type Told,
  type WallReport,
} from "../../lib/panel/api";

const RETRY_MS = 1000;
/** How often a page asks whose browser has no stream to spare. */
const ASK_MS = 300;
const LOST: Failure = { code: "LOST", message: "" };
/** A proxy in front of Node-RED wants a new sign-in. */
const REDIRECTED: Failure = { code: "REDIRECTED", message: "" };

export type LinkState = "connecting" | "live" | "lost" | "locked" | "redirected";
export type Ending = Omit<Outcome, "press">;

/** The page's line to Node-RED, and all that it has heard over it. */
export class PanelSession {
  link: LinkState = "connecting";
  panel: PanelReport | undefined;
  readonly units = new Map<string, WallReport>();
  readonly groups = new Map<string, GroupReport>();
  readonly thumbnails = new Map<string, Thumbnails["pictures"]>();
  onChange: () => void = () => undefined;

  private readonly name = Math.random().toString(36).slice(2);
  private readonly waiting = new Map<string, (ending: Ending) => void>();
  /** Ends the stream, and with it every press that is still on its way, so that none arrives late. */
  private connection = new AbortController();
  /** What Node-RED has given the page to send back. */
  private readonly tokens: Record<string, string> = {};
  private told: Told | undefined;
  private presses = 0;
  private serverTime = "";
  private timer: number | undefined;

  /** A page that is out of sight asks for nothing, and what it last saw is not to be trusted. */
  start(): void {
    document.addEventListener("visibilitychange", () => {
      if (this.link === "locked") return;
      this.drop("connecting");
      if (!document.hidden) void this.connect();
    });
    void this.connect();
  }

  /** Node-RED takes a press at once, and tells its outcome in the stream. */
  press(path: string, commands: object): Promise<Ending> {
    if (this.link !== "live") return Promise.resolve({ error: LOST });
    const press = String(++this.presses);
    const ended = new Promise<Ending>((resolve) => this.waiting.set(press, resolve));
    const stuck = window.setTimeout(() => this.waiting.has(press) && this.retry(0), LOST_AFTER_MS);
    const headers = { [PRESS]: press, [PRESSED_AT]: this.serverTime };
    void this.request("POST", path, commands, headers, this.connection.signal).then((error) => {
      clearTimeout(stuck);
      if (error) this.end({ press, error });
      if (error?.code === "UNAUTHORIZED" || error === REDIRECTED) this.retry(0);
    });
    return ended;
  }

  /** Undefined where it cannot be had just now. */
  async get(path: string): Promise<Response | undefined> {
    const response = await this.fetch(path, {});
    return response?.ok ? response : undefined;
  }

  async signIn(password: string): Promise<Failure | undefined> {
    const tryIt = (): Promise<Failure | undefined> => this.request("POST", "session", { password });
    const first = await tryIt();
    // After a restart of Node-RED, the refusal has brought the new proof.
    const failure = first?.code === "FORBIDDEN" ? await tryIt() : first;
    if (failure === REDIRECTED) this.drop("redirected");
    if (!failure) void this.connect();
    return failure;
  }

  async signOut(): Promise<void> {
    if (!(await this.request("DELETE", "session"))) this.drop("locked");
  }

  /** From the origin, because fetch refuses an address that still has a user and password in it. */
  private async fetch(path: string, init: RequestInit, headers?: object): Promise<Response | undefined> {
    const response = await fetch(`${location.origin}${location.pathname}api/${path}`, {
      ...init,
      redirect: "manual",
      cache: "no-store",
      headers: { [PAGE]: this.name, "content-type": "application/json", ...this.tokens, ...headers },
    }).catch(() => undefined);
    for (const name of [PROOF, SESSION]) {
      const token = response?.headers.get(name);
      if (token) this.tokens[name] = token;
    }
    return response;
  }

  private async request(
    method: string,
    path: string,
    body?: object,
    headers?: object,
    signal?: AbortSignal,
  ): Promise<Failure | undefined> {
    const response = await this.fetch(path, { method, body: body && JSON.stringify(body), signal }, headers);
    return response?.ok ? void response.text().catch(() => undefined) : failureOf(response);
  }

  private async connect(): Promise<void> {
    this.connection.abort();
    const { signal } = (this.connection = new AbortController());
    let [seen, failure]: [string, Failure | undefined] = ["", undefined];
    this.expectSign();
    while (!signal.aborted) {
      const response = await this.fetch("events", { signal }, { [SEEN]: seen });
      const told = response?.ok && response.body ? await this.read(response.body) : undefined;
      if (!response?.ok) failure = await failureOf(response);
      if (!told?.isBrief) break;
      seen = told.mark;
      await new Promise((resolve) => setTimeout(resolve, ASK_MS));
    }
    if (signal.aborted) return;
    if (failure?.code === "UNAUTHORIZED") this.drop("locked");
    else if (failure === REDIRECTED) this.retry(RETRY_MS, "redirected");
    else this.retry(this.link === "live" ? 100 : RETRY_MS);
  }

  private async read(body: ReadableStream<Uint8Array>): Promise<Told | undefined> {
    const reader = body.getReader();
    const decoder = new TextDecoder();
    const next = (): Promise<Uint8Array | undefined> =>
      reader.read().then(
        ({ value }) => value,
        () => undefined,
      );
    let rest = "";
    this.told = undefined;
    for (let chunk = await next(); chunk; chunk = await next()) {
      const events = (rest + decoder.decode(chunk, { stream: true })).split("\n\n");
      rest = events.pop() ?? "";
      for (const event of events) this.take(event);
      this.expectSign();
      // Only once everything on the page has been told anew.
      if (this.link === "live") this.onChange();
    }
    return this.told;
  }

  private take(event: string): void {
    if (event.startsWith(":")) this.serverTime = event.slice(1);
    const [, kind, text] = /^(?:event: (\w+)\n)?data: ([^\n]*)/.exec(event) ?? [];
    if (!text) return;
    const data = JSON.parse(text) as GroupReport & Thumbnails & Outcome & Told & PanelReport;
    if (kind === "panel") this.panel = data;
    else if (kind === "thumbnails") this.thumbnails.set(data.id, data.pictures);
    else if (kind === "outcome") this.end(data);
    else if (kind === "told") [this.told, this.link] = [data, "live"];
    else (kind === "group" ? this.groups : this.units).set(data.id, data);
  }

  private end(outcome: Outcome): void {
    this.waiting.get(outcome.press)?.(outcome);
    this.waiting.delete(outcome.press);
  }

  private expectSign(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.retry(RETRY_MS), LOST_AFTER_MS);
  }

  private retry(ms: number, link: LinkState = "lost"): void {
    this.drop(link);
    this.timer = window.setTimeout(() => void this.connect(), ms);
  }

  private drop(link: LinkState): void {
    clearTimeout(this.timer);
    this.connection.abort();
    for (const press of [...this.waiting.keys()]) this.end({ press, error: LOST });
    this.link = link;
    if (link === "locked") {
      this.panel = undefined;
      for (const heard of [this.units, this.groups, this.thumbnails]) heard.clear();
    }
    this.onChange();
  }
}

async function failureOf(response: Response | undefined): Promise<Failure> {
  const answer = (await response?.json().catch(() => undefined)) as Partial<Failure> | null | undefined;
  if (typeof answer?.code === "string") return answer as Failure;
  return response?.type === "opaqueredirect" || response?.status === 401 ? REDIRECTED : LOST;
}
