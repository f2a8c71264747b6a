import { findCommand } from "../../../lib/commands/parse";
import { FAMILIES } from "../../../lib/devices/models";
import type { Shorthand } from "../../../lib/devices/shorthand";
import { type Choice, choice, choicesOf, type Param } from "../../../lib/values/param";
import { field, registerActionNode } from "./action-node";
import { fillSelect, optional } from "./form";
import { t, textOf } from "./text";

/** A drop-down: the choices of a catalogue command, or a list of its own. */
export interface Selector {
  from: string | readonly Choice[];
  /** The locale section that names the choices. */
  labels?: string;
  omit?: readonly Choice[];
}

function paramOf(family: string, { from }: Selector): Param {
  if (typeof from !== "string") return choice(from);
  const model = FAMILIES.find((each) => each.family === family);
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
    defaults: Object.fromEntries(entries.map(([name, selector]) => [name, optional(name, paramOf(family, selector))])),
    describe(node) {
      const parts = shorthand.properties.map((name) => textOf(node[name])).filter(Boolean);
      return parts.length > 0 ? `${type.replace("-", " ")}: ${parts.join(", ")}` : "";
    },
    prepare(node) {
      for (const [name, selector] of entries) {
        const choices = choicesOf(paramOf(family, selector)).filter((each) => !selector.omit?.includes(each));
        const options = choices.map(
          (each) => [String(each), selector.labels ? t(`${selector.labels}.${each}`) : String(each)] as const,
        );
        fillSelect(field(name), [["", t("option.fromMessage")], ...options], node[name]);
      }
      adapt?.();
    },
  });
}
