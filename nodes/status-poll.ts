import type { Node, NodeAPI } from "node-red";
import { closed } from "../lib/errors";
import type { Sender } from "../lib/jobs/sender";
import type { Unit } from "../lib/processor/unit";
import { parseChoice } from "../lib/values/parse";
import { isBlank } from "../lib/values/text";
import { changedKeys, copy, type Values } from "../lib/values/value";
import { Binding } from "./runtime/binding";
import { checkPollable, startPolling } from "./runtime/polling";
import type { Config } from "./runtime/types";

function pollNow(unit: Unit, sender: Sender): Promise<void> {
  return new Promise((resolve, reject) => {
    const work = { fail: () => reject(closed()) };
    sender.add(work);
    void unit.refresh().then(() => {
      sender.delete(work);
      resolve();
    });
  });
}

export = (RED: NodeAPI): void => {
  RED.nodes.registerType("status-poll", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    Binding.start(RED, this, config, (binding) => {
      const always =
        parseChoice("emit", ["change", "always"], isBlank(config.emit) ? "change" : config.emit) === "always";
      const reported = new Map<Unit, Values>();
      const own = binding.unit;
      let answersDue = 0;

      const news = (unit: Unit): { payload: Values; changed: string[] } => {
        const state = unit.snapshot();
        const changed = changedKeys(reported.get(unit) ?? {}, state);
        reported.set(unit, state);
        return { payload: state, changed };
      };
      const report = (evenIfSame: boolean): void => {
        if (!own.isSettled) return;
        const { payload, changed } = news(own);
        if (evenIfSame || changed.length > 0) this.send({ payload: copy(payload), changed });
      };

      const isPolling = startPolling(binding, config, always ? () => report(true) : undefined);
      binding.watch((cause) => {
        // The answer to an input follows at once, and must be the one that names the changes.
        if (cause === "poll" && answersDue > 0) return;
        if (isPolling || cause === "command" || (reported.has(own) && reported.get(own)?.online !== own.isOnline))
          report(false);
      });

      return async (msg) => {
        const unit = checkPollable(binding.unitFor(msg));
        const counts = Number(unit === own);
        answersDue += counts;
        await pollNow(unit, binding.sender).finally(() => (answersDue -= counts));
        const { payload, changed } = news(unit);
        return Object.assign(msg, { payload: copy(payload), changed });
      };
    });
  });
};
