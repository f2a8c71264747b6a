import type { Node, NodeAPI } from "node-red";
import type { Publication } from "../../lib/mqtt/publisher";
import { quote } from "../../lib/values/text";
import { addressOf, destinationOf, publishOn } from "../private-parts";
import { isDeploying, onFlowsStarted } from "./deploys";
import type { Message } from "./types";

/** How long after a deploy, or after being sent, an availability is given to reach its `mqtt out` node. */
const GRACE_MS = 500;
const HOOK = "onReceive.led-mqtt";

interface Arrival {
  msg: Message;
  destination: { node: Node };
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

interface Service {
  node: Node;
  /** Two nodes that serve one wall do not contradict each other. */
  units: readonly object[];
  topic: string;
  /** When it last sent its availability. Infinity while it has nothing to say yet. */
  sentAt: number;
  messageId?: string;
  /** The brokers and topics that it has reached since the last deploy. */
  keys: Set<string>;
}

/**
 * Remembers at which brokers each unit is `online`, and says `offline` there when a deploy has ended that. A node that
 * is deleted, unwired or left without its processor cannot do so itself.
 */
export class AvailabilityWatch {
  private readonly deliveries = new Map<string, Delivery>();
  private readonly senders = new Map<object, Service>();
  private timer: NodeJS.Timeout | undefined;
  private isHooked = false;

  constructor(private readonly RED: NodeAPI) {
    onFlowsStarted(RED, () => {
      for (const delivery of this.deliveries.values()) delivery.isInDoubt = true;
      for (const { keys } of this.senders.values()) keys.clear();
      this.checkSoon();
    });
  }

  /** Gives the function that ends the service. */
  serve(pendingWork: object, service: Pick<Service, "node" | "units" | "topic">): () => void {
    this.senders.set(pendingWork, { ...service, sentAt: Infinity, keys: new Set() });
    this.updateHook();
    return () => {
      this.senders.delete(pendingWork);
      this.updateHook();
    };
  }

  /** The message for a publication. An availability is known again further on by its id. */
  messageFor(pendingWork: object, publication: Publication): Message {
    const service = this.senders.get(pendingWork);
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

  private noteArrival(msg: Message, node: Node): void {
    const destination = destinationOf(node);
    const service = destination && [...this.senders.values()].find(({ messageId }) => messageId === msg._msgid);
    if (!destination || !service) return;
    const { broker } = destination;
    const topic = destination.topic || String(msg.topic);
    const key = `${broker} ${topic}`;
    const { owed = [] } = this.deliveries.get(key) ?? {};
    this.deliveries.set(key, { broker, topic, source: service.topic, isInDoubt: false, owed });
    this.warnOfRivals(service, `${addressOf(this.RED, broker)} ${topic}`);
  }

  private warnOfRivals(service: Service, key: string): void {
    if (service.keys.has(key)) return;
    const { units, topic } = service;
    const isRival = (other: Service): boolean =>
      other.keys.has(key) && (other.units.length !== units.length || other.units.some((unit) => !units.includes(unit)));
    const warn = ({ node }: Service, { node: other }: Service): void =>
      node.warn(
        `The led-mqtt node ${quote(other.name || other.id)} uses the topic ${quote(topic.replace(/\/availability$/, ""))} on the same broker for another unit, so a command drives both. Give each its own topic.`,
      );
    for (const rival of [...this.senders.values()].filter(isRival)) {
      warn(service, rival);
      warn(rival, service);
    }
    service.keys.add(key);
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
        (pendingWork) => pendingWork.topic === source && performance.now() - pendingWork.sentAt < GRACE_MS,
      );
      const isGone = isInDoubt && !mayStillCome;
      const errorTopic = topic.replace(/availability$/, "error");
      const publications = [
        ...owed.map((payload) => ({ topic: errorTopic, payload, retain: false, qos: 1 })),
        ...(isGone ? [{ topic, payload: "offline", retain: true, qos: 1 }] : []),
      ];
      if (!publishOn(this.RED, id, publications)) continue;
      owed.length = 0;
      if (isGone) this.deliveries.delete(key);
    }
    this.checkSoon();
  }
}
