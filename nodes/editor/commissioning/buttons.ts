// The config form's buttons: find ports, find units, test the connection, check the unit.
import type { ScanProgress } from "../../../lib/commissioning/scan";
import { messageOf } from "../../../lib/errors";
import type { PortChoice } from "../../../lib/link/serial-ports";
import type { Tested } from "../../admin/api";
import { call } from "../shared/api";
import { draftOf } from "../shared/draft";
import { button, element, t } from "../shared/text";
import { say, sayDiagnosis, setting } from "./result";
import { UnitCheckBox } from "./unit-check";

const PROGRESS_MS = 300;

async function pickPort(): Promise<void> {
  const ports = await call<PortChoice[]>("GET", "ports");
  if (ports.length === 0) return void say("plain", t("ports.none"));
  const path = setting("path");
  const source = ports.map(({ path: value, note }) => ({ value, label: note ? `${value} (${note})` : value }));
  path.autocomplete({ source, minLength: 0, close: () => path.autocomplete("destroy").trigger("change") });
  path.trigger("focus").autocomplete("search", "");
}

/** Gives the function that ends a running scan or check, for when the form closes. */
export function setUpCommissioning(nodeId: string): () => void {
  const draft = (): object => draftOf(nodeId, (name) => setting(name).val());
  const buttons = $("#led-find-ports, #led-test, #led-check, #led-scan");
  const check = new UnitCheckBox(draft);
  let isCancelled = false;

  const onClick = (id: string, work: () => Promise<void>): void =>
    void $(id).on("click", () => {
      buttons.prop("disabled", true);
      void work()
        .catch((error: unknown) => say("bad", t("diagnosis.failed"), messageOf(error)))
        .finally(() => buttons.prop("disabled", false));
    });

  async function test(): Promise<void> {
    say("plain", t("diagnosis.testing"));
    sayDiagnosis(await call<Tested>("POST", "test", draft()));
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
    if (progress.problem) return void sayDiagnosis(progress.problem);
    const hasFound = progress.found.length > 0;
    found.detach();
    say(hasFound ? "good" : "bad", t(hasFound ? "scan.found" : "scan.none", { address: progress.address })).append(
      found,
    );
  }

  onClick("#led-find-ports", pickPort);
  onClick("#led-test", test);
  onClick("#led-scan", scan);
  onClick("#led-check", () => check.run());
  return () => {
    isCancelled = true;
    check.cancel();
  };
}
