// Ending an override from outside its node: on a panel, or because the node is gone.
import { invalid, refused } from "../errors";
import { UnitWall, type Wall } from "../group/wall";
import { PendingWork } from "../jobs/pending-work";
import type { Processor } from "../processor/processor";
import type { Unit } from "../processor/unit";
import { sceneName } from "../scenes/scene";
import { sceneKey } from "../scenes/scene-key";
import { listed, quote } from "../values/text";
import type { OverrideSettings } from "./settings";

const offered = new WeakMap<Unit, Set<OverrideSettings>>();

/** The overrides that running nodes can put on a unit. */
export function offeredOn(unit: Unit): Set<OverrideSettings> {
  if (!offered.has(unit)) offered.set(unit, new Set());
  return offered.get(unit) as Set<OverrideSettings>;
}

/** Ends an override on every unit. It is answered only once that is on the disk. */
export function endOverrides(wall: Wall, id: string, pendingWork: PendingWork): Promise<object> {
  const saved = (): Promise<unknown> => Promise.all(wall.units.map((unit) => unit.saved()));
  return wall.sendEach(() => ({ kind: "override", values: {}, id }), pendingWork).finally(saved);
}

/** Ends the notices with this name. One that has ended already is no error, since its time may just have run out. */
export async function releaseNotice(wall: Wall, rawName: unknown, pendingWork: PendingWork): Promise<object> {
  const known = wall.units.flatMap((unit) => [...unit.overrides, ...offeredOn(unit)]);
  const named = known.filter(({ name }) => sceneKey(name) === sceneKey(sceneName(rawName)));
  const ids = [...new Set(named.filter(({ priority }) => priority === "notice").map(({ id }) => id))];
  if (named.length === 0)
    throw invalid(
      `release: got ${quote(rawName)}. Known: ${listed([...new Set(known.map(({ name }) => name))]) || "none"}.`,
    );
  if (ids.length === 0)
    throw refused(`${quote(named[0]?.name)} is an emergency, and ends only by its own input or time.`);
  const results = await Promise.all(ids.map((id) => endOverrides(wall, id, pendingWork)));
  return results.at(-1) as object;
}

/** Ends the overrides whose node is gone, or is now set to another wall. `isAtFault` ones keep theirs. */
export async function endOrphans(processor: Processor, isAtFault: (id: string) => boolean): Promise<void> {
  const orphans = processor.units.flatMap((unit) =>
    unit.overrides
      .filter(({ id }) => !isAtFault(id) && ![...offeredOn(unit)].some((each) => each.id === id))
      .map(({ id }) => ({ unit, id })),
  );
  if (orphans.length === 0) return;
  // The node may have been the last one to keep the link open.
  const release = processor.hold();
  await Promise.allSettled(
    orphans.map(({ unit, id }) => endOverrides(new UnitWall(unit), id, new PendingWork("deploy"))),
  );
  await release();
}
