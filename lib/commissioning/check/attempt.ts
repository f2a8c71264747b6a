// Sends one message, and watches what the unit makes of it.
import { shows } from "../../commands/look";
import type { Attempt } from "../../devices/checks/unit-check";
import { STATUS_LAG_MS } from "../../devices/device";
import { commandsOf } from "../../devices/steps";
import type { LedError } from "../../errors";
import type { Outcome, Request } from "../../link/request";
import type { Processor } from "../../processor/processor";
import type { Values } from "../../values/value";
import type { CheckingDriver } from "./checking-driver";

const LONGEST_LAG_MS = 2 * STATUS_LAG_MS;
const LAG_STEP_MS = 50;

interface Exchange {
  request: Request;
  outcome: Outcome;
}

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

const isRefusal = ({ request, outcome: { reply } }: Exchange): boolean => Boolean(reply && request.isRefusal(reply));

/** Only a refusal's own words are kept: the others may name the host or the port. */
const failureOf = (name: string, { code, message }: LedError): string =>
  code === "REFUSED" ? message : `${name} ended with ${code}.`;

/** Reads until the unit shows the values, or has had the time to. */
async function readBack(
  driver: CheckingDriver,
  expected: Values,
  mayFollow: () => boolean,
): Promise<Pick<Attempt, "isShown" | "lagMs" | "wasBusy">> {
  const { model } = driver.settings;
  const keys = Object.keys(expected);
  const start = performance.now();
  let wasBusy = false;
  for (let lagMs = 0; keys.length > 0; lagMs = Math.round(performance.now() - start)) {
    const told = await driver.read(keys);
    wasBusy ||= model.isBusy?.(driver.values) === true;
    if (!keys.every((key) => key in told)) break;
    if (keys.every((key) => shows(model, driver.values, key, expected[key]))) return { isShown: true, lagMs, wasBusy };
    if (lagMs >= LONGEST_LAG_MS || !mayFollow()) return { isShown: false, lagMs: 0, wasBusy };
    await pause(LAG_STEP_MS);
  }
  return { lagMs: 0, wasBusy };
}

export async function attempt(
  {
    processor,
    address,
    driver,
    isOver,
  }: { processor: Processor; address: number; driver: CheckingDriver; isOver: () => boolean },
  values: Values,
  expected: Values,
): Promise<Attempt> {
  const commands = commandsOf(driver.settings.model.commands, values);
  const forbidden = commands.find(
    (each) => each.guarded ?? each.installation ?? (each.kind !== "setting" && !each.swaps),
  );
  if (forbidden) throw new TypeError(`A check may not send ${forbidden.name}.`);
  const name = commands.findLast((each) => each.name in expected)?.name ?? Object.keys(values).at(-1) ?? "";

  const writes: Exchange[] = [];
  const stopWatching = processor.followTraffic((_row, exchange) => {
    if (exchange?.request.kind === "write" && exchange.request.address === address) writes.push(exchange);
  });
  const error = await driver.send("command", values).finally(stopWatching);
  const shown = isOver() ? { lagMs: 0, wasBusy: false } : await readBack(driver, expected, () => !error && !isOver());

  const isTakenLater = (write: Exchange, index: number): boolean => {
    const next = writes[index + 1];
    return isRefusal(write) && next?.request.label === write.request.label && !isRefusal(next);
  };
  const isAnswered = ({ request }: Exchange): boolean =>
    writes.some((each) => each.request.bytes.equals(request.bytes) && each.outcome.reply);
  return {
    ...shown,
    name,
    failure: error && failureOf(name, error),
    isRefused: error?.code === "REFUSED" && writes.every(isRefusal),
    isAcknowledged: writes.length > 0 ? writes.every(isAnswered) : !error || error.code === "REFUSED",
    wasBusy: shown.wasBusy || writes.some(isTakenLater),
    isSwitch: "input" in values,
    answerMs: Math.round(Math.max(0, ...writes.map(({ outcome }) => (outcome.reply ? outcome.ms : 0)))),
  };
}
