import { inputLabel } from "../../../lib/commands/labels";
import { findCommand } from "../../../lib/commands/parse";
import type { Model } from "../../../lib/devices/device";
import { FAMILIES } from "../../../lib/devices/models";
import type { Shorthand } from "../../../lib/devices/shorthand";
import { type Choice, choice, choiceLabel, choicesOf, type Param } from "../../../lib/values/param";
import { parseValue } from "../../../lib/values/parse";
import { isBlank } from "../../../lib/values/text";
import { chosenModel, onModelChange, registerActionNode } from "./action-node";
import { fillSelect, hasUnknownLabels, modelOf, type Option, validator } from "./form";
import { field } from "./node-definition";
import { t, textOf } from "./text";

/** A drop-down: the choices of a catalogue command, or a list of its own. */
export interface Selector {
  from: string | readonly Choice[];
  /** The locale section that names the choices. */
  labels?: string;
  omit?: readonly Choice[];
}

function paramOf(family: string, { from }: Selector, chosen?: Model): Param {
  if (typeof from !== "string") return choice(from);
  const model = chosen?.family === family ? chosen : FAMILIES.find((each) => each.family === family);
  return (model && findCommand(model, from)?.param) ?? choice([]);
}

/** A node whose form is a few drop-downs, each of which may be left to the message. */
export function registerShorthandNode(
  type: string,
  icon: string,
  shorthand: Shorthand,
  selectors: Record<string, Selector>,
  adapt?: () => void,
): void {
  const { family } = shorthand;
  const entries = Object.entries(selectors);
  registerActionNode({
    type,
    icon,
    family,
    defaults: Object.fromEntries(
      entries.map(([name, selector]) => [
        name,
        {
          value: "",
          validate: validator(
            (given, node) =>
              isBlank(given) ||
              hasUnknownLabels(node.processor) ||
              parseValue(name, paramOf(family, selector, modelOf(node.processor)), given),
          ),
        },
      ]),
    ),
    describe(node) {
      const model = modelOf(node.processor);
      const parts = shorthand.properties
        .map((name) => (model ? inputLabel(model, textOf(node[name])) : textOf(node[name])))
        .filter(Boolean);
      return parts.length > 0 ? `${type.replace("-", " ")}: ${parts.join(", ")}` : "";
    },
    prepare(node) {
      const fill = (valueOf: (name: string) => unknown): void => {
        for (const [name, selector] of entries) {
          const param = paramOf(family, selector, chosenModel());
          const choices = choicesOf(param).filter((each) => !selector.omit?.includes(each));
          const options = choices.map((each): Option => [
            String(each),
            selector.labels ? t(`${selector.labels}.${each}`) : choiceLabel(param, each),
          ]);
          fillSelect(field(name), [["", t("option.fromMessage")], ...options], valueOf(name));
        }
      };
      fill((name) => node[name]);
      onModelChange(() => fill((name) => field(name).val()));
      adapt?.();
    },
  });
}
