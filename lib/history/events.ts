// The events of a wall, whose units may belong to several processors.
import type { LedError } from "../errors";
import type { Unit } from "../processor/unit";
import type { WallEvent } from "./event";
import type { Query } from "./query";
import { concerns, type Recorder, recorderOf } from "./recorder";

/** A recorder, with the units of it that are meant. Without them, all are. */
export type Source = readonly [Recorder, (readonly Unit[])?];

export function sourcesOf(units: readonly Unit[]): Source[] {
  const recorders = new Set(units.flatMap((unit) => recorderOf(unit) ?? []));
  return [...recorders].map((recorder) => [recorder, units.filter((unit) => recorderOf(unit) === recorder)]);
}

/** Newest first. */
export async function readEvents(sources: readonly Source[], query: Query): Promise<WallEvent[]> {
  const lists: WallEvent[][] = [];
  // One after the other, so that commands get their turn in between.
  for (const [recorder, units] of sources) lists.push(await recorder.read(query, units));
  if (lists.length === 1) return lists[0] ?? [];
  const newestFirst = (a: WallEvent, b: WallEvent): number => (a.time === b.time ? 0 : a.time < b.time ? 1 : -1);
  return lists.flat().sort(newestFirst).slice(0, query.limit);
}

/** Gives the function that stops listening. */
export function listenTo(sources: readonly Source[], listener: (event: WallEvent) => void): () => void {
  const stops = sources.map(([{ history }, units]) =>
    history.listen((event) => (!units || concerns(event, units)) && listener(event)),
  );
  return () => stops.forEach((stop) => stop());
}

/** A message that is turned away for what it holds never reaches a unit, so its node has to tell. */
export function noteRejected(units: readonly Unit[], { code }: LedError, by: string): void {
  if (code !== "INVALID" && code !== "UNSUPPORTED") return;
  for (const unit of units) {
    const record = recorderOf(unit)?.recordOf(unit);
    record?.catchUp();
    record?.changes.failed("a message", code, by);
  }
}
