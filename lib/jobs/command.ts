import { keysOf, stepsOf } from "../devices/steps";
import { hasCode } from "../errors";
import type { UnitSession } from "../exchange/session";
import { applyValues } from "./apply";
import type { GroupPart, Target } from "./context";
import { headStart } from "./head-start";
import { NotTakenError, recall } from "./recall";
import { resolveValues } from "./resolve";
import { lookBefore, undo } from "./undo";
import type { Executed, Work } from "./work";

/** Carries out one message while it has the line. */
export async function execute(target: Target, session: UnitSession, work: Work, group?: GroupPart): Promise<Executed> {
  const { unit } = target;
  const beforeHeadStart = work.kind === "scene" && !group ? await headStart(target, session, work.values) : undefined;
  let before = beforeHeadStart;
  try {
    const resolved = await resolveValues(
      target,
      session,
      group ? await group.agree(session, work.values) : work.values,
    );
    if (group) await group.checked();
    if (work.kind === "rampStep") return { values: resolved, ramps: await applyValues(target, session, resolved) };

    const values = unit.blackout && work.kind !== "restore" ? unit.blackout.expand(resolved, session.state) : resolved;
    const steps = stepsOf(unit.model.commands, values);
    target.cancelRamps(steps.flatMap(keysOf));
    if (steps.length > 1 && work.kind !== "restore") before ??= await lookBefore(unit, session, steps);
    if (session.isScene) return await recall(target, session, values, beforeHeadStart);
    return { values, ramps: await applyValues(target, session, values) };
  } catch (error) {
    if (before && hasCode(error, "REFUSED") && !(error instanceof NotTakenError)) await undo(target, session, before);
    throw error;
  }
}
