import type { Node, NodeAPI } from "node-red";
import { asLedError, invalid, type LedError } from "../lib/errors";
import { WallOverride } from "../lib/overrides/override";
import { parseOverrideSettings } from "../lib/overrides/settings";
import { readSwitch } from "../lib/values/parse";
import { asText, quote } from "../lib/values/text";
import { clockText } from "../lib/values/time-text";
import { afterFlowsStarted } from "./runtime/deploys";
import { overrideNodes } from "./runtime/registry";
import type { Status } from "./runtime/status";
import type { Config } from "./runtime/types";
import { loggingFaults, startOnWall } from "./runtime/wall-binding";

const TICK_MS = 1000;

function statusOf({ isOn, waitsBehind, secondsLeft, settings }: WallOverride): Status {
  if (!isOn) return { fill: "grey", shape: "ring", text: "ready" };
  const left = secondsLeft === undefined ? "" : ` · ${clockText(secondsLeft)} left`;
  if (waitsBehind !== undefined) return { fill: "blue", shape: "ring", text: `waits behind ${waitsBehind}${left}` };
  return { fill: "blue", shape: "dot", text: `showing ${settings.name}${left}` };
}

export = (RED: NodeAPI): void => {
  RED.nodes.registerType("led-override", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    const entry = { isRunning: false };
    overrideNodes.set(this.id, entry);
    this.on("close", () => void (overrideNodes.get(this.id) === entry && overrideNodes.delete(this.id)));

    startOnWall(
      RED,
      this,
      config,
      loggingFaults(this, (binding) => {
        const { wall } = binding;
        let fault: LedError | undefined;
        const complain = (error: LedError): void => {
          this.error(error.toString());
          binding.showError(error);
        };
        const override = new WallOverride(wall, parseOverrideSettings(this.id, config), binding.pendingWork, complain);
        entry.isRunning = true;
        binding.onClose(() => override.close());
        binding.showInstead(() => statusOf(override));
        const tick = setInterval(() => binding.refresh(), TICK_MS);
        binding.onClose(() => clearInterval(tick));

        // A scene that is missing is an error now, and not at the first alarm.
        const check = async (): Promise<void> => {
          const found = await override.check().then(() => undefined, asLedError);
          if (found && found.message !== fault?.message) complain(found);
          else if (!found && fault) binding.showError(undefined);
          fault = found;
        };
        binding.onClose(afterFlowsStarted(RED, wall.scenes, () => void check()));

        return async (msg) => {
          const isOn = readSwitch(asText(msg.payload));
          if (typeof isOn !== "boolean" && override.settings.seconds === undefined)
            throw invalid(
              `payload: got ${quote(msg.payload)}. Allowed: on to start the override, off to end it. With a duration, anything else starts it too.`,
            );
          const payload = await (isOn === false ? override.end() : override.start());
          return Object.assign(msg, { payload, state: wall.snapshot() });
        };
      }),
    );
  });
};
