// Judges a wall's film: frame by frame it has to move through the expected shots, and only forwards.
// A frame is a picture with its time `at`. A shot is one thing that the wall was asked to show:
//   look            the picture at its end
//   from, until     when its frames may come
//   fades           for each level that fades: {target, sentAt, ms, mayBeCut, isFromBlack}, and `resumesFrom` after an outage
//   showsInFade     although it ends dark, the source may change in sight on the way there
//   overtaken       the looks of earlier messages that a held blackout has gone ahead of
//   lightsUntil     a held blackout has gone ahead of it, so it must not light the wall any later
//   darkBy          it is a held blackout, and the wall has to be dark by then
//   goesAhead       it is a held blackout, which may show before a boot that earlier messages end after
//   isBoot          the unit has been switched on, with a frame that is marked so too
const { isDark, LEVELS } = require("./oracle");

const text = (value) => JSON.stringify(value);
const isBetween = (value, a, b) => value >= Math.min(a, b) && value <= Math.max(a, b);

/** A level is rounded down to the unit's step. */
const ROUNDING = 2.5;

function isLevelOnItsWay(from, frame, key, { look, fades = {} }) {
  const [level, fade] = [frame[key], fades[key]];
  if (level === look[key] && (!fade || fade.mayBeCut)) return true;
  const target = fade?.target;
  if (fade?.resumesFrom !== undefined && isBetween(level, fade.resumesFrom, target)) return true;
  if (!fade || !isBetween(level, from, target)) return false;
  const share = (frame.at - fade.sentAt) / fade.ms;
  return Math.abs(target - level) >= Math.abs(target - from) * (1 - share) - ROUNDING;
}

function isSourceOnItsWay(wall, last, frame, look) {
  if (frame.input !== last.input && frame.input !== look.input) return false;
  if (frame.freeze !== last.freeze && frame.freeze !== look.freeze) return false;
  if (frame.pip === last.pip) return true;
  // A unit switches its input only while its PIP is closed.
  if (frame.pip === undefined) return look.pip === undefined || last.input !== look.input;
  // An LBM808 opens its PIP on whatever that showed last.
  const isOpening = wall.opensOldPip && last.pip === undefined && look.pip !== undefined;
  return frame.input === look.input && (frame.pip === look.pip || isOpening);
}

const hasSourceOf = (frame, look) => ["input", "pip", "freeze"].every((key) => frame[key] === look[key]);

/** Light comes last: everything else is in place by then. */
function isLightingUp(wall, frame, shot) {
  const { look, fades = {} } = shot;
  // A freeze follows the light, so that it holds the new picture.
  if (!hasSourceOf({ ...frame, freeze: frame.freeze || look.freeze }, look)) return false;
  if (isDark(wall, look) || frame.at > shot.lightsUntil) return false;
  // A fade may have gone on behind the black.
  if (fades.brightness && !fades.brightness.isFromBlack) return true;
  if (fades.brightness && wall.hasOwnBlackout) return frame.brightness <= look.brightness;
  return LEVELS.every((key) => frame[key] === undefined || isLevelOnItsWay(0, frame, key, shot));
}

function fits(wall, last, frame, shot) {
  const { look, from = -Infinity, until = Infinity, overtaken = [], showsInFade } = shot;
  if (frame.at < from || frame.at > until) return false;
  if (isDark(wall, last)) return isLightingUp(wall, frame, shot);
  if (isDark(wall, frame) && wall.hasOwnBlackout) return isDark(wall, look);
  if (LEVELS.some((key) => frame[key] !== last[key] && !isLevelOnItsWay(last[key], frame, key, shot))) return false;
  if (hasSourceOf(frame, last) && !isDark(wall, look)) return true;
  // Dark comes first, so that nothing else is seen to change.
  if (isDark(wall, look) && wall.hasOwnBlackout) return false;
  if (hasSourceOf(frame, last)) return true;
  const sources = isDark(wall, look) && !showsInFade ? overtaken : [look];
  return sources.some((each) => isSourceOnItsWay(wall, last, frame, each));
}

/** A fade that nothing gets in the way of takes a step at least this often. */
const LONGEST_STEP_MS = 300;

function faultInFade(wall, film, { look, fades: { brightness: fade } = {}, isUndisturbed, from, until }) {
  if (!fade || !isUndisturbed || fade.sentAt !== from || (wall.hasOwnBlackout && look.isBlack)) return undefined;
  const seen = (frame) => (isDark(wall, frame) ? 0 : frame.brightness);
  const start = film.findLast((frame, index) => frame.at < from || index === 0);
  const levels = new Set(film.filter(({ at }) => at >= from && at <= until).map(seen));
  for (const end of [seen(start), look.brightness]) levels.delete(end);
  // A unit's own blackout lifts at once, and shows a lower level that is behind it.
  const first = isDark(wall, start) && start.brightness > look.brightness ? 0 : start.brightness;
  const span = Math.abs(look.brightness - first);
  const least = Math.min(Math.floor(fade.ms / LONGEST_STEP_MS), Math.floor(span / 8));
  return levels.size >= least ? undefined : `its fade to ${look.brightness} had ${levels.size} steps`;
}

function faultInBlack(wall, film, { from, darkBy }) {
  if (darkBy === undefined) return undefined;
  const shown = film.findLast(({ at }, index) => at <= darkBy || index === 0);
  return isDark(wall, shown) ? undefined : `it was lit ${darkBy - from} ms after a held blackout`;
}

/** What is wrong with the film, if anything. Its first frame is what the wall showed before the first shot. */
function faultInFilm(wall, film, shots) {
  let current = 0;
  for (const [index, frame] of film.entries()) {
    const last = film[index - 1];
    if (!last) continue;
    const nextBoot = shots.findIndex((shot, at) => shot.isBoot && at >= current);
    if (frame.isBoot) current = nextBoot + 1;
    if (frame.isBoot || (isDark(wall, last) && isDark(wall, frame))) continue;
    const isAhead = (at) => at >= current && (nextBoot < 0 || at < nextBoot);
    const next = shots.findIndex((shot, at) => isAhead(at) && fits(wall, last, frame, shot));
    const isEarlyBlack = (shot, at) =>
      shot.goesAhead && nextBoot >= 0 && at > nextBoot && fits(wall, last, frame, shot);
    if (next >= 0) current = next;
    else if (!shots.some(isEarlyBlack)) return `it went from ${text(last)} to ${text(frame)}`;
  }
  return shots.map((shot) => faultInFade(wall, film, shot) ?? faultInBlack(wall, film, shot)).find(Boolean);
}

module.exports = { faultInFilm };
