import type { Model } from "../../../lib/devices/device";
import { BYTE } from "../../../lib/values/param";
import { isBlank } from "../../../lib/values/text";
import { hasUnknownLabels, modelNamed, modelOf, optional, validator } from "./form";
import { checkGroup, editGroup, groupOf } from "./group-choice";
import { defineFlowNode, field, type FlowNode } from "./node-definition";
import { t, textOf } from "./text";

export interface ActionNode extends FlowNode {
  /** Offers only the processors of this family. */
  family?: string;
  /** It may have a group in place of its processor. */
  takesGroup?: true;
  /** With neither, it is for every unit. */
  mayCoverAll?: true;
}

export const chosenModel = (): Model | undefined => modelOf(field("processor").val());

/** The model against which a node's values can be checked. */
export const checkableModel = (processorId: unknown): Model | undefined =>
  hasUnknownLabels(processorId) ? undefined : modelOf(processorId);

export const isCheckable = (): boolean => !hasUnknownLabels(field("processor").val());

export const onModelChange = (listener: () => void): void => void field("processor").on("change", listener);

/** A node for one unit. */
export function registerActionNode(spec: ActionNode): void {
  const { family, takesGroup, mayCoverAll } = spec;
  const fits = (config: EditorNode): boolean =>
    family === undefined || (modelNamed(config.model)?.family ?? family) === family;
  const checkProcessor = (id: unknown, node: EditorNode): void => {
    if (takesGroup && !isBlank(groupOf(node))) return;
    if (mayCoverAll && (isBlank(id) || id === "_ADD_")) return;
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
        ...(!takesGroup && { required: true }),
        ...(mayCoverAll && { required: false }),
        filter: fits,
        validate: validator(checkProcessor),
      },
      address: optional("address", BYTE),
      // With a type, the editor gives it the new id when the group is imported or copied along.
      ...(takesGroup && { group: { value: "", type: "led-group", validate: validator(checkGroup) } }),
      ...spec.defaults,
    },
    prepare(node) {
      const showRows = (): void => {
        const [model, isForUnit] = [chosenModel(), !takesGroup || isBlank(groupOf(node))];
        field("processor").closest(".form-row").toggle(isForUnit);
        $("#led-address-row").toggle(isForUnit && (model ? model.chains === true : (family ?? "LVP615") === "LVP615"));
      };
      const saveGroup = takesGroup && editGroup(node, showRows);
      onModelChange(showRows);
      const save = spec.prepare(node);
      return () => {
        saveGroup?.();
        save?.();
      };
    },
  });
}
