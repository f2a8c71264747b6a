import { inputLabel } from "../commands/labels";
import { findCommand } from "../commands/parse";
import type { Model } from "../devices/device";
import { LIMIT } from "../devices/limit";
import type { Unit } from "../processor/unit";
import { sceneKey } from "../scenes/scene-key";
import { alarmsOn } from "../values/alarms";
import { same, type Value, type Values } from "../values/value";
import { commonPercent, haveOneRange } from "./brightness";
import { cabinetsOf } from "./cabinets";
import { type DisabledMember, inListedOrder, type NamedUnit } from "./member";

/** The units do not have to agree on these. */
const ADDED_UP = ["alarms", "cabinets"];

interface Told {
  model: Model;
  state: Values;
}

/** Where a state lacks the key, that says something too: no scene, override, limit or preview. */
const absenceTells = ({ model }: Told, key: string): boolean =>
  ["activeScene", "override", LIMIT].includes(key) || findCommand(model, key)?.whenAbsent !== undefined;

/** The value as people know it: different sockets with one label are one input. */
function asPeopleSay({ model, state }: Told, key: string): Value | undefined {
  const [value, param] = [state[key], findCommand(model, key)?.param];
  if (typeof value !== "string") return value;
  return key === "activeScene"
    ? sceneKey(value)
    : param?.type === "choice" && param.isInput
      ? inputLabel(model, value)
      : value;
}

const areAlike = (values: readonly (Value | undefined)[]): boolean => values.every((value) => same(value, values[0]));

/** What the online units agree on. A key that some of them do not tell is left out, unless the others differ on it. */
export function groupState(
  members: readonly NamedUnit[],
  disabled: readonly DisabledMember[],
  stateOf = (unit: Unit): Values => unit.snapshot(),
): Values {
  const states = members.map(({ unit }) => stateOf(unit));
  const online = members.flatMap(({ unit }, index): Told[] =>
    unit.isOnline ? [{ model: unit.model, state: states[index] ?? {} }] : [],
  );
  const agreed: Values = {};
  const differs: string[] = [];
  for (const key of new Set(online.flatMap(({ state }) => Object.keys(state)))) {
    if (ADDED_UP.includes(key)) continue;
    const telling = online.filter((each) => each.state[key] !== undefined || absenceTells(each, key));
    const [own, said] = [telling.map(({ state }) => state[key]), telling.map((each) => asPeopleSay(each, key))];
    if (!areAlike(own) && !areAlike(said)) differs.push(key);
    else if (telling.length === online.length) agreed[key] = areAlike(own) || key === "activeScene" ? own[0] : said[0];
  }
  const units = members.map(({ unit }) => unit);
  const inPercent = (haveOneRange(units) ? [] : ["brightness", LIMIT]).flatMap((key) => {
    const percent = commonPercent(online, key);
    return percent === undefined ? [] : [[`${key}Percent`, percent] as const];
  });
  // An override stands on the group while it stands on any of its units.
  const override = states.flatMap((state) => (state.override ? [state.override as Values] : []));
  const schedule = states.find((state) => state.schedule)?.schedule;
  const alarms = alarmsOn(units);
  const cabinets = cabinetsOf(members.map(({ name }, index) => ({ name, state: states[index] ?? {} })));
  return {
    ...agreed,
    ...(alarms.length > 0 && { alarms }),
    ...(cabinets && { cabinets }),
    ...(schedule && { schedule }),
    ...Object.fromEntries(inPercent),
    ...(override[0] && { override: override.find(({ priority }) => priority === "emergency") ?? override[0] }),
    online: online.length === members.length + disabled.length,
    differs,
    units: inListedOrder<Values>(
      members.map(({ name, unit }) => ({ name, address: unit.address, online: unit.isOnline })),
      disabled,
      ({ name, address }) => ({ name, address, online: false }),
    ),
  };
}
