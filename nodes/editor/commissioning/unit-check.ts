// "Check this unit" in the config form: the warning, the progress with its questions, and the table.
import type { CheckProgress, CheckRow } from "../../../lib/commissioning/check/run";
import type { RecordingFile } from "../../../lib/commissioning/recording";
import { call } from "../shared/api";
import { button, element, t } from "../shared/text";
import { offersOf, saveButton, say, sayDiagnosis } from "./result";

const PROGRESS_MS = 250;
const ORDER = ["differs", "works", "skipped"];

/** The assumptions are written for the docs, with their code in backticks. */
const plain = (text: string): string => text.replaceAll("`", "");

function rowOf({ id, verdict, assumes, detail }: CheckRow): JQuery {
  return element("tr", `led-check-${verdict}`)
    .attr("data-check", id)
    .append(
      element("th", "", t(`check.${verdict}`)).attr("scope", "row"),
      element("td").append(element("div", "", plain(assumes)), element("div", "led-check-detail", plain(detail))),
    );
}

function sayResult(id: string, { rows, problem, stopped, isLookOwed, offers }: CheckProgress): void {
  const save = saveButton(() => call<RecordingFile>("GET", `checks/${id}/file`));
  if (problem) return void sayDiagnosis(problem).append(save);
  const [differs, works, skipped] = ORDER.map((verdict) => rows.filter((row) => row.verdict === verdict).length);
  const tone = isLookOwed || differs ? "bad" : stopped ? "plain" : "good";
  const sorted = rows.toSorted((a, b) => ORDER.indexOf(a.verdict) - ORDER.indexOf(b.verdict));
  say(tone, t("check.summary", { works, differs, skipped }), stopped && `${t("check.stopped")} ${stopped}`)
    .attr("data-result", "checked")
    .append(
      isLookOwed ? element("div", "led-problem", t("check.lookOwed")) : [],
      offersOf(offers, "check.offer"),
      save,
      element("table", "led-check").append(sorted.map(rowOf)),
    );
}

/** The check of one open form. */
export class UnitCheckBox {
  private isCancelled = false;
  private decline: (() => void) | undefined;

  constructor(private readonly draft: () => object) {}

  cancel(): void {
    this.isCancelled = true;
    this.decline?.();
  }

  async run(): Promise<void> {
    this.isCancelled = false;
    if (!(await this.isConfirmed())) return void $("#led-result").hide();
    const bar = element("progress").attr({ "aria-label": t("check.button"), value: 0 });
    const asking = element("div", "led-question");
    const cancel = button(t("scan.cancel"), () => this.cancel()).attr("id", "led-check-cancel");
    const place = say("plain", t("check.running")).append(element("div", "led-progress").append(bar, cancel), asking);
    const { id } = await call<{ id: string }>("POST", "checks", this.draft());
    let progress: CheckProgress;
    do {
      await new Promise((resolve) => setTimeout(resolve, PROGRESS_MS));
      progress = await call<CheckProgress>(this.isCancelled ? "DELETE" : "GET", `checks/${id}`);
      bar.attr({ max: progress.total, value: progress.rows.length });
      place
        .children("div")
        .first()
        .text(plain(progress.checking ?? ""));
      this.showQuestion(asking, id, progress.question);
    } while (!progress.done);
    // The box of a form that has been closed meanwhile may be another form's now.
    if (document.contains(place[0] ?? null)) sayResult(id, progress);
  }

  private isConfirmed(): Promise<boolean> {
    return new Promise((resolve) => {
      this.decline = () => resolve(false);
      say("plain", t("check.warning"), t("check.whatHappens")).append(
        element("div", "led-found").append(
          button(t("check.start"), () => resolve(true)).attr("id", "led-check-start"),
          button(t("scan.cancel"), () => resolve(false)),
        ),
      );
    });
  }

  private showQuestion(place: JQuery, id: string, question: CheckProgress["question"]): void {
    const number = String(question?.number ?? "");
    if (place.attr("data-number") === number) return;
    place.attr({ "data-number": number, "data-question": question?.id ?? "" }).empty();
    if (!question) return;
    const answers = ["yes", "no", "skip"].map((answer) =>
      button(t(`check.${answer}`), () => {
        place.empty();
        // A lost answer shows the question again.
        void call("POST", `checks/${id}`, { question: question.number, answer }).catch(() =>
          place.attr("data-number", ""),
        );
      }).attr("data-answer", answer),
    );
    const text = t(`question.${question.id}`, { subject: question.subject, defaultValue: question.text });
    place.append(element("b", "", text), element("div", "led-found").append(answers));
    place[0]?.scrollIntoView({ block: "nearest" });
  }
}
