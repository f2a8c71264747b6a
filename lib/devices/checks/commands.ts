// The checks that every family ends with: they send the look's settings, and judge all that has been sent.
import { choicesOf } from "../../values/param";
import { fieldsOf, type Value } from "../../values/value";
import type { Command } from "../device";
import { findUsualPicture, QUESTIONS, sendAndAsk } from "./eyes";
import { type Attempt, differs, skipped, type UnitCheck, works } from "./unit-check";

/** Far more than a frame and its answer take on any of the links. */
const SLOW_MS = 400;
const NOTHING_SENT = skipped("No command could be sent.");

const namesOf = (attempts: readonly Attempt[]): string => [...new Set(attempts.map(({ name }) => name))].join(", ");

/** A value that makes the wall neither brighter nor louder. Undefined for what another check sends, or none may. */
function otherValue({ param, look, refusable, overlay, hidesInput, name }: Command, now: Value): Value | undefined {
  if (!look || refusable || overlay || hidesInput || name === "blackout") return undefined;
  if (param.type === "switch") return now ? undefined : true;
  if (param.type === "choice") return param.isInput ? undefined : choicesOf(param).find((each) => each !== now);
  if (param.type === "level") return Number(now) >= 4 ? 2 * Math.floor(Number(now) / 4) : undefined;
  const [field, level] = Object.entries(fieldsOf(now)).find(([, each]) => Number(each) > 1) ?? [];
  return field && { [field]: Number(level) - 1 };
}

export const blackCheck = (assumes: string, otherwise: string): UnitCheck => ({
  id: "black",
  assumes,
  otherwise,
  how: "Blacks out, and asks you",
  async run(unit) {
    await findUsualPicture(unit);
    return sendAndAsk(unit, { blackout: true }, QUESTIONS.black, "A blackout did not make all of the wall black.");
  },
});

const OBEYS: UnitCheck = {
  id: "obeys",
  assumes: "A command that is acknowledged takes effect.",
  otherwise: "The state is wrong until the next reading, and stays wrong where there is none.",
  how: "Changes each setting of the look a little, and reads it back",
  async run(unit) {
    const unseen: Attempt[] = [];
    for (const command of unit.model.commands) {
      const now = unit.before[command.name];
      const value = now === undefined ? undefined : otherValue(command, now);
      if (value === undefined) continue;
      const attempt = await unit.send({ [command.name]: value });
      const needsEyes = command.name === "brightness" && attempt.isShown === undefined && !attempt.isRefused;
      if (needsEyes && !(await unit.ask(QUESTIONS.dimmer))) unseen.push(attempt);
    }
    const judged = unit.attempts.filter(({ mayBeLacking }) => !mayBeLacking);
    const failed = [...judged.filter(({ isShown, isRefused }) => isShown === false || isRefused), ...unseen];
    if (failed.length > 0) return differs(`No effect: ${namesOf(failed)}.`);
    const shown = unit.attempts.filter(({ isShown }) => isShown);
    return shown.length > 0 ? works(`Read back: ${namesOf(shown)}.`) : skipped("The unit tells none of its settings.");
  },
};

const ACKNOWLEDGES: UnitCheck = {
  id: "acknowledges",
  assumes: "Every command is acknowledged.",
  otherwise: "The driver learns that, and reads back. If the unit never answers anything, set Replies to none.",
  how: "Watches every command of the check",
  run({ attempts, settings }) {
    const silent = attempts.filter(({ isAcknowledged }) => !isAcknowledged);
    if (attempts.length === 0) return NOTHING_SENT;
    const offers = { replies: settings.replies };
    if (silent.length === attempts.length) return differs("No command was acknowledged.", offers);
    return silent.length > 0 ? differs(`Not acknowledged: ${namesOf(silent)}.`, offers) : works("", offers);
  },
};

const READY: UnitCheck = {
  id: "ready",
  assumes: "The unit answers a command at once, and is then ready for the next.",
  otherwise: "Commands wait for it, so scenes take longer. Raise Timeout if they time out.",
  how: "Times every command of the check",
  run({ attempts, model }) {
    const answered = attempts.filter(({ isAcknowledged }) => isAcknowledged);
    if (answered.length === 0) return skipped("No command was acknowledged.");
    const longest = Math.max(...answered.map(({ answerMs }) => answerMs));
    const slow = answered.filter(({ answerMs }) => answerMs > SLOW_MS);
    const troubles = [
      ...(slow.length > 0 ? [`Slow, up to ${longest} ms: ${namesOf(slow)}.`] : []),
      ...(attempts.some(({ wasBusy }) => wasBusy) ? ["It is busy for a moment after a command."] : []),
    ];
    if (troubles.length === 0) return works(`The slowest answer took ${longest} ms.`);
    const timeout = 1000 * Math.ceil((1.5 * longest) / 1000);
    return differs(troubles.join(" "), timeout > model.timeout ? { timeout } : undefined);
  },
};

const SWITCH_TIME: UnitCheck = {
  id: "switchTime",
  assumes: "The unit's status shows a switch as soon as it is acknowledged.",
  otherwise: "The state follows a switch late. Up to a second is allowed for.",
  how: "Times the switches of the check",
  appliesTo: ({ commands }) => commands.some(({ name }) => name === "input"),
  run({ attempts }) {
    const switches = attempts.filter((each) => each.isSwitch && each.isAcknowledged && !each.failure);
    if (switches.length === 0) return skipped("No switch was acknowledged.");
    const times = switches.map(({ answerMs, lagMs }) => answerMs + lagMs).sort((a, b) => a - b);
    const usual = `A switch takes ${times[times.length >> 1]} ms`;
    if (!switches.some(({ isShown }) => isShown)) return skipped(`${usual} to be acknowledged, but cannot be read.`);
    const lag = Math.max(...switches.map(({ lagMs }) => lagMs));
    return lag > 0 ? differs(`${usual}. Its status lags by up to ${lag} ms.`) : works(`${usual}.`);
  },
};

export const COMMAND_CHECKS: readonly UnitCheck[] = [OBEYS, ACKNOWLEDGES, READY, SWITCH_TIME];
