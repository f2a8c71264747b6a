import { CSV_HEAD, csvRowOf } from "../../../lib/history/csv";
import type { WallEvent } from "../../../lib/history/event";
import { download } from "../../wall/download";
import { drawHistory, HISTORY_PAGE } from "../../wall/draw-history";
import { call } from "../shared/api";
import { button, caption, element } from "../shared/text";
import { Part } from "./part";

const REFRESH_MS = 2000;

/** A processor's history. It asks for nothing while it is closed. */
export class HistoryView {
  readonly element = element("div", "led-history-view").hide();
  readonly toggle = button(caption("history"), () => this.setOpen(!this.isOpen)).addClass("toggle");

  private readonly list = new Part("div", "led-history-list");
  private isOpen = false;
  private isOnlyAlarms = false;
  private limit = HISTORY_PAGE;
  private name = "";
  private askedAt = -Infinity;

  constructor(
    private readonly id: string,
    private readonly complain: (error: unknown) => void,
  ) {
    const filter: JQuery = button(caption("onlyAlarms"), () => {
      this.isOnlyAlarms = !this.isOnlyAlarms;
      filter.toggleClass("selected", this.isOnlyAlarms);
      this.load().catch(complain);
    }).addClass("toggle");
    const save = button(caption("csv"), () => void this.saveCsv().catch(complain));
    this.element.append(element("div", "led-buttons").append(filter, save), this.list.element);
  }

  /** Finding alarms may mean reading all of the history, so that is not repeated. */
  refresh(name: string): void {
    this.name = name;
    if (this.isOpen && !this.isOnlyAlarms && performance.now() - this.askedAt > REFRESH_MS)
      this.load().catch(() => undefined);
  }

  private setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    this.element.toggle(isOpen);
    this.toggle.toggleClass("selected", isOpen);
    if (isOpen) this.load().catch(this.complain);
  }

  private ask(limit: number | ""): Promise<WallEvent[]> {
    const query = $.param({ limit, only: this.isOnlyAlarms ? "alarms" : "" });
    return call("GET", `processors/${encodeURIComponent(this.id)}/history?${query}`);
  }

  private async load(): Promise<void> {
    const askedAt = (this.askedAt = performance.now());
    const events = await this.ask(this.limit);
    if (askedAt !== this.askedAt) return;
    const showOlder = (): void => {
      this.limit += HISTORY_PAGE;
      this.load().catch(this.complain);
    };
    this.list.show(events, () => [
      $(drawHistory(events, caption, this.name)),
      ...(events.length === this.limit ? [button(caption("older"), showOlder)] : []),
    ]);
  }

  private async saveCsv(): Promise<void> {
    download("history.csv", new Blob([CSV_HEAD, ...(await this.ask("")).map(csvRowOf)], { type: "text/csv" }));
  }
}
