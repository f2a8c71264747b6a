import { invalid } from "../../lib/errors";
import { DEFAULT_INTERVAL, INTERVAL } from "../../lib/processor/settings";
import type { Unit } from "../../lib/processor/unit";
import { checkResolved } from "../../lib/values/environment";
import { parseNumber } from "../../lib/values/parse";
import { isBlank } from "../../lib/values/text";
import type { Binding } from "./binding";
import type { Config } from "./types";

export function checkPollable(unit: Unit): Unit {
  if (unit.isBroadcast)
    throw invalid("address: got 0, which reaches all units and gets no answer, so it has no state. Allowed: 1 to 255.");
  return unit;
}

/** Polls the node's unit at the node's `interval`, and says whether that is above 0. */
export function startPolling(binding: Binding, config: Config, onInterval?: () => void): boolean {
  checkResolved("interval", config.interval);
  const seconds = isBlank(config.interval) ? DEFAULT_INTERVAL : parseNumber("interval", INTERVAL, config.interval);
  const unit = checkPollable(binding.unit);
  if (seconds > 0) binding.onClose(unit.poll({ intervalMs: seconds * 1000, onInterval }));
  return seconds > 0;
}
