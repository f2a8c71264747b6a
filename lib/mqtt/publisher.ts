import { haveOneRange } from "../group/brightness";
import { isReachable, isSettled, type Wall } from "../group/wall";
import type { Values } from "../values/value";
import { discoveryOf } from "./discovery";
import type { MqttSettings } from "./settings";

export interface Publication {
  topic: string;
  payload: string | Values;
  retain: boolean;
  qos: 0 | 1;
}

/** Keeps a wall's retained topics up to date, sending only what has changed. */
export class Publisher {
  private readonly sent = new Map<string, string>();
  /** The part of the state that discovery depends on, as last known. */
  private ranges: Values = {};
  private isInPercent: boolean;
  /** While it is false, a scene that is missing may only be on its way back. */
  hasAllScenes = false;

  /** `announced` holds the discovery topics of earlier runs of this node, so that entities which are gone get removed. */
  constructor(
    private readonly settings: MqttSettings,
    private readonly wall: Wall,
    private readonly name: string,
    private readonly announced: Set<string>,
    private readonly send: (publication: Publication) => void,
  ) {
    this.isInPercent = !haveOneRange(wall.units);
  }

  /** After the broker or Home Assistant has restarted, neither may know anything. */
  everything(): void {
    this.sent.clear();
    this.discovery();
    this.state();
  }

  state(): void {
    const { wall, settings } = this;
    if (!isSettled(wall)) return;
    const state = wall.snapshot();
    const changedRange = wall.model.commands.find(
      ({ maxKey }) => maxKey && state[maxKey] !== undefined && state[maxKey] !== this.ranges[maxKey],
    );
    // An offline unit does not tell its range.
    const isInPercent = wall.units.every(({ isOnline }) => isOnline) ? !haveOneRange(wall.units) : this.isInPercent;
    if (changedRange || isInPercent !== this.isInPercent) {
      [this.ranges, this.isInPercent] = [state, isInPercent];
      this.discovery();
    }
    if (settings.willTopic) this.retain(settings.willTopic, "online");
    this.retain(`${settings.topic}/state`, state);
    this.retain(`${settings.topic}/availability`, isReachable(wall) ? "online" : "offline");
  }

  /** Says again what it has said, if anything. */
  repeatAvailability(): void {
    if (this.sent.delete(`${this.settings.topic}/availability`)) this.state();
  }

  private discovery(): void {
    if (!this.hasAllScenes) return;
    const { wall, name, ranges } = this;
    const configs = discoveryOf(this.settings, {
      model: wall.model,
      name,
      state: ranges,
      scenes: wall.scenes.names,
      isInPercent: this.isInPercent,
    });
    for (const topic of this.announced) if (!configs.has(topic)) this.retain(topic, "");
    for (const [topic, config] of configs) {
      this.announced.add(topic);
      this.retain(topic, config);
    }
  }

  publishOffline(): void {
    this.retain(`${this.settings.topic}/availability`, "offline");
  }

  private retain(topic: string, payload: string | Values): void {
    const text = JSON.stringify(payload);
    if (this.sent.get(topic) === text) return;
    this.sent.set(topic, text);
    this.send({ topic, payload, retain: true, qos: 1 });
  }
}
