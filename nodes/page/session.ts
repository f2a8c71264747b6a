import { type GroupReport, LOST_AFTER_MS, type PanelReport, PRESSED_AT, type UnitReport } from "../../lib/panel/api";

const RETRY_MS = 1000;

export type LinkState = "connecting" | "live" | "lost" | "locked";

/** A press that was not carried out. */
export class PressError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** The page's line to Node-RED, and all that it has heard over it. */
export class PanelSession {
  link: LinkState = "connecting";
  panel: PanelReport | undefined;
  readonly units = new Map<string, UnitReport>();
  readonly groups = new Map<string, GroupReport>();
  onChange: () => void = () => undefined;

  /** Ends the stream, and with it every press that is still on its way, so that none arrives late. */
  private connection = new AbortController();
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

  async press(path: string, commands: object): Promise<Record<string, unknown>> {
    if (this.link !== "live") throw new PressError("LOST", "");
    return this.request("POST", path, commands, this.connection.signal);
  }

  async signIn(password: string): Promise<void> {
    await this.request("POST", "session", { password });
    await this.connect();
  }

  async signOut(): Promise<void> {
    await this.request("DELETE", "session");
    this.drop("locked");
  }

  private async request<T>(method: string, path: string, body?: object, signal?: AbortSignal): Promise<T> {
    const headers = { "content-type": "application/json", ...(this.serverTime && { [PRESSED_AT]: this.serverTime }) };
    const response = await fetch(apiUrl(path), { method, headers, body: body && JSON.stringify(body), signal }).catch(
      () => undefined,
    );
    const answer = (await response?.json().catch(() => undefined)) as { code?: string; message?: string } | undefined;
    if (response?.ok && answer) return answer as T;
    throw new PressError(answer?.code ?? "LOST", answer?.message ?? "");
  }

  private async connect(): Promise<void> {
    this.connection.abort();
    const { signal } = (this.connection = new AbortController());
    const wasLive = (): boolean => this.link === "live";
    this.expectSign();
    try {
      const panel = await this.request<PanelReport>("GET", "panel", undefined, signal);
      const { ok, body } = await fetch(apiUrl("events"), { signal });
      if (ok && body) await this.read(body, panel);
    } catch (error) {
      if (!signal.aborted && error instanceof PressError && error.code === "UNAUTHORIZED") return this.drop("locked");
    }
    if (!signal.aborted) this.retry(wasLive() ? 100 : RETRY_MS);
  }

  private async read(body: ReadableStream<Uint8Array>, panel: PanelReport): Promise<void> {
    const reader = body.getReader();
    const decoder = new TextDecoder();
    const awaited = new Set([...panel.units, ...panel.groups]);
    let rest = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const events = (rest + decoder.decode(chunk.value, { stream: true })).split("\n\n");
      rest = events.pop() ?? "";
      for (const event of events) awaited.delete(this.take(event));
      // Live only once everything on the page has been told anew.
      if (awaited.size === 0) [this.link, this.panel] = ["live", panel];
      this.expectSign();
      this.onChange();
    }
  }

  /** Gives the id that the event is about. */
  private take(event: string): string {
    if (event.startsWith(":")) this.serverTime = event.slice(1);
    const data = /^data: ([^\n]*)/m.exec(event)?.[1];
    if (!data) return "";
    const report = JSON.parse(data) as UnitReport & GroupReport;
    (event.startsWith("event: group") ? this.groups : this.units).set(report.id, report);
    return report.id;
  }

  private expectSign(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.retry(RETRY_MS), LOST_AFTER_MS);
  }

  private retry(ms: number): void {
    this.drop("lost");
    this.timer = window.setTimeout(() => void this.connect(), ms);
  }

  private drop(link: LinkState): void {
    clearTimeout(this.timer);
    this.connection.abort();
    this.link = link;
    if (link === "locked") {
      this.panel = undefined;
      this.units.clear();
      this.groups.clear();
    }
    this.onChange();
  }
}

/** From the origin, because fetch refuses an address that still has a user and password in it. */
const apiUrl = (path: string): string => `${location.origin}${location.pathname}api/${path}`;
