// What a wall should show, from the manual alone. It shares nothing with the core.
// A look is {input, pip, brightness, contrast, isBlack, lit}: `brightness` is the level behind any black.

const isDark = (look) => look.isBlack || look.brightness === 0;

/** What the state calls a blackout. On an LBM808 that takes both its levels. */
const isBlackedOut = ({ look, hasContrast }) => (hasContrast ? look.isBlack : isDark(look));

/** The level that a step starts from. Without its own blackout or the hold, a unit is at 0 while it is black. */
const levelOf = (wall, look) => (look.isBlack && !wall.hasOwnBlackout && !wall.holds ? 0 : look.brightness);

const topOf = ({ range }) => range?.[1] ?? 100;

/** A message without its steps and toggles, as these walls take it together. */
function absolute(set, walls, wall) {
  const plain = { ...set };
  if (set.blackout === "toggle") plain.blackout = !walls.every(isBlackedOut);
  if (typeof set.brightness !== "string") return plain;
  // A lit wall leads, or else one that is at 0. If that stays where it is, so do the others.
  const lead =
    walls.find((wall) => !isBlackedOut(wall) || (wall.holds && wall.look.isBlack)) ??
    walls.find((wall) => !wall.hasOwnBlackout) ??
    walls[0];
  const from = levelOf(lead, lead.look);
  const level = Math.min(topOf(lead), Math.max(0, from + Number(set.brightness)));
  plain.brightness = Math.round((level * topOf(wall)) / topOf(lead));
  if (wall.step && topOf(wall) !== topOf(lead))
    plain.brightness = wall.step * Math.round((level * 100) / topOf(lead) / wall.step);
  if (plain.brightness === 0 && from === 0 && isBlackedOut(lead) && !(lead.holds && lead.look.isBlack))
    delete plain.brightness;
  return plain;
}

/** Why the unit must refuse the message, if it must. */
function refusal(wall, look, { input, pip, pipInput }) {
  const programme = input ?? look.input;
  if (wall.lacks && input === wall.lacks) return "no such socket";
  if (pipInput === programme || (pipInput === "Twin" && programme === "Four")) return "no such second picture";
  const isNamed = pip !== undefined || pipInput !== undefined;
  return input !== undefined && look.pip && !isNamed ? "PIP is open" : undefined;
}

function after(wall, look, { input, pip, pipInput, brightness, contrast, blackout }) {
  const next = { ...look, input: input ?? look.input, contrast: contrast ?? look.contrast };
  next.pip = pipInput ?? (pip === "off" ? undefined : look.pip);
  if (next.pip === next.input) next.pip = undefined;
  if (wall.hasOwnBlackout)
    return {
      ...next,
      brightness: Math.max(wall.range?.[0] ?? 1, brightness ?? look.brightness),
      isBlack: blackout ?? look.isBlack,
    };

  const lights = !wall.holds && (brightness > 0 || contrast > 0);
  const isKept = wall.holds && look.isBlack && blackout === undefined && brightness !== undefined;
  if (brightness > 0 || isKept || (brightness === 0 && !(blackout ?? look.isBlack))) next.brightness = brightness;
  else if (blackout !== undefined && look.brightness === 0 && !look.isBlack) next.brightness = look.lit;
  next.isBlack = blackout ?? (look.isBlack && !lights);
  return { ...next, lit: next.brightness || look.lit };
}

/** What the audience sees of a look. */
const pictureOf = (look) =>
  isDark(look)
    ? { isDark: true }
    : { isDark: false, input: look.input, pip: look.pip, brightness: look.brightness, contrast: look.contrast };

/** Whether a lit picture lies on the direct way between two looks: dark comes first, and light last. */
function isOnTheWay(wall, { input, pip }, from, to) {
  const isAt = (look) => input === look.input && pip === look.pip;
  // Where a unit has its own blackout, 0 is a level like any other.
  if (wall.hasOwnBlackout && !to.isBlack && isAt(to)) return true;
  if (isDark(to) && !to.isFading) return !isDark(from) && isAt(from);
  // An LBM808 opens its PIP on whatever that showed last.
  const isOpening = wall.opensOldPip && to.pip && input === to.input;
  if (isDark(from) && !from.isFading) return isAt(to);
  return isAt(from) || isAt(to) || isOpening || (!pip && [from.input, to.input].includes(input));
}

module.exports = { absolute, after, isDark, isOnTheWay, levelOf, pictureOf, refusal };
