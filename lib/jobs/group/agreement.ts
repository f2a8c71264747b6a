// A step or toggle is worked out once for a whole group, so that units which disagree end up alike.
import { blackoutIn, hasOwnBlackout } from "../../commands/blackout";
import { paramInForce } from "../../commands/levels";
import { resolveUnderLimit } from "../../commands/limit";
import { findCommand } from "../../commands/parse";
import type { Command } from "../../devices/device";
import type { UnitState } from "../../unit/unit-state";
import { type GroupParam, level, type LevelParam, type Param } from "../../values/param";
import {
  isGroup,
  LevelChange,
  needsPresent,
  resolve,
  Toggle,
  type Asked,
  type AskedValues,
} from "../../values/relative";
import { fieldsOf, type Value } from "../../values/value";

/** For one key of one unit: its type, what the message asks, and its present value. */
interface View {
  param: Param;
  asked: Asked | undefined;
  present: Value | undefined;
  /** Among the units that know their value, the step starts from the one with the lowest rank. */
  rank?: number;
  /** For the brightness. */
  limit?: number;
}

/**
 * A step starts from a lit unit. If all are black, from one whose black is a level of 0, or a step down would light
 * that.
 */
function rankOf({ model, wanted }: UnitState): number {
  if (!wanted.view[blackoutIn(model).name] || wanted.isHolding) return 0;
  return hasOwnBlackout(model) ? 2 : 1;
}

function agreedToggle(views: readonly View[]): (view: View) => Asked {
  const offOn = ({ param }: View): readonly Value[] => (param.type === "choice" && param.offOn) || [false, true];
  const areAllOn = views.every((view) => view.present !== offOn(view)[0]);
  return (view) => offOn(view)[areAllOn ? 0 : 1] ?? null;
}

/** In the coarsest steps of any unit, and as a share, since the units' ranges may differ. */
function agreedLevel(key: string, { param, asked = null, present, limit }: View, views: readonly View[]): LevelChange {
  const step = Math.max(...views.map((view) => (view.param as LevelParam).step ?? 1));
  const { max } = param as LevelParam;
  const range = level(0, max, step);
  const agreed =
    limit === undefined ? resolve(key, range, asked, present) : resolveUnderLimit(range, asked, present, limit);
  return new LevelChange(false, 0, Number(agreed) / max);
}

/** Each unit's value. Where no unit knows its own, the step stays, and is refused as for one unit. */
function agreed(key: string, views: readonly View[]): (Asked | undefined)[] {
  const known = views.filter(({ present }) => present !== undefined);
  const [lead] = known.toSorted((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  if (!lead || !needsPresent(lead.asked)) return views.map(({ asked }) => asked);
  if (lead.asked instanceof Toggle) return views.map(agreedToggle(known));
  if (!isGroup(lead.asked)) {
    const level = agreedLevel(key, lead, views);
    // A step down from black moves nothing, and so must not take the others to the bottom.
    return views.map(() =>
      lead.rank === 1 && lead.present === 0 && level.share === 0 ? new LevelChange(true, 0) : level,
    );
  }
  const fields = Object.keys(lead.asked).map((name) => {
    const inner = views.map(({ param, asked, present }) => ({
      param: (param as GroupParam).fields[name] as Param,
      asked: (asked as AskedValues)[name],
      present: fieldsOf(present)[name],
    }));
    return [name, agreed(name, inner)] as const;
  });
  return views.map((_, index) => Object.fromEntries(fields.map(([name, values]) => [name, values[index]])));
}

export interface Voter {
  unit: UnitState;
  asked: AskedValues;
  /** It has just read what its steps and toggles start from. */
  hasRead: boolean;
}

/** Each unit's message, with plain values for its steps and toggles. The first lit unit that has been read leads. */
export function agree(voters: readonly Voter[], arrival: number): AskedValues[] {
  const results = voters.map(({ asked }) => ({ ...asked }));
  for (const key of Object.keys(voters[0]?.asked ?? {})) {
    if (!needsPresent(voters[0]?.asked[key])) continue;
    const views = voters.map(({ unit, asked, hasRead }) => ({
      param: paramInForce(findCommand(unit.model, key) as Command, unit.known.values),
      asked: asked[key],
      rank: rankOf(unit),
      limit: key === "brightness" ? unit.wanted.layers.limit : undefined,
      present: hasRead && !unit.isOneWay ? unit.wanted.viewAt(arrival)[key] : undefined,
    }));
    for (const [index, value] of agreed(key, views).entries()) Object.assign(results[index] ?? {}, { [key]: value });
  }
  return results;
}
