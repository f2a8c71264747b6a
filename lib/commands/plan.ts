// From what a unit should show and what it does show, to its writes in order. It needs no line and no clock.
import type { Command, Model } from "../devices/device";
import { Stage } from "../devices/session";
import { keysOf, type Step, stepsOf } from "../devices/steps";
import type { LevelParam } from "../values/param";
import { type Value, type Values, without } from "../values/value";
import { blackKeys, blackoutIn, hasOwnBlackout, isDarkIn } from "./blackout";
import { alsoSet, overlayKeys, shows } from "./look";

export interface Goal {
  /** Plain values, with a blackout that is made of levels spelt out as those. */
  values: Values;
  /** Whether a key that is in force may be left out. Only where it has been read, and only for a scene. */
  maySkip(key: string): boolean;
  /** The keys that have been dealt with. */
  done: readonly string[];
  /** A wall whose levels cannot be read may be black, and is lit with the same care. */
  mayBeDark?: boolean;
}

/** What the driver is given in one go. */
export interface Move {
  values: Values;
  /** It is right only if these keys are as they are known, so they need a fresh reading. */
  restsOn: string[];
  /** What is lost if a later write is refused, and so has to be known first. */
  risks: string[];
  /** Overrules the stage that the driver would give its writes. */
  stage?: Stage;
  /** It only takes a level to where its ramp starts, so the level is not dealt with yet. */
  isRampStart?: true;
}

export interface RampPlan {
  name: string;
  param: LevelParam;
  from: number;
  to: number;
  seconds: number;
  /** What the last step sets: the level, and anything that waits for it. */
  ending: Values;
}

export interface Plan {
  moves: Move[];
  /** They start when the moves are done. */
  ramps: RampPlan[];
  /** What waits until the ramps have made the wall black. */
  behindBlack?: Values;
}

const valuesOf = (steps: readonly Step[]): Values =>
  Object.fromEntries(steps.map(({ command, value }) => [command.name, value]));

/** From the input to the last overlay. A driver walks between modes for these, so it gets them together. */
function isRouting(model: Model, command: Command): boolean {
  const position = model.commands.indexOf(command);
  const first = model.commands.findIndex(({ name }) => name === "input");
  const keys = ["input", ...overlayKeys(model)];
  return first >= 0 && position >= first && position <= model.commands.findLastIndex(({ name }) => keys.includes(name));
}

/**
 * Going dark comes first and lighting up last, with the main level after the other. Only a freeze or the like follows
 * that.
 */
function inOrder(model: Model, steps: Step[], goesDark: boolean, isDark: boolean): Step[] {
  const keys = blackKeys(model);
  const black = steps.filter(({ command }) => keys.includes(command.name));
  const rest = steps.filter((step) => !black.includes(step));
  if (goesDark) return [...black, ...rest];
  if (!isDark || hasOwnBlackout(model)) return steps;
  const follows = ({ command, value }: Step): boolean => command.guarded ?? command.order?.(value) === "last";
  return [...rest.filter((step) => !follows(step)), ...black.reverse(), ...rest.filter(follows)];
}

function rampsOf(model: Model, steps: readonly Step[], values: Values, state: Values): RampPlan[] {
  const { name: blackout, levels: made } = blackoutIn(model);
  const levels = steps.filter(({ command }) => command.ramps ?? (blackout in values && made.includes(command.name)));
  return levels.flatMap((level) => {
    const { name, param } = level.command;
    // What comes after a level and overrides it (mute) or builds on it (saving a user mode) waits for its ramp.
    const waits = ({ command, value }: Step): boolean | undefined =>
      command.kind === "action" ? level === levels.at(-1) : command.overrides?.(value).includes(name);
    const later = steps.slice(steps.indexOf(level) + 1).filter(waits);
    const isInaudible =
      later.length > 0 && later.every(({ command, value }) => shows(model, state, command.name, value));
    const [from, to, seconds] = [state[name], Number(level.value), Number(values.transition)];
    if (typeof from !== "number" || from === to || isInaudible) return [];
    return { name, param: param as LevelParam, from, to, seconds, ending: valuesOf([level, ...later]) };
  });
}

/** A unit's own blackout lifts at once. A fade to less than the level behind it has to start from the bottom. */
function withRampStart(model: Model, moves: Move[], ramps: readonly RampPlan[], isDark: boolean): Move[] {
  const lift = moves.findIndex(({ values }) => values[blackoutIn(model).name] === false);
  const ramp = ramps.find(({ name, from, to }) => name === "brightness" && from > to);
  if (!isDark || lift < 0 || !ramp) return moves;
  return moves.toSpliced(lift, 0, {
    values: { [ramp.name]: ramp.param.min },
    restsOn: [blackoutIn(model).name, ramp.name],
    risks: [],
    isRampStart: true,
  });
}

/** The audience sees the old picture, black, or the new one. */
export function plan(model: Model, goal: Goal, state: Values): Plan {
  const { values } = goal;
  const black = blackKeys(model);
  const goesDark = isDarkIn(model, values);
  const isDark = isDarkIn(model, state) || (goal.mayBeDark === true && !((black[0] ?? "") in state));
  const all = stepsOf(model.commands, values).filter(({ command }) => !command.madeOf);
  const open = all.filter(({ command }) => !goal.done.includes(command.name));
  const ramps = values.transition ? rampsOf(model, open, values, state) : [];
  const ramped = ramps.flatMap(({ ending }) => Object.keys(ending));
  const steps = inOrder(model, all, goesDark, isDark).filter(
    (step) => open.includes(step) && !ramped.includes(step.command.name),
  );

  const fadesOut = goesDark && black.some((key) => ramped.includes(key));
  const now = fadesOut ? steps.filter(({ command }) => black.includes(command.name)) : steps;
  const options = without(values, ["transition", blackoutIn(model).name, ...all.map(({ command }) => command.name)]);
  return {
    moves: withRampStart(model, movesOf(model, now, goal, state, { goesDark, isDark, options }), ramps, isDark),
    ramps,
    behindBlack:
      now.length < steps.length ? { ...valuesOf(steps.filter((step) => !now.includes(step))), ...options } : undefined,
  };
}

function movesOf(
  model: Model,
  steps: readonly Step[],
  goal: Goal,
  state: Values,
  { goesDark, isDark, options }: { goesDark: boolean; isDark: boolean; options: Values },
): Move[] {
  const [black, overlays] = [blackKeys(model), overlayKeys(model)];
  const routing = steps.filter(({ command }) => isRouting(model, command));
  const groups = steps.flatMap((step) => (!routing.includes(step) ? [[step]] : step === routing[0] ? [routing] : []));
  const has = (name: string, value: Value | undefined): boolean =>
    goal.maySkip(name) && shows(model, state, name, value);
  const isInForce = ({ command, value }: Step): boolean =>
    command.kind === "setting" &&
    !command.isTransient?.(goal.values) &&
    has(command.name, value) &&
    Object.entries(command.alsoSets?.(goal.values) ?? {}).every(([name, implied]) => has(name, implied));

  const moves: Move[] = [];
  const skipped: Command[] = [];
  // A unit takes an input only while its overlays are closed, so after a switch they need no reading.
  let isSwitched = goal.done.includes("input");
  for (const group of groups) {
    if (group.every(isInForce)) {
      skipped.push(...group.map(({ command }) => command));
      continue;
    }
    const values = { ...valuesOf(group), ...(group === routing && options) };
    const names = group.map(({ command }) => command.name);
    const isBlack = black.includes(names[0] ?? "");
    const input = values.input ?? alsoSet(model, values).input;
    const switches = input !== undefined && !has("input", input);
    isSwitched ||= switches;

    const lightsUp = isBlack && !goesDark && isDark;
    const matters = ({ name, preset, installation }: Command): boolean =>
      black.includes(name) ||
      !!(preset ?? installation) ||
      (overlays.includes(name) ? !isSwitched : !switches && (lightsUp || name === "input"));
    const restsOn = skipped.filter(matters).map(({ name }) => name);
    // After a preset, the keys that it sets have to be read. So has the input that an overlay would open over.
    const preset = stepsOf(model.commands, goal.values).find(({ command }) => command.preset);
    const followsPreset = preset && goal.done.includes(preset.command.name) && keysOf(preset).includes(names[0] ?? "");
    if (goal.maySkip(preset?.command.name ?? "") && followsPreset) restsOn.push(...names);
    if (group === routing && !isSwitched && goal.maySkip("input")) restsOn.push("input", ...names);

    const mayBeRefused = group.some(({ command }) => command.refusable) || (group === routing && overlays.length > 0);
    const lastRefusable = group.findLastIndex(({ command }) => command.refusable);
    const earlier = [...stepsOf(model.commands, Object.assign({}, ...moves.map((move) => move.values)) as Values)];
    const atRisk = mayBeRefused ? [...earlier, ...group.slice(0, Math.max(0, lastRefusable))] : [];
    moves.push({
      values,
      restsOn: isBlack && goesDark ? [] : restsOn,
      risks: atRisk.filter(({ command }) => command.look).flatMap(keysOf),
      stage: isBlack && goesDark ? Stage.Before : lightsUp ? Stage.Last : undefined,
    });
  }
  return moves;
}
