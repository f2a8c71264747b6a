import type { Node, NodeAPI, NodeMessage } from "node-red";
import { asLedError, invalid, LedError } from "../lib/errors";
import { parseTimetable } from "../lib/schedule/entries";
import { Progress } from "../lib/schedule/progress";
import { WallSchedule } from "../lib/schedule/schedule";
import { readSwitch } from "../lib/values/parse";
import { asText, quote } from "../lib/values/text";
import { afterFlowsStarted } from "./runtime/deploys";
import { endWithError } from "./runtime/failure";
import { folderOf } from "./runtime/files";
import { keyOfUnit } from "./runtime/registry";
import type { Status } from "./runtime/status";
import type { Config } from "./runtime/types";
import { loggingFaults, startOnWall, type WallBinding } from "./runtime/wall-binding";
import type { Handler } from "./runtime/attachment";

function statusOf({ isClockWrong, isPaused, comingText }: WallSchedule): Status {
  if (isClockWrong) return { fill: "grey", shape: "ring", text: "waits for the clock, which has gone back" };
  if (isPaused) return { fill: "blue", shape: "ring", text: "paused" };
  return { fill: "green", shape: "dot", text: comingText ?? "nothing is coming" };
}

export = (RED: NodeAPI): void => {
  /** By node. It outlives a deploy. */
  const progresses = new Map<string, Progress>();

  function setUp(node: Node, config: Config, binding: WallBinding): Handler {
    const { wall, pendingWork } = binding;
    const progress = progresses.get(node.id) ?? new Progress(folderOf(RED), node.id);
    progresses.set(node.id, progress);
    const schedule = new WallSchedule(wall, parseTimetable(config), {
      pendingWork,
      progress,
      keyOf: keyOfUnit,
      changed: () => binding.refresh(),
      applied({ given }, ending) {
        if (pendingWork.isClosed) return;
        const msg: NodeMessage = { entry: structuredClone(given) };
        binding.showError(ending instanceof LedError ? ending : undefined);
        if (ending instanceof LedError) endWithError(node, msg, ending, (error) => node.error(error, msg));
        else node.send({ ...msg, payload: structuredClone(ending), state: wall.snapshot() });
      },
    });
    binding.onClose(() => schedule.close());
    binding.showInstead(() => statusOf(schedule));

    let fault: LedError | undefined;
    const start = async (): Promise<void> => {
      const found = await schedule.start().then(() => undefined, asLedError);
      if (found && found.message !== fault?.message) node.error(found.toString());
      if (found ?? fault) binding.showError(found);
      fault = found;
    };
    binding.onClose(afterFlowsStarted(RED, wall.scenes, () => void start()));

    return async (msg) => {
      const isOn = readSwitch(asText(msg.payload));
      if (typeof isOn !== "boolean")
        throw invalid(`payload: got ${quote(msg.payload)}. Allowed: off to pause the schedule, on to resume it.`);
      const { result, entry } = isOn ? await schedule.resume() : { result: await schedule.pause(), entry: undefined };
      return Object.assign(
        msg,
        { payload: result, state: wall.snapshot() },
        entry && { entry: structuredClone(entry.given) },
      );
    };
  }

  RED.nodes.registerType("led-schedule", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    startOnWall(
      RED,
      this,
      config,
      loggingFaults(this, (binding) => setUp(this, config, binding)),
    );
  });
};
