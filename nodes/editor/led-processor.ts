import { withLabels } from "../../lib/commands/labels";
import type { Model } from "../../lib/devices/device";
import { MODELS } from "../../lib/devices/models";
import { applies, DEFAULTS, EXTRA_SETTINGS, SETTING_TYPES, TRANSPORTS } from "../../lib/processor/settings";
import { hasEnvReference } from "../../lib/values/environment";
import { parseValue } from "../../lib/values/parse";
import { fold, isBlank } from "../../lib/values/text";
import { setUpCommissioning } from "./commissioning/buttons";
import { setting } from "./commissioning/result";
import { fillSelect, modelNamed, type Option, optionsOf, switchBox, validator, verdict } from "./shared/form";
import { InputLabels } from "./shared/input-labels";
import { element, t, textOf } from "./shared/text";

const NAMES = ["path", "host", ...Object.keys(SETTING_TYPES)];
/** What the editor puts in the field of a password that it has but does not show. */
const KEPT_PASSWORD = "__PWRD__";

const NEW_NODE: Record<string, unknown> = { transport: "serial", holdBlackout: true, restore: "always" };

let editing: EditorNode | undefined;
let save: (() => void) | undefined;
let endScan: (() => void) | undefined;

/** While the form is open it has newer values than the node. */
function choicesOf(node: EditorNode): { model: Model | undefined; transport: string } {
  const valueOf = (name: string): unknown => (editing?.id === node.id ? setting(name).val() : node[name]);
  return { model: modelNamed(valueOf("model")), transport: fold(textOf(valueOf("transport"))) };
}

function check(name: string, value: unknown, node: EditorNode): void {
  const { model, transport } = choicesOf(node);
  if (!applies(name, model, transport) || value === KEPT_PASSWORD) return;
  const isRequired = ["model", "transport", "path", "host"].includes(name) || (name === "port" && model && !model.port);
  if (isBlank(value) && isRequired) throw new Error(t("error.required", { name }));
  const param = SETTING_TYPES[name];
  if (!isBlank(value) && param) parseValue(name, param, value);
}

const checked = (name: string): EditorProperty["validate"] => validator((value, node) => check(name, value, node));

function checkLabels(node: EditorNode, properties: Record<string, unknown>): void {
  const { model } = choicesOf(node);
  if (model && !hasEnvReference(properties)) withLabels(model, properties);
}

function showFields(node: EditorNode): void {
  const { model, transport } = choicesOf(node);
  // What comes from the environment could be anything, so all that might matter stays in view.
  const models = model ? [model] : isBlank(setting("model").val()) ? [undefined] : MODELS;
  const transports = transport === "" || TRANSPORTS.some((known) => known === transport) ? [transport] : TRANSPORTS;
  for (const name of NAMES) {
    setting(name)
      .closest(".form-row")
      .toggle(models.some((each) => transports.some((way) => applies(name, each, way))));
  }
  const host = model?.factoryHost ? t("hint.factoryHost", { host: model.factoryHost }) : t("hint.adapter");
  const hints = { ...DEFAULTS, host, port: model?.port, baudRate: model?.baudRate, timeout: model?.timeout };
  for (const [name, hint] of Object.entries(hints)) setting(name).attr("placeholder", hint ?? "");
  $("#led-simulator-tip").toggle(transport === "simulator");
  // A running check has to stay in view, with its Cancel.
  if (!$("#led-check").prop("disabled")) $("#led-result").hide();
}

const RESTORE_VALUES: Record<string, unknown> = { always: "always", on: true, off: false };

/** The property stays as it is until another choice is made. Gives what is to be done on saving. */
function restoreChoice(node: EditorNode): () => void {
  let shown = isBlank(node.restore) ? "off" : textOf(node.restore);
  verdict(() => (shown = textOf(parseValue("restore", SETTING_TYPES.restore, shown))));
  const options = Object.keys(RESTORE_VALUES).map((value): Option => [value, t(`restore.${value}`)]);
  const select = fillSelect($("#led-restore"), options, shown);
  return () => void (select.val() !== shown && (node.restore = RESTORE_VALUES[textOf(select.val())]));
}

/** For the settings of a family that has no rows of its own in the template. */
function addExtraRows(node: EditorNode): void {
  for (const [name, { param }] of Object.entries(EXTRA_SETTINGS).filter(([each]) => setting(each).length === 0)) {
    const id = `node-config-input-${name}`;
    const field = param.type === "choice" ? element("select") : element("input", "led-short").attr("type", "text");
    const hint = element("span", "led-unit-text", ` ${t(`hint.${name}`, { defaultValue: "" })}`);
    const row = element("div", "form-row").append(
      element("label", "", t(`label.${name}`)).attr("for", id),
      " ",
      field,
      hint,
    );
    field.attr("id", id).val(textOf(node[name]));
    $("#led-holdBlackout").closest(".form-row").before(row);
  }
}

/** Until a connection has been chosen or filled in, it follows the model. */
function suggestTransport(node: EditorNode): void {
  let isChosen = !isBlank(node.model);
  // jQuery's own events, such as the editor's when it fills the form, have no original.
  setting("transport").on("change", (event) => void (isChosen ||= event.originalEvent !== undefined));
  setting("model").on("change", () => {
    if (isChosen || !isBlank(setting("path").val()) || !isBlank(setting("host").val())) return;
    setting("transport")
      .val(choicesOf(node).model?.isUsuallyOnNetwork ? "tcp" : "serial")
      .trigger("change");
  });
}

function close(): void {
  endScan?.();
  editing = save = endScan = undefined;
}

defineNode({
  category: "config",
  defaults: {
    name: { value: "" },
    ...Object.fromEntries(
      NAMES.filter((name) => name !== "password").map((name) => [
        name,
        { value: NEW_NODE[name] ?? "", validate: checked(name) },
      ]),
    ),
    hiddenInputs: {
      value: [],
      validate: validator((hiddenInputs, node) => checkLabels(node, { hiddenInputs, inputLabels: node.inputLabels })),
    },
    inputNames: { value: undefined },
  },
  // A name that the editor reserves: see private-parts.ts.
  lateDefaults: {
    inputLabels: { value: {}, validate: validator((inputLabels, node) => checkLabels(node, { inputLabels })) },
  },
  credentials: { password: { type: "password", validate: checked("password") } },
  label() {
    const { transport } = this;
    const place = transport === "serial" ? this.path : transport === "simulator" ? t("transport.simulator") : this.host;
    return this.name || `${textOf(this.model)} · ${textOf(place)}`;
  },
  oneditprepare() {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- validators need to know whose form is open
    editing = this;
    fillSelect(
      setting("model"),
      [["", t("option.choose")], ...optionsOf(MODELS.map((model) => model.name))],
      this.model,
    );
    fillSelect(
      setting("transport"),
      TRANSPORTS.map((way) => [way, t(`transport.${way}`)]),
      this.transport,
    );
    addExtraRows(this);
    for (const [name, { param, usual }] of Object.entries({
      replies: { param: SETTING_TYPES.replies, usual: DEFAULTS.replies },
      ...EXTRA_SETTINGS,
    })) {
      if (param.type !== "choice") continue;
      // A blank stands for the default, unless the node has that spelt out.
      const options = param.choices.map((value): Option => [
        value === usual && this[name] !== value ? "" : String(value),
        t(`${name}.${value}`),
      ]);
      fillSelect(setting(name), options, this[name]);
    }
    suggestTransport(this);
    setting("model")
      .add(setting("transport"))
      .on("change", () => showFields(this));
    endScan = setUpCommissioning(this.id);

    const labels = new InputLabels($("#led-inputs"), this);
    const saves = [switchBox(this, "holdBlackout"), restoreChoice(this)];
    const showLabels = (): void => labels.show(choicesOf(this).model, setting("model").val() !== this.model);
    setting("model").on("change", showLabels);
    showLabels();
    save = () => {
      saves.forEach((each) => each());
      // The editor would give an older node a blank property for each field that is left.
      for (const name of NAMES)
        if (this[name] === undefined && name !== "password" && setting(name).val() === "") setting(name).remove();
      if (labels.isEdited) Object.assign(this, labels.values, { inputNames: labels.values.inputLabels });
    };
  },
  oneditsave() {
    save?.();
    close();
  },
  oneditcancel: close,
  oneditdelete: close,
});
