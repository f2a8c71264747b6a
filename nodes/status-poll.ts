import type { Node, NodeAPI } from "node-red";
import { closed } from "../lib/errors";
import { isSettled, type Wall } from "../lib/group/wall";
import type { PendingWork } from "../lib/jobs/pending-work";
import { parseChoice } from "../lib/values/parse";
import { isBlank } from "../lib/values/text";
import { changedKeys, copy, type Values } from "../lib/values/value";
import type { Config } from "./runtime/types";
import { startOnWall, startPolling } from "./runtime/wall-binding";

function pollNow({ units }: Wall, pendingWork: PendingWork): Promise<void> {
  return new Promise((resolve, reject) => {
    const work = { fail: () => reject(closed()) };
    pendingWork.add(work);
    void Promise.all(units.map((unit) => unit.refresh())).then(() => {
      pendingWork.delete(work);
      resolve();
    });
  });
}

export = (RED: NodeAPI): void => {
  RED.nodes.registerType("status-poll", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    startOnWall(RED, this, config, (binding) => {
      const always =
        parseChoice("emit", ["change", "always"], isBlank(config.emit) ? "change" : config.emit) === "always";
      const reported = new Map<Wall, Values>();
      const own = binding.wall;
      let answersDue = 0;

      const news = (wall: Wall): { payload: Values; changed: string[] } => {
        const state = wall.snapshot();
        const changed = changedKeys(reported.get(wall) ?? {}, state);
        reported.set(wall, state);
        return { payload: state, changed };
      };
      const report = (evenIfSame: boolean): void => {
        if (!isSettled(own)) return;
        const { payload, changed } = news(own);
        if (evenIfSame || changed.length > 0) this.send({ payload: copy(payload), changed });
      };

      const isPolling = startPolling(binding, config, always ? () => report(true) : undefined);
      const stopWatching = own.watch((cause) => {
        // The answer to an input follows at once, and must be the one that names the changes.
        if (cause === "poll" && answersDue > 0) return;
        if (
          isPolling ||
          cause === "command" ||
          (reported.has(own) && reported.get(own)?.online !== own.units.every((unit) => unit.isOnline))
        )
          report(false);
      });
      binding.onClose(stopWatching);

      return async (msg) => {
        const wall = binding.wallFor(msg);
        const counts = Number(wall === own);
        answersDue += counts;
        await pollNow(wall, binding.pendingWork).finally(() => (answersDue -= counts));
        const { payload, changed } = news(wall);
        return Object.assign(msg, { payload: copy(payload), changed });
      };
    });
  });
};
