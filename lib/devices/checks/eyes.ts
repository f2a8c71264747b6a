// What only the person at the wall can tell.
import { type Choice, choicesOf } from "../../values/param";
import type { Values } from "../../values/value";
import type { Model } from "../device";
import { differs, type Finding, type Question, Skip, type UnitUnderCheck, works } from "./unit-check";

export const QUESTIONS = {
  usual: { id: "usual", text: "Does the wall show its usual picture: not black, not frozen, and no test pattern?" },
  black: { id: "black", text: "Is all of the wall black now?" },
  dimmer: { id: "dimmer", text: "Has the wall just become dimmer?" },
} satisfies Record<string, Question>;

export const isOnInput = (input: Choice): Question => ({
  id: "input",
  text: `Is the unit on its ${input} input now?`,
  subject: String(input),
});

export function inputsOf({ commands }: Model): readonly Choice[] {
  const command = commands.find(({ name }) => name === "input");
  return command ? choicesOf(command.param) : [];
}

/** Finds the input to come back to, on a unit that does not tell it. */
export async function findInput(unit: UnitUnderCheck): Promise<void> {
  const { model, before } = unit;
  if ("input" in before) return;
  if ("input" in (await unit.read(["input"])))
    throw new Skip("The unit does not say which input it shows, so that could not be put back. Send it one first.");
  for (const input of inputsOf(model)) if (await unit.ask(isOnInput(input))) return unit.rememberAnswer({ input });
  throw new Skip("The present input is not known, so it could not be put back.");
}

/** Makes sure that the wall can be given its usual picture again, on a unit that does not tell. */
export async function findUsualPicture(unit: UnitUnderCheck): Promise<void> {
  const usual: Values = {};
  for (const { name, madeOf, holdsFrame, hidesInput } of unit.model.commands) {
    if (name in unit.before) continue;
    if ((name === "blackout" && !madeOf) || holdsFrame) usual[name] = false;
    if (hidesInput?.isTestPattern) usual[name] = hidesInput.off;
  }
  if (Object.keys(usual).length === 0) return;
  if (!(await unit.ask(QUESTIONS.usual))) throw new Skip("Give the wall its usual picture first.");
  unit.rememberAnswer(usual);
}

/** Sends something, and asks whether the wall shows it. */
export async function sendAndAsk(
  unit: UnitUnderCheck,
  values: Values,
  question: Question,
  ifNot: string,
): Promise<Finding> {
  const { failure, isRefused } = await unit.send(values);
  if (failure && isRefused) return differs(failure);
  return (await unit.ask(question)) ? works() : differs(ifNot);
}
