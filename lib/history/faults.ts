// What is wrong with a unit just now, in words for a lock screen.
import { isDarkIn } from "../commands/blackout";
import { inputLabel } from "../commands/labels";
import { cabinetMapIn } from "../commands/picture-of";
import { type CabinetMap, lacksCabinets } from "../devices/picture";
import type { Unit } from "../processor/unit";
import type { AlarmName } from "../values/alarms";

/** Undefined where it cannot be told just now, so that an alarm is neither raised nor cleared. */
export type Finding = { isFault: boolean; text: string } | undefined;

export const fault = (text: string): Finding => ({ isFault: true, text });
export const fine = (text: string): Finding => ({ isFault: false, text });

const MOST_PORTS_NAMED = 3;

function offline({ isOnline, problem }: Unit): Finding {
  if (isOnline) return fine("back online");
  return problem === undefined ? undefined : fault(`offline (${problem})`);
}

function signal({ model, values, isOnline }: Unit): Finding {
  if (!("signal" in model.readOnly)) return fine("the signal is no longer watched");
  if (!isOnline) return undefined;
  const input = typeof values.input === "string" ? inputLabel(model, values.input) : "its input";
  if (values.signal) return fine(`${input} has a signal`);
  if (values.blackout === true || values.brightness === 0 || isDarkIn(model, values))
    return fine("the wall is black, so it needs no signal");
  return values.signal === false ? fault(`no signal on ${input}`) : undefined;
}

/** A dead cabinet cuts off those behind it, so the first of each port is where to look. */
function placesOf({ missing }: CabinetMap): string {
  const ports = [...new Set(missing.map(({ port }) => port))];
  const places = ports.slice(0, MOST_PORTS_NAMED).map((port) => {
    const own = missing.filter((each) => each.port === port);
    return `port ${port}, ${own.length > 1 ? "from " : ""}cabinet ${own[0]?.index}`;
  });
  if (ports.length > places.length) places.push("and other ports");
  return places.length > 0 ? ` (${places.join("; ")})` : "";
}

function cabinets(map: CabinetMap): Finding {
  if (!lacksCabinets(map)) return fine(`all ${map.found} cabinets answer`);
  const count = Math.max(map.expected - map.found, map.missing.length);
  return fault(`${count} of ${map.expected} cabinets ${count === 1 ? "does" : "do"} not answer${placesOf(map)}`);
}

function temperature({ hottest, ports }: CabinetMap, most: number): Finding {
  if (hottest === undefined) return undefined;
  if (hottest <= most) return fine(`the hottest cabinet is down to ${hottest} °C`);
  const hot = ports.find((each) => each.hottest !== undefined);
  return fault(`a cabinet is at ${hottest} °C, above ${most} °C (port ${hot?.port}, cabinet ${hot?.hottest})`);
}

export interface Circumstances {
  maxTemperature: number;
  /** Why the package's files cannot be written. */
  storageFailure: string | undefined;
  restore: Finding;
}

export function findingsOf(unit: Unit, circumstances: Circumstances): Record<AlarmName, Finding> {
  const { maxTemperature, storageFailure, restore } = circumstances;
  const map = unit.isOnline ? cabinetMapIn(unit.values) : undefined;
  const notWatched = "cabinets" in unit.model.readOnly ? undefined : fine("its cabinets are no longer watched");
  return {
    offline: offline(unit),
    cabinets: map ? cabinets(map) : notWatched,
    temperature: map ? temperature(map, maxTemperature) : notWatched,
    signal: signal(unit),
    restore,
    storage: storageFailure ? fault(`nothing can be saved, since ${storageFailure}`) : fine("saving works again"),
    clock: unit.isClockWrong
      ? fault("the clock has gone back, so the schedule waits")
      : fine("the clock is believed again"),
  };
}
