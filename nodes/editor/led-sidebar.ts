import { messageOf } from "../../lib/errors";
import type { Overview } from "../admin/api";
import { call } from "./shared/api";
import { button, element, t } from "./shared/text";
import { KeyedList, Part } from "./sidebar/part";
import { ProcessorCard, type SidebarActions } from "./sidebar/processor-card";

const TAB = "led-processors";
const REFRESH_MS = 500;
const RETRY_MS = 5000;

/** Asks for the state only while it can be seen, so the runtime pushes nothing and a closed sidebar costs nothing. */
class Sidebar implements SidebarActions {
  readonly content = element("div", "led-sidebar");
  private readonly notice = element("div", "led-notice").hide();
  private readonly pager = new Part("div", "led-buttons led-pager");
  private readonly cards: KeyedList<ProcessorCard>;
  private readonly watching = new AbortController();
  private page = 0;
  /** Undefined until the first processor is known, whose traffic is then shown. */
  private trafficOf: string | undefined;
  private isInView = false;
  private isAsking = false;
  private timer: number | undefined;

  constructor() {
    const list = element("div");
    this.cards = new KeyedList(list);
    this.content.append(this.notice, list, this.pager.element);
    const observer = new IntersectionObserver(
      (entries) => {
        this.isInView = (entries.at(-1)?.intersectionRect.width ?? 0) > 0;
        this.refresh();
      },
      { threshold: [0, 0.1] },
    );
    for (const node of this.content) observer.observe(node);
    document.addEventListener("visibilitychange", () => this.refresh(), { signal: this.watching.signal });
    this.watching.signal.addEventListener("abort", () => observer.disconnect());
  }

  refresh(): void {
    clearTimeout(this.timer);
    if (this.isInView && !document.hidden && !this.isAsking) void this.ask();
  }

  toggleTraffic(id: string): void {
    this.trafficOf = this.trafficOf === id ? "" : id;
    this.refresh();
  }

  close(): void {
    this.isInView = false;
    this.watching.abort();
    clearTimeout(this.timer);
  }

  private async ask(): Promise<void> {
    let pause = REFRESH_MS;
    this.isAsking = true;
    try {
      this.show(
        await call<Overview>("GET", `processors?${$.param({ page: this.page, traffic: this.trafficOf ?? "" })}`),
      );
    } catch (error) {
      // An old picture must not pass for a live one.
      this.show({ page: this.page, pages: 1, processors: [] });
      this.notice.text(messageOf(error));
      pause = RETRY_MS;
    }
    this.isAsking = false;
    this.timer = window.setTimeout(() => this.refresh(), pause);
  }

  private show({ page, pages, processors }: Overview): void {
    this.page = page;
    this.trafficOf ??= processors[0]?.id;
    this.notice.text(t("sidebar.empty")).toggle(processors.length === 0);
    this.cards.update(
      processors,
      ({ id }) => id,
      ({ id }) => new ProcessorCard(id, this),
      (card, view) => card.show(view),
    );
    const turn = (label: string, to: number): JQuery =>
      button(label, () => {
        this.page = to;
        this.refresh();
      }).prop("disabled", to < 0 || to >= pages);
    this.pager.show([page, pages], () =>
      pages > 1 ? [turn("‹", page - 1), element("span", "", `${page + 1} / ${pages}`), turn("›", page + 1)] : [],
    );
  }
}

let sidebar: Sidebar | undefined;

RED.plugins.registerPlugin("led-sidebar", {
  onadd() {
    sidebar = new Sidebar();
    const name = t("sidebar.title");
    RED.sidebar.addTab({
      id: TAB,
      label: "LED",
      name,
      iconClass: "fa fa-television",
      content: sidebar.content,
      enableOnEdit: true,
    });
  },
  onremove() {
    sidebar?.close();
    RED.sidebar.removeTab(TAB);
  },
});
