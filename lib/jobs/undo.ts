// A message that is refused half way must leave the picture as it was.
import { lookIn, overlayKeys } from "../commands/look";
import { keysOf, type Step, stepsOf } from "../devices/steps";
import type { UnitSession } from "../exchange/session";
import type { UnitState } from "../unit/unit-state";
import { only, type Values } from "../values/value";
import type { Target } from "./context";

/** The look before a message, as far as it is certain: just read, or acknowledged where it cannot be read. */
export async function lookBefore(unit: UnitState, session: UnitSession, steps: readonly Step[]): Promise<Values> {
  const atRisk = steps.slice(
    0,
    Math.max(
      0,
      steps.findLastIndex(({ command }) => command.refusable),
    ),
  );
  await session.read(atRisk.filter(({ command }) => command.look).flatMap(keysOf));
  const isCertain = (key: string): boolean =>
    session.hasRead(key) || !unit.plan.pagesWith([key]).some((page) => unit.plan.hasAnswered(page));
  return Object.fromEntries(Object.entries(session.state).filter(([key]) => isCertain(key)));
}

/** Puts back what the message has changed, and takes that out of its `set`. What cannot be put back stays in it. */
export async function undo({ unit, driver }: Target, session: UnitSession, before: Values): Promise<void> {
  const { model } = unit;
  const look = lookIn(model, before);
  const set = { ...session.set };
  const touched = stepsOf(model.commands, set).flatMap(keysOf);
  const changed = touched.filter((key) => key in look && !unit.has(key, look[key]));
  // An open overlay has to be named for the input under it to change.
  const overlays = overlayKeys(model);
  const keys = changed.some((key) => key === "input" || overlays.includes(key)) ? [...changed, ...overlays] : changed;
  const values = only(look, keys);
  if (changed.length > 0) await driver.apply(session, values).catch(() => undefined);
  for (const key in session.set)
    if (!(key in set) || (key in before && unit.has(key, look[key] ?? before[key]))) delete session.set[key];
}
