import type { NodeAPI } from "node-red";
import { asLedError } from "../lib/errors";
import { Recorder } from "../lib/history/recorder";
import { endOrphans } from "../lib/overrides/release";
import { LookFile } from "../lib/processor/look-file";
import { Processor } from "../lib/processor/processor";
import { parseSettings } from "../lib/processor/settings";
import { quote } from "../lib/values/text";
import { cancelCheckOf, handOverLearnt } from "./admin/checks";
import { addRoutes } from "./admin/routes";
import { cancelScan } from "./admin/scans";
import { expectFlowsToStart, isDeploying, isFirstStart, watchDeploys, onFlowsStarted } from "./runtime/deploys";
import { folderOf } from "./runtime/files";
import { Handover } from "./runtime/handover";
import { overrideNodes, processorNodes } from "./runtime/registry";
import { reviewScenesOf } from "./runtime/scene-lists";
import type { Config, ProcessorNode } from "./runtime/types";

export = (RED: NodeAPI): void => {
  addRoutes(RED);
  watchDeploys(RED);

  const handover = new Handover();
  /** By config node. They outlive a deploy. */
  const recorders = new Map<string, Recorder>();

  /** Gives the function that stops the recorder's alarms from going to the node's log. */
  function startRecorder(node: ProcessorNode, config: Config): () => void {
    node.recorder = recorders.get(node.id) ?? new Recorder(folderOf(RED), node.id);
    node.recorder.name = node.name || String(config.model);
    recorders.set(node.id, node.recorder);
    return node.recorder.history.listen(({ kind, text }) => {
      if (kind === "alarm") node.warn(`Alarm: ${text}`);
      else if (kind === "cleared") node.log(`Alarm over: ${text}`);
    });
  }

  /** Drops what belonged to nodes that are gone. */
  function review({ processor }: ProcessorNode): void {
    if (!(processor instanceof Processor) || isDeploying()) return;
    reviewScenesOf(processor);
    // A mistake in its form must not end an emergency.
    void endOrphans(processor, (id) => overrideNodes.get(id)?.isRunning === false);
  }

  function LedProcessor(this: ProcessorNode, config: Config): void {
    RED.nodes.createNode(this, config);
    expectFlowsToStart();
    // A scan from the form may be holding the very port that is being deployed.
    void cancelScan();
    cancelCheckOf(this.id);
    const stopLogging = startRecorder(this, config);
    const { recorder } = this;
    let isStartUntold = isFirstStart();
    let file: LookFile | undefined;
    let letRestore: (() => void) | undefined;
    try {
      const settings = parseSettings({ ...config, password: this.credentials?.password });
      const folder = folderOf(RED);
      const warn = (text: string): void => this.warn(text);
      file = folder && new LookFile(folder, this.id, settings);
      const kept = handover.to(this.id, settings, () => file?.read(warn));
      file?.keep(kept.memories);
      this.processor = new Processor(settings, {
        ...kept,
        changed: () => file?.changed(),
        save: async () => file?.flush(),
        nodesStarted: new Promise<void>((resolve) => (letRestore = resolve)),
        observe: (unit, processor) => recorder.observe(unit, processor),
        name: quote(this.name || this.id),
        warn,
      });
    } catch (error) {
      this.processor = asLedError(error);
      this.error(this.processor.toString());
    }
    handOverLearnt(this.id, this.processor);
    processorNodes.set(this.id, this);
    // After the other nodes have had their turn at the same event.
    const stopReviewing = onFlowsStarted(RED, () =>
      setImmediate(() => {
        if (isStartUntold) recorder.noteStart();
        isStartUntold = false;
        review(this);
        setImmediate(() => letRestore?.());
      }),
    );
    this.on("close", (removed: boolean, done: () => void) => {
      stopReviewing();
      stopLogging();
      isStartUntold = false;
      if (removed) handover.forget(this.id);
      if (removed) recorders.delete(this.id);
      processorNodes.delete(this.id);
      const closed = this.processor instanceof Processor ? this.processor.close() : Promise.resolve();
      void closed.then(() => Promise.all([file?.flush(), recorder.release()])).then(() => done());
    });
  }

  RED.nodes.registerType<ProcessorNode, Config, object, { password?: string }>("led-processor", LedProcessor, {
    credentials: { password: { type: "password" } },
  });
};
