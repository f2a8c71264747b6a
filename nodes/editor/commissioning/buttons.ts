// The config form's three buttons: find ports, test the connection, find units.
import type { ScanProgress } from "../../../lib/commissioning/scan";
import type { Diagnosis } from "../../../lib/commissioning/test-connection";
import { messageOf } from "../../../lib/errors";
import type { PortChoice } from "../../../lib/link/serial-ports";
import { call } from "./api";
import { draftOf } from "./draft";
import { button, commandLabel, element, t, textOf } from "./text";

const PROGRESS_MS = 300;

export const setting = (name: string): JQuery => $(`#node-config-input-${name}`);

function say(tone: "good" | "bad" | "plain", title: string, detail = ""): JQuery {
  return $("#led-result")
    .attr("class", `led-result led-result-${tone}`)
    .empty()
    .append(element("b", "", title), element("div", "", detail))
    .show();
}

function sayDiagnosis({ result, detail, ms, state = {}, worksWith = {} }: Diagnosis): void {
  const shown = Object.entries(state).map(([key, value]) => `${commandLabel(key)}: ${textOf(value)}`);
  const tone = result === "ok" ? "good" : result === "open" ? "plain" : "bad";
  const place = say(tone, t(`diagnosis.${result}`, { ms }), shown.join(" · ") || detail).attr("data-result", result);
  for (const [name, value] of Object.entries(worksWith)) {
    const use = button(t("diagnosis.use"), () => {
      // A list shows its default as a blank.
      setting(name)
        .val(setting(name).find(`option[value=${value}]`).length > 0 ? value : "")
        .trigger("change");
    });
    const text = t("diagnosis.worksWith", { name: t(`label.${name}`), value: t(`${name}.${value}`) });
    place.append(element("div", "led-found").append(element("span", "", text), use));
  }
}

async function pickPort(): Promise<void> {
  const ports = await call<PortChoice[]>("GET", "ports");
  if (ports.length === 0) return void say("plain", t("ports.none"));
  const path = setting("path");
  const source = ports.map(({ path: value, note }) => ({ value, label: note ? `${value} (${note})` : value }));
  path.autocomplete({ source, minLength: 0, close: () => path.autocomplete("destroy").trigger("change") });
  path.trigger("focus").autocomplete("search", "");
}

/** Gives the function that ends a running scan, for when the form closes. */
export function setUpCommissioning(nodeId: string): () => void {
  const draft = (): object => draftOf(nodeId, (name) => setting(name).val());
  const buttons = $("#led-find-ports, #led-test, #led-scan");
  let isCancelled = false;

  const onClick = (id: string, work: () => Promise<void>): void =>
    void $(id).on("click", () => {
      buttons.prop("disabled", true);
      void work()
        .catch((error: unknown) => say("bad", t("diagnosis.failed"), messageOf(error)))
        .finally(() => buttons.prop("disabled", false));
    });

  async function test(): Promise<void> {
    say("plain", t("diagnosis.testing")).removeAttr("data-result");
    sayDiagnosis(await call<Diagnosis>("POST", "test", draft()));
  }

  async function scan(): Promise<void> {
    isCancelled = false;
    const bar = element("progress").attr({ max: 255, value: 0 });
    const found = element("div", "led-found");
    const cancel = button(t("scan.cancel"), () => (isCancelled = true));
    const place = say("plain", t("scan.running", { address: 0 })).append(
      element("div", "led-progress").append(bar, cancel),
      found,
    );
    const { id } = await call<{ id: string }>("POST", "scans", draft());
    let progress: ScanProgress;
    do {
      await new Promise((resolve) => setTimeout(resolve, PROGRESS_MS));
      progress = await call<ScanProgress>(isCancelled ? "DELETE" : "GET", `scans/${id}`);
      bar.attr("value", progress.address);
      place.find("b").text(t("scan.running", { address: progress.address }));
      for (const address of progress.found.slice(found.children().length)) {
        found.append(button(String(address), () => setting("address").val(address).trigger("change")));
      }
    } while (!progress.done);
    if (progress.problem) return sayDiagnosis(progress.problem);
    const hasFound = progress.found.length > 0;
    found.detach();
    say(hasFound ? "good" : "bad", t(hasFound ? "scan.found" : "scan.none", { address: progress.address })).append(
      found,
    );
  }

  onClick("#led-find-ports", pickPort);
  onClick("#led-test", test);
  onClick("#led-scan", scan);
  return () => void (isCancelled = true);
}
