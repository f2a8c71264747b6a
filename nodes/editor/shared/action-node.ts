import type { Model } from "../../../lib/devices/device";
import { BYTE } from "../../../lib/values/param";
import { hasUnknownLabels, modelNamed, modelOf, optional, validator } from "./form";
import { defineFlowNode, field, type FlowNode } from "./node-definition";
import { t, textOf } from "./text";

export interface ActionNode extends FlowNode {
  /** Offers only the processors of this family. */
  family?: string;
}

export const chosenModel = (): Model | undefined => modelOf(field("processor").val());

/** The model against which a node's values can be checked. */
export const checkableModel = (processorId: unknown): Model | undefined =>
  hasUnknownLabels(processorId) ? undefined : modelOf(processorId);

export const isCheckable = (): boolean => !hasUnknownLabels(field("processor").val());

export const onModelChange = (listener: () => void): void => void field("processor").on("change", listener);

/** A node for one unit. */
export function registerActionNode(spec: ActionNode): void {
  const { family } = spec;
  const fits = (config: EditorNode): boolean =>
    family === undefined || (modelNamed(config.model)?.family ?? family) === family;
  const checkProcessor = (id: unknown): void => {
    const config = RED.nodes.node(textOf(id));
    if (!config) throw new Error(t("error.noProcessor"));
    if (config.valid === false) throw new Error(t("error.badProcessor"));
    if (!fits(config)) throw new Error(t("error.otherFamily", { family, model: modelNamed(config.model)?.name }));
  };

  defineFlowNode({
    ...spec,
    defaults: {
      processor: {
        value: "",
        type: "led-processor",
        required: true,
        filter: fits,
        validate: validator(checkProcessor),
      },
      address: optional("address", BYTE),
      ...spec.defaults,
    },
    prepare(node) {
      onModelChange(() => {
        const model = chosenModel();
        $("#led-address-row").toggle(model ? model.chains === true : (family ?? "LVP615") === "LVP615");
      });
      return spec.prepare(node);
    },
  });
}
