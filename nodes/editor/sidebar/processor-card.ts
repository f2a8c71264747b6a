import { messageOf } from "../../../lib/errors";
import type { TrafficRow } from "../../../lib/link/traffic";
import type { ProcessorView } from "../../admin/api";
import { call } from "../shared/api";
import { saveFile } from "../shared/save-file";
import { button, element, t } from "../shared/text";
import { HistoryView } from "./history-view";
import { KeyedList, Part } from "./part";
import { UnitCard } from "./unit-card";

export interface SidebarActions {
  refresh(): void;
  toggleTraffic(id: string): void;
}

const complain = (error: unknown): void => RED.notify(element("p", "", messageOf(error)), { type: "error" });

function trafficRow(
  { time, address, request, sent, reply, received, ms, failed }: TrafficRow,
  isChain: boolean,
): JQuery {
  const line = (arrow: string, meaning: string, bytes = ""): JQuery =>
    element("div", "led-line").append(
      element("span", "led-meaning", `${arrow} ${meaning}`),
      element("code", "", bytes),
    );
  const when = [
    new Date(time).toLocaleTimeString(),
    isChain && address !== undefined && t("sidebar.address", { address }),
    ms !== undefined && `${ms} ms`,
  ];
  return element("li", failed ? "led-failed" : "").append(
    element("div", "led-caption", when.filter(Boolean).join(" · ")),
    request ? line("→", request, sent) : [],
    line("←", reply, received),
  );
}

/** Newest first, and commands above the polls, which would otherwise always be on top. */
function trafficRows(traffic: readonly TrafficRow[], isChain: boolean): JQuery[] {
  const rows = (arePolls: boolean): JQuery[] =>
    traffic
      .filter(({ isPoll = false }) => isPoll === arePolls)
      .reverse()
      .map((row) => trafficRow(row, isChain));
  return [...rows(false), element("li", "led-traffic-heading", t("sidebar.polls")), ...rows(true)];
}

async function saveReport(id: string): Promise<void> {
  const report = await call<{ model: string }>("GET", `processors/${encodeURIComponent(id)}/report`);
  saveFile(`led-report-${report.model}.json`, report);
}

async function forget(id: string): Promise<void> {
  await call("POST", `processors/${encodeURIComponent(id)}/forget`, {});
  RED.notify(element("p", "", t("sidebar.forgotten")), { type: "success" });
}

/** One config node: its units, and its traffic. */
export class ProcessorCard {
  readonly element = element("section", "led-processor");
  private readonly head = new Part("header", "");
  private readonly traffic = new Part("ol", "led-traffic");
  private readonly units: KeyedList<UnitCard>;
  private readonly trafficButton: JQuery;
  private readonly tools: JQuery;
  private readonly history: HistoryView;

  constructor(
    private readonly id: string,
    private readonly actions: SidebarActions,
  ) {
    const units = element("div");
    this.units = new KeyedList(units);
    this.trafficButton = button(t("sidebar.traffic"), () => actions.toggleTraffic(id)).addClass("toggle");
    this.history = new HistoryView(id, complain);
    this.tools = element("div", "led-buttons led-tools").append(
      this.history.toggle,
      this.trafficButton,
      button(t("sidebar.saveReport"), () => void saveReport(id).catch(complain)),
      button(t("sidebar.forget"), () => void forget(id).catch(complain)).attr("title", t("sidebar.forgetHint")),
    );
    this.element
      .attr("data-id", id)
      .append(this.head.element, units, this.tools, this.history.element, this.traffic.element);
  }

  show({ name, model, endpoint, isChain = false, inUse, error, units, traffic }: ProcessorView): void {
    const where = [model, endpoint === "simulator" ? t("sidebar.simulated") : endpoint].filter(Boolean).join(" · ");
    const note = error ?? (inUse ? "" : t("sidebar.unused"));
    this.head.show([name, where, note], () => [
      element("b", "", name || model),
      element("span", "led-caption", where),
      element("div", "led-note", note),
    ]);
    this.units.update(
      units,
      ({ address }) => `${model} ${address}`,
      ({ address }) => this.unitCard(address, isChain),
      (card, unit) => card.show(unit),
    );
    this.history.refresh(name || (model ?? ""));
    this.tools.toggle(error === undefined);
    this.trafficButton.toggleClass("selected", traffic !== undefined);
    this.traffic.element.toggle(traffic !== undefined);
    // It stands still under the pointer, so that it can be read and copied.
    if (this.traffic.element.is(":hover") && traffic) return;
    this.traffic.show(traffic?.at(-1), () => trafficRows(traffic ?? [], isChain));
  }

  private unitCard(address: number, isChain: boolean): UnitCard {
    return new UnitCard(address, isChain, (action) => {
      call("POST", `processors/${encodeURIComponent(this.id)}/panel`, { address, ...action }).then(
        () => this.actions.refresh(),
        complain,
      );
    });
  }
}
