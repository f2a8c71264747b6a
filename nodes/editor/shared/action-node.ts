import type { Model } from "../../../lib/devices/device";
import { BYTE } from "../../../lib/values/param";
import { modelNamed, optional } from "./form";
import { textOf } from "./text";

export interface ActionNode {
  type: string;
  icon: string;
  /** Offers only the processors of this family. */
  family?: string;
  defaults: Record<string, EditorProperty>;
  /** What the node is set to do, for its label while it has no name. */
  describe?(node: EditorNode): string;
  /** Builds the form, and gives what is to be done on saving. */
  prepare(node: EditorNode): (() => void) | void;
}

export const field = (name: string): JQuery => $(`#node-input-${name}`);

/** Undefined where no processor is chosen, or its model comes from the environment. */
export const modelOf = (processorId: unknown): Model | undefined =>
  modelNamed(RED.nodes.node(textOf(processorId))?.model);

export const chosenModel = (): Model | undefined => modelOf(field("processor").val());

export const onModelChange = (listener: () => void): void => void field("processor").on("change", listener);

export function registerActionNode(spec: ActionNode): void {
  const { type, icon, family, defaults } = spec;
  let save: (() => void) | void;
  const forget = (): void => void (save = undefined);
  const fits = (config: EditorNode): boolean =>
    family === undefined || (modelNamed(config.model)?.family ?? family) === family;

  RED.nodes.registerType(type, {
    category: "LED wall",
    color: "#87b8d8",
    icon,
    inputs: 1,
    outputs: 1,
    paletteLabel: type.replace("-", " "),
    defaults: {
      name: { value: "" },
      processor: { value: "", type: "led-processor", required: true, filter: fits },
      address: optional("address", BYTE),
      ...defaults,
    },
    label() {
      return this.name || spec.describe?.(this) || type.replace("-", " ");
    },
    labelStyle() {
      return this.name ? "node_label_italic" : "";
    },
    oneditprepare() {
      onModelChange(() => {
        const model = chosenModel();
        $("#led-address-row").toggle(model ? model.chains === true : (family ?? "LVP615") === "LVP615");
      });
      save = spec.prepare(this);
    },
    oneditsave() {
      save?.();
      forget();
    },
    oneditcancel: forget,
    oneditdelete: forget,
  });
}
