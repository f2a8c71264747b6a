import { inputParamOf, withLabels } from "../../../lib/commands/labels";
import type { Model } from "../../../lib/devices/device";
import { hasEnvReference } from "../../../lib/values/environment";
import { fold } from "../../../lib/values/text";
import { isRecord } from "../../../lib/values/value";
import { showProblem, verdict } from "./form";
import { element, t, textOf } from "./text";

/** The config form's table of inputs: a label for each, and whether it is offered. */
export class InputLabels {
  values: { inputLabels: unknown; hiddenInputs: unknown };
  isEdited = false;

  constructor(
    private readonly place: JQuery,
    { inputNames, inputLabels = inputNames, hiddenInputs }: EditorNode,
  ) {
    this.values = { inputLabels, hiddenInputs };
  }

  /** Another model has other inputs, and keeps the labels of those that it shares. */
  show(model: Model | undefined, isNewModel: boolean): void {
    const { inputLabels, hiddenInputs } = this.values;
    const labels = isRecord(inputLabels) ? inputLabels : {};
    const hidden: unknown[] = Array.isArray(hiddenInputs) ? hiddenInputs : [];
    // What comes from the environment is not for this table to change.
    const isEditable =
      model !== undefined &&
      inputParamOf(model).choices.length > 0 &&
      ![inputLabels, hiddenInputs].some((value) => typeof value === "string" && value !== "");
    const table = element("div", "led-inputs");
    const problem = element("div", "led-problem").hide();
    this.place.empty().append(table, problem).closest("details").toggle(isEditable);
    if (!isEditable) return;

    const rows = inputParamOf(model).choices.map((choice) => {
      const input = String(choice);
      const label = element("input").attr({ type: "text", id: `led-label-${input}`, placeholder: input });
      const isOffered = element("input").attr({ type: "checkbox", id: `led-offer-${input}` });
      label.val(textOf(Object.entries(labels).find(([key]) => fold(key) === fold(input))?.[1]));
      isOffered.prop("checked", !hidden.some((each) => fold(textOf(each)) === fold(input)));
      table.append(
        element("label", "", input).attr("for", `led-label-${input}`),
        label,
        element("label").append(isOffered, t("label.offered")),
      );
      return { input, label, isOffered };
    });
    const read = (): void => {
      this.isEdited = true;
      this.values = {
        inputLabels: Object.fromEntries(
          rows.map(({ input, label }) => [input, textOf(label.val()).trim()] as const).filter(([, text]) => text),
        ),
        hiddenInputs: rows.filter(({ isOffered }) => !isOffered.is(":checked")).map(({ input }) => input),
      };
      showProblem(problem, hasEnvReference(this.values) || verdict(() => withLabels(model, this.values)));
    };
    table.on("input", read);
    if (isNewModel && Object.keys(labels).length + hidden.length > 0) read();
  }
}
