import type { Choice } from "../../values/param";
import type { Values } from "../../values/value";
import { findInput, inputsOf, isOnInput } from "./eyes";
import { differs, skipped, type UnitCheck, type UnitUnderCheck, works } from "./unit-check";

/** Closes the overlays that are known to be open, since a unit switches only without them. */
export function closingOverlays({ model, before }: UnitUnderCheck): Values {
  const open = model.commands.filter(({ name, overlay }) => overlay && (before[name] ?? overlay.off) !== overlay.off);
  return Object.fromEntries(open.map(({ name, overlay }) => [name, overlay?.off]));
}

/** `optional` are those that the documents give as "where fitted". */
export const socketsCheck = (optional: readonly Choice[] = []): UnitCheck => ({
  id: "sockets",
  assumes: "The unit has every input that is offered for it.",
  otherwise: "A switch to one that it lacks is refused. Hide those in the form.",
  how: "Switches to each input; asks you where the unit does not tell",
  appliesTo: (model) => inputsOf(model).length > 0,
  async run(unit) {
    await findInput(unit);
    const others = inputsOf(unit.model).filter((input) => input !== unit.before.input);
    const lacking: Choice[] = [];
    let isSeenToSwitch = false;
    for (const input of others) {
      const attempt = await unit.send({ ...closingOverlays(unit), input }, { input });
      attempt.mayBeLacking = true;
      if (attempt.isRefused || attempt.isShown === false) lacking.push(input);
      else if (attempt.isShown ?? (isSeenToSwitch || (await unit.ask(isOnInput(input))))) isSeenToSwitch = true;
      else return differs(`The switch to ${input} did not show.`);
    }
    const mayHaveOverlay = unit.model.commands.some(({ name, overlay }) => overlay && !(name in unit.before));
    if (!isSeenToSwitch && mayHaveOverlay) return skipped("The unit refuses to switch. Close its PIP first.");
    if (!isSeenToSwitch) return differs("No switch of the input had any effect.");
    if (lacking.length === 0) return works();
    const verdict = lacking.every((input) => optional.includes(input)) ? works : differs;
    return verdict(`It lacks ${lacking.join(", ")}.`, { hiddenInputs: lacking });
  },
});
