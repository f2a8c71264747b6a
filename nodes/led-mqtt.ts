import type { Node, NodeAPI } from "node-red";
import { asLedError, invalid } from "../lib/errors";
import { classify, performIncoming } from "../lib/mqtt/incoming";
import { Publisher } from "../lib/mqtt/publisher";
import { parseMqttSettings } from "../lib/mqtt/settings";
import { quote } from "../lib/values/text";
import { AvailabilityWatch } from "./runtime/availability";
import { onBrokerConnect } from "./runtime/broker-events";
import { isDeploying, onFlowsStarted } from "./runtime/deploys";
import type { Config, Message } from "./runtime/types";
import { startOnWall, startPolling } from "./runtime/wall-binding";

/** Lets the nodes of one deploy start, and the MQTT nodes of one broker connect, before publishing once for all. */
const SETTLE_MS = 100;

/** By node id. It outlives a deploy, so that a scene which is edited away also leaves Home Assistant. */
const announcedTopics = new Map<string, Set<string>>();

export = (RED: NodeAPI): void => {
  const availability = new AvailabilityWatch(RED);

  RED.nodes.registerType("led-mqtt", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    startOnWall(RED, this, config, (binding) => {
      const { wall, pendingWork } = binding;
      const settings = parseMqttSettings(config);
      startPolling(binding, config);

      const announced = announcedTopics.get(this.id) ?? new Set<string>();
      announcedTopics.set(this.id, announced);
      const name = this.name || binding.name;
      const publisher = new Publisher(settings, wall, name, announced, (publication) =>
        this.send(availability.messageFor(binding, publication)),
      );
      const availabilityTopic = `${settings.topic}/availability`;
      binding.onClose(availability.serve(binding, { node: this, units: wall.units, topic: availabilityTopic }));

      let timer: NodeJS.Timeout | undefined;
      const publishSoon = (): void => {
        clearTimeout(timer);
        publisher.hasAllScenes = false;
        timer = setTimeout(() => {
          timer = undefined;
          // Home Assistant deletes an entity that is withdrawn for a moment, and with it the user's changes.
          if (!isDeploying() && wall.scenes.areLoaded) publisher.hasAllScenes = true;
          publisher.everything();
        }, SETTLE_MS);
      };
      publishSoon();
      binding.onClose(wall.watch(() => timer || publisher.state()));
      binding.onClose(onBrokerConnect(RED, publishSoon));
      binding.onClose(
        onFlowsStarted(RED, () => (publisher.hasAllScenes ? publisher.repeatAvailability() : publishSoon())),
      );
      binding.onClose(wall.scenes.watch(publishSoon));
      binding.onClose(() => clearTimeout(timer));
      binding.onClose((removed) => removed && publisher.publishOffline());

      const reply = (msg: Message, leaf: string, payload: object): Message =>
        Object.assign(msg, { topic: `${settings.topic}/${leaf}`, payload, retain: false });

      return async (msg) => {
        const { topic, payload } = msg;
        if (typeof topic !== "string")
          throw invalid(
            `msg.topic: got ${quote(topic)}. Wire this node to an mqtt in node that subscribes to ${settings.topic}/set/#.`,
          );
        const incoming = classify(settings, topic, payload);
        if (incoming.kind === "birth") publishSoon();
        if (incoming.kind !== "command") return undefined;
        if (msg.retain === true) {
          this.warn(
            `Ignored a retained command on ${quote(topic)}, since it may be hours old. Publish commands without retain.`,
          );
          return undefined;
        }
        try {
          return reply(msg, "result", {
            topic,
            ...(await performIncoming(settings, wall, pendingWork, incoming.command, payload)),
          });
        } catch (thrown) {
          const error = asLedError(thrown);
          const failure = { topic, code: error.code, message: error.message };
          if (error.code === "CLOSED" && availability.oweError(availabilityTopic, failure)) return undefined;
          if (error.code === "CLOSED") throw error;
          binding.showError(error);
          return reply(msg, "error", failure);
        }
      };
    });
  });
};
