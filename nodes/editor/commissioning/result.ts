// The box under the config form's buttons.
import type { Values } from "../../../lib/values/value";
import type { Tested } from "../../admin/api";
import { saveFile } from "../shared/save-file";
import { button, commandLabel, element, t, textOf } from "../shared/text";

export const setting = (name: string): JQuery => $(`#node-config-input-${name}`);

export function say(tone: "good" | "bad" | "plain", title: string, detail = ""): JQuery {
  return $("#led-result")
    .attr("class", `led-result led-result-${tone}`)
    .removeAttr("data-result")
    .empty()
    .append(element("b", "", title), element("div", "", detail))
    .show();
}

function use(name: string, value: Values[string]): void {
  const place = $("#led-result");
  if (Array.isArray(value))
    for (const input of value)
      $(document.getElementById(`led-offer-${textOf(input)}`) ?? [])
        .prop("checked", false)
        .trigger("input");
  else {
    // A list shows its default as a blank.
    const isDefault = setting(name).is("select") && setting(name).find(`option[value=${textOf(value)}]`).length === 0;
    setting(name)
      .val(isDefault ? "" : textOf(value))
      .trigger("change");
  }
  // A change of the connection hides the box, which may have more to offer.
  place.show();
}

/** A line with a button for each property that the form should change. */
export function offersOf(offers: Values, sentence: string): JQuery[] {
  return Object.entries(offers).map(([name, value]) => {
    const text = Array.isArray(value)
      ? t("check.hide", { inputs: value.map(textOf).join(", ") })
      : t(sentence, {
          name: t(`label.${name}`),
          value: t(`${name}.${textOf(value)}`, { defaultValue: textOf(value) }),
        });
    const offer: JQuery = button(t("diagnosis.use"), () => {
      use(name, value);
      offer.prop("disabled", true);
    });
    return element("div", "led-found")
      .attr("data-offer", name)
      .append(element("span", "", text), offer);
  });
}

export const saveButton = (fileOf: () => Promise<Tested["file"]>): JQuery =>
  element("div", "led-found").append(
    button(t("check.save"), () => {
      void fileOf().then((file) => file && saveFile(`${file.model}-${file.created.slice(0, 10)}.json`, file));
    }).attr("id", "led-save-check"),
    element("span", "led-unit-text", t("check.fileHint")),
  );

export function sayDiagnosis({ result, detail, ms, state = {}, worksWith = {}, file }: Tested): JQuery {
  const shown = Object.entries(state).map(([key, value]) => `${commandLabel(key)}: ${textOf(value)}`);
  const tone = result === "ok" ? "good" : result === "open" ? "plain" : "bad";
  return say(tone, t(`diagnosis.${result}`, { ms }), shown.join(" · ") || detail)
    .attr("data-result", result)
    .append(offersOf(worksWith, "diagnosis.worksWith"), file ? saveButton(() => Promise.resolve(file)) : []);
}
