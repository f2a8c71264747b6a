import type { Node, NodeAPI } from "node-red";
import type { Publication } from "../../lib/mqtt/publisher";
import { isDeploying, onFlowsStarted } from "./deploys";
import type { Message } from "./types";

/** How long after a deploy, or after being sent, an availability is given to reach its `mqtt out` node. */
const GRACE_MS = 500;
const HOOK = "onReceive.led-mqtt";

interface MqttOut extends Node {
  broker?: string;
  topic?: string;
}

/** Node-RED's `mqtt-broker` config node. */
interface Broker extends Node {
  connected?: boolean;
  publish?(publication: Publication): void;
}

interface Arrival {
  msg: Message;
  destination: { node: MqttOut };
}

interface Delivery {
  broker: string;
  topic: string;
  /** The topic as the `led-mqtt` node had it; the flow may have changed it on the way. */
  source: string;
  /** It has not come again since the last deploy. */
  isInDoubt: boolean;
  /** The errors of commands that a deploy has cut short. */
  owed: Publication["payload"][];
}

/**
 * Remembers at which brokers each unit is `online`, and says `offline` there when a deploy has ended that. A node that
 * is deleted, unwired or left without its processor cannot do so itself.
 */
export class AvailabilityWatch {
  private readonly deliveries = new Map<string, Delivery>();
  /** The running nodes, and when each last sent its availability. Infinity while it has nothing to say yet. */
  private readonly senders = new Map<object, { topic: string; sentAt: number; messageId?: string }>();
  private timer: NodeJS.Timeout | undefined;
  private isHooked = false;

  constructor(private readonly RED: NodeAPI) {
    onFlowsStarted(RED, () => {
      for (const delivery of this.deliveries.values()) delivery.isInDoubt = true;
      this.checkSoon();
    });
  }

  /** Gives the function that ends the service. */
  serve(sender: object, topic: string): () => void {
    this.senders.set(sender, { topic, sentAt: Infinity });
    this.updateHook();
    return () => {
      this.senders.delete(sender);
      this.updateHook();
    };
  }

  /** The message for a publication. An availability is known again further on by its id. */
  messageFor(sender: object, publication: Publication): Message {
    const service = this.senders.get(sender);
    if (service?.topic !== publication.topic) return { ...publication };
    service.sentAt = performance.now();
    service.messageId = this.RED.util.generateId();
    return { ...publication, _msgid: service.messageId };
  }

  /**
   * Publishes an error beside this availability topic once its broker is connected again, since what a closing node
   * sends is lost. False where no broker is known.
   */
  oweError(source: string, payload: Publication["payload"]): boolean {
    const deliveries = [...this.deliveries.values()].filter((delivery) => delivery.source === source);
    for (const { owed } of deliveries) owed.push(payload);
    this.checkSoon();
    return deliveries.length > 0;
  }

  private updateHook(): void {
    const isNeeded = this.senders.size > 0;
    // Node-RED's test helper gives nodes no hooks.
    if (isNeeded === this.isHooked || !this.RED.hooks) return;
    this.isHooked = isNeeded;
    if (isNeeded) this.RED.hooks.add(HOOK, ({ msg, destination }: Arrival) => this.noteArrival(msg, destination.node));
    else this.RED.hooks.remove(HOOK);
  }

  private noteArrival(msg: Message, node: MqttOut): void {
    if (node.type !== "mqtt out" || !node.broker) return;
    const source = [...this.senders.values()].find(({ messageId }) => messageId === msg._msgid)?.topic;
    if (source === undefined) return;
    const topic = node.topic || String(msg.topic);
    const key = `${node.broker} ${topic}`;
    const { owed = [] } = this.deliveries.get(key) ?? {};
    this.deliveries.set(key, { broker: node.broker, topic, source, isInDoubt: false, owed });
  }

  private checkSoon(): void {
    clearTimeout(this.timer);
    if ([...this.deliveries.values()].some(({ isInDoubt, owed }) => isInDoubt || owed.length > 0))
      this.timer = setTimeout(() => this.check(), GRACE_MS).unref();
  }

  private check(): void {
    if (isDeploying()) return;
    for (const [key, { broker: id, topic, source, isInDoubt, owed }] of this.deliveries) {
      const mayStillCome = [...this.senders.values()].some(
        (sender) => sender.topic === source && performance.now() - sender.sentAt < GRACE_MS,
      );
      const broker: Broker | null = this.RED.nodes.getNode(id);
      if (broker && !broker.connected) continue;
      for (const payload of owed.splice(0))
        broker?.publish?.({ topic: topic.replace(/availability$/, "error"), payload, retain: false, qos: 1 });
      if (!isInDoubt || mayStillCome) continue;
      broker?.publish?.({ topic, payload: "offline", retain: true, qos: 1 });
      this.deliveries.delete(key);
    }
    this.checkSoon();
  }
}
