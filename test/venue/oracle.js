// What one message does to a wall, from the manual alone. It shares nothing with the core.
// A look is a picture (see walls.js), and what the audience cannot see:
//   isBlack   a blackout was asked for and not lifted
//   lit       the levels that lifting it brings back
//   preview   what a TAKE would bring; with `mayHaveLeftTake`, perhaps nothing
//   preset    the last one recalled
const { defined } = require("./requests");

const LEVELS = ["brightness", "contrast"];
const HALF_RANGE = 50;

const isDark = (wall, { isBlack, brightness }) => (wall.hasOwnBlackout ? isBlack : brightness === 0);
const isHeld = (wall, look) => Boolean(wall.holds) && look.isBlack;

/** What the state calls a blackout. On an LBM808 that takes both its levels. */
const isBlackedOut = (wall, look) =>
  isHeld(wall, look) || (wall.holds && look.isBelievedBlack) || (isDark(wall, look) && !look.contrast);

/** The levels that the state has and that a step starts from. */
const levelsOf = (wall, look) =>
  isHeld(wall, look) && !wall.hasOwnBlackout ? look.lit : { brightness: look.brightness, contrast: look.contrast };

const rangeOf = ({ range = [0, 100] }) => range;

function nearestLevel(level, [least, most], step = 1) {
  const bounded = Math.min(most, Math.max(least, Math.round(level)));
  return bounded - ((bounded - least) % step);
}

/** The brightness that a step gives `wall` when it starts from `lead`. Undefined where it moves nothing. */
function stepped(step, walls, wall, lead, leadLook) {
  const from = levelsOf(lead, leadLook).brightness;
  const top = rangeOf(lead)[1];
  const level = nearestLevel(from + Number(step), [0, top], Math.max(...walls.map((each) => each.step ?? 1)));
  if (level === 0 && from === 0 && isBlackedOut(lead, leadLook) && !isHeld(lead, leadLook)) return undefined;
  return nearestLevel((level / top) * rangeOf(wall)[1], rangeOf(wall), wall.step);
}

/** A group's step starts from its first lit wall, or else from one whose black is a level of 0. */
function leadOf(walls, lookOf) {
  const isLit = (wall) => !isBlackedOut(wall, lookOf(wall)) || isHeld(wall, lookOf(wall));
  return walls.find(isLit) ?? walls.find((wall) => !wall.hasOwnBlackout) ?? walls[0];
}

const presetIn = (wall, set) => set[wall.presets?.command];
const areOneGroup = (a, b) => a === b || (["Four", "Twin"].includes(a) && ["Four", "Twin"].includes(b));

/** Why the unit must refuse the message, if it must. `isForeseen`: that is found before anything is written. */
function refusal(wall, look, { input, pip, pipInput, preview, take }) {
  const foreseen = (reason) => ({ reason, isForeseen: wall.tellsItsMode });
  const second = pipInput ?? preview;
  const isNamed = pip !== undefined || pipInput !== undefined;
  if (wall.lacks && input === wall.lacks) return { reason: "no such socket" };
  if (second !== undefined && second === (input ?? look.input)) return foreseen("the programme cannot show twice");
  // An input that already shows may be left out.
  if (look.pip && !isNamed && (input ?? preview ?? take) !== undefined)
    return { ...foreseen("PIP is open"), mayBeSkipped: input === look.input };
  if (take && input === undefined && look.preview === undefined) return { reason: "nothing is on preview" };
  if (second !== undefined && areOneGroup(second, input ?? look.input)) return { reason: "one group of inputs" };
  if (take && input !== look.input && areOneGroup(input, look.input)) return { reason: "one group of inputs" };
  return undefined;
}

function sourceAfter(look, { input, pip, pipInput, preview, take }) {
  const next = { input: input ?? (take ? look.preview : look.input) };
  const isPipTakenOver = next.input !== look.input && look.pip === next.input;
  next.pip = pipInput ?? (pip === "off" || isPipTakenOver ? undefined : look.pip);
  if (preview !== undefined) return { ...next, preview, mayHaveLeftTake: false };
  if (take && next.input !== look.input) return { ...next, preview: look.input, mayHaveLeftTake: false };
  if (next.pip || next.input !== look.input) return { ...next, preview: undefined };
  return { ...next, mayHaveLeftTake: look.mayHaveLeftTake || (input ?? pip) !== undefined };
}

/** On a unit whose black is made of levels. */
function levelsAfter(wall, look, { brightness, contrast, blackout }) {
  const named = defined({ brightness, contrast });
  const positive = Object.fromEntries(Object.entries(named).filter(([, level]) => level > 0));
  const lit = { ...look.lit, ...positive };
  const black = { isBlack: true, brightness: 0, contrast: wall.hasContrast ? 0 : undefined };
  if (blackout) return { ...black, lit };
  if (blackout === undefined && Object.keys(named).length === 0) return {};
  if (blackout === undefined && isHeld(wall, look)) return { ...black, lit: { ...look.lit, ...named } };
  const lifts = blackout === false || (look.isBlack && Object.keys(positive).length > 0);
  if (!lifts || !(look.isBlack || look.brightness === 0)) return { ...named, lit };
  return {
    ...lit,
    brightness: look.isBlack ? lit.brightness : lit.brightness || HALF_RANGE,
    ...named,
    lit,
    isBlack: false,
  };
}

/** The look once the preset in a message has been recalled, and nothing else. */
function withPreset(wall, look, set) {
  const preset = presetIn(wall, set);
  return preset === undefined ? look : { ...look, ...wall.presets[preset], preset };
}

/** `set` has no step or toggle, and is one that the unit takes. */
function after(wall, before, set) {
  const look = withPreset(wall, before, set);
  const next = { ...look, ...sourceAfter(look, set), freeze: set.freeze ?? look.freeze };
  if (set.blackout !== undefined) next.isBelievedBlack = false;
  if (!wall.hasOwnBlackout) return { ...next, ...levelsAfter(wall, look, set) };
  return { ...next, brightness: set.brightness ?? look.brightness, isBlack: set.blackout ?? look.isBlack };
}

/** The look of a unit that has been switched on, given what the manual promises it back. */
function afterBoot(wall, look, boot, gets) {
  const lost = { freeze: boot.freeze, preview: undefined };
  if (gets === "look") return { ...look, freeze: boot.freeze, mayHaveLeftTake: look.preview !== undefined };
  const levels = { brightness: boot.brightness, contrast: boot.contrast };
  const fresh = { ...boot, ...lost, isBlack: false, lit: levels };
  // What cannot be read stays as we last knew it.
  const hasUnreadLevels = wall.hasContrast && !wall.line.config.picturePage;
  if (gets === "black" && look.isBlack) return after(wall, { ...fresh, lit: look.lit }, { blackout: true });
  return hasUnreadLevels ? { ...fresh, isBlack: look.isBlack, lit: look.lit } : fresh;
}

module.exports = {
  after,
  afterBoot,
  isBlackedOut,
  isDark,
  isHeld,
  leadOf,
  LEVELS,
  levelsOf,
  presetIn,
  refusal,
  stepped,
  withPreset,
};
