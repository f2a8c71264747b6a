// A message with a brightness limit. The limit counts first, so that the rest of the message already keeps to it.
import { LIMIT } from "../../devices/limit";
import type { UnitSession } from "../../exchange/session";
import type { AskedValues } from "../../values/relative";
import { type Value, without } from "../../values/value";
import type { UnitContext } from "../context";
import type { Executed } from "./execution";

export async function runWithLimit(
  context: UnitContext,
  session: UnitSession,
  asked: AskedValues,
  runRest: (rest: AskedValues) => Promise<Executed>,
): Promise<Executed> {
  const units = context.unit.isBroadcast ? context.link.units().filter((unit) => !unit.isBroadcast) : [context.unit];
  // The level that is to come back has to be known before it is dimmed.
  await session.read(["brightness"]);
  for (const { wanted } of units) {
    wanted.adoptFrontPanelChanges();
    wanted.layers.limitSet(asked[LIMIT] as Value);
  }
  try {
    const executed = await runRest(without(asked, [LIMIT]));
    session.report.addSet({ [LIMIT]: units[0]?.wanted.layers.limit ?? "off" });
    return executed;
  } catch (error) {
    for (const { wanted } of units) wanted.leftUnwritten(["brightness"]);
    throw error;
  }
}
