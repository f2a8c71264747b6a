import type { Node, NodeAPI } from "node-red";
import { poll, UnitWall } from "../lib/group/wall";
import { isAboutAlarm, type WallEvent } from "../lib/history/event";
import { listenTo, readEvents, type Source, sourcesOf } from "../lib/history/events";
import { parseQuery } from "../lib/history/query";
import { DEFAULT_INTERVAL } from "../lib/processor/settings";
import type { Unit } from "../lib/processor/unit";
import { alarmsOn } from "../lib/values/alarms";
import { checkResolved } from "../lib/values/environment";
import { parseChoice } from "../lib/values/parse";
import { isBlank, unwrap } from "../lib/values/text";
import { isRecord } from "../lib/values/value";
import { type Attachment, type Handler, startNode } from "./runtime/attachment";
import { onFlowsStarted } from "./runtime/deploys";
import { everyUnit, namedUnits, processorNodes, processorOf } from "./runtime/registry";
import { alarmStatus, marked, type Status } from "./runtime/status";
import type { Config, Message } from "./runtime/types";
import { startOnWall } from "./runtime/wall-binding";

/** Faults are only found by looking. */
const POLL_MS = 1000 * DEFAULT_INTERVAL;

function senderOf(node: Node, { emit }: Config): (event: WallEvent) => void {
  checkResolved("emit", emit);
  const sendsAll = parseChoice("emit", ["alarms", "all"], isBlank(emit) ? "alarms" : emit) === "all";
  return (event) => {
    if (sendsAll || isAboutAlarm(event))
      node.send({ payload: event.text, topic: event.unit, event: structuredClone(event) });
  };
}

async function answer(msg: Message, sources: readonly Source[]): Promise<Message> {
  const payload = unwrap(msg.payload);
  return Object.assign(msg, { payload: await readEvents(sources, parseQuery(isRecord(payload) ? payload : {})) });
}

function statusOfAll(units: readonly Unit[]): Status {
  const alarms = alarmsOn(units);
  const text = `${units.length} ${units.length === 1 ? "unit" : "units"}`;
  const status: Status = alarms.length > 0 ? alarmStatus(alarms, text) : { fill: "green", shape: "dot", text };
  return marked(
    status,
    units.some((unit) => unit.isSimulated),
  );
}

export = (RED: NodeAPI): void => {
  function coverEveryUnit(attachment: Attachment, send: (event: WallEvent) => void): Handler {
    const sources = (): Source[] => [...processorNodes.values()].map(({ recorder }) => [recorder]);
    let units: Unit[] = [];
    let stops: (() => unknown)[] = [];
    let stopListening = listenTo(sources(), send);

    // Only when all nodes have started is it known which units of a chain are in use.
    function follow(): void {
      const members = everyUnit().flatMap(namedUnits);
      const old = stops;
      units = members.map(({ unit }) => unit);
      stops = members.flatMap(({ processor, unit }) => [
        processorOf(processor).hold(),
        unit.watch(() => attachment.showSoon()),
        poll(new UnitWall(unit), POLL_MS),
      ]);
      for (const stop of [...old, stopListening]) stop();
      stopListening = listenTo(sources(), send);
      attachment.show();
    }
    attachment.status = () => statusOfAll(units);
    attachment.onClose(() => stopListening());
    attachment.onClose(() => Promise.all(stops.map((stop) => stop())));
    attachment.onClose(onFlowsStarted(RED, follow));
    return (msg) => answer(msg, sources());
  }

  RED.nodes.registerType("led-events", function (this: Node, config: Config) {
    RED.nodes.createNode(this, config);
    if (isBlank(config.processor) && isBlank(config.group))
      return startNode(
        RED,
        this,
        () => [],
        (attachment) => coverEveryUnit(attachment, senderOf(this, config)),
      );
    startOnWall(RED, this, config, (binding) => {
      binding.onClose(listenTo(sourcesOf(binding.wall.units), senderOf(this, config)));
      binding.onClose(poll(binding.wall, POLL_MS));
      return (msg) => answer(msg, sourcesOf(binding.wallFor(msg).units));
    });
  });
};
