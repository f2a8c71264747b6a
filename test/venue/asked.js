// From a message to the values that it asks of each wall: scenes, cue lists, steps and toggles.
// Where the manual leaves a choice, every choice is listed.
const { isBlackedOut, leadOf, stepped } = require("./oracle");
const { defined } = require("./requests");

const unique = (list) =>
  list.length < 2 ? list : [...new Map(list.map((each) => [JSON.stringify(each), each])).values()];

/** A state, a capture or a result's `set`, in the oracle's words. */
function inOwnWords(wall, values) {
  const { input, pip, pipInput, freeze, brightness, contrast, blackout } = values;
  const preset = wall.presets?.command;
  return defined({
    input: wall.inputLabels?.[input],
    pipInput: wall.inputLabels?.[pipInput],
    pip: pip === "off" && wall.pipInputs ? pip : undefined,
    freeze: wall.hasFreeze ? freeze : undefined,
    brightness,
    contrast: wall.hasContrast ? contrast : undefined,
    blackout,
    ...(wall.presets?.[values[preset]] && { [preset]: values[preset] }),
  });
}

/** A captured scene neither starts nor lifts a held blackout. */
function capturedScene(wall, name) {
  const captured = wall.captured[name];
  if (!captured || !wall.holds) return captured;
  const isBlack = !wall.hasOwnBlackout && captured.brightness === 0 && (!wall.hasContrast || captured.contrast === 0);
  return defined({ ...captured, blackout: undefined, ...(isBlack && { brightness: undefined, contrast: undefined }) });
}

/** Undefined where the wall has no such scene. */
function sceneOf(wall, name, transition) {
  const set =
    capturedScene(wall, name) ?? [...wall.scenes, ...wall.groupScenes].find((each) => each.name === name)?.set;
  if (!set) return undefined;
  const closesPip = set.input !== undefined && wall.pipInputs && !set.pipInput;
  const mayFade = set.brightness !== undefined || (set.blackout !== undefined && !wall.hasOwnBlackout);
  return { ...set, ...(closesPip && { pip: "off" }), ...(mayFade && transition && { transition }) };
}

/** The cue lists that a message reads and moves, each with the places where it may stand. */
function cueListOf(venue, { target, walls: [wall] }) {
  const owner = target === "group" ? venue.whole : wall;
  const scenes = owner.scenes.length > 0 ? owner.scenes : wall.scenes;
  return { owner, names: scenes.map(({ name }) => name) };
}

/** The scenes that a message may mean. Undefined among them is none: `next` has met the end of its list. */
function scenesMeant(venue, sent) {
  const { request } = sent;
  if (!request.next) return [request.recall ?? request.scene];
  const { owner, names } = cueListOf(venue, sent);
  return unique(owner.places.map((place) => names[names.indexOf(place) + 1] ?? null)).map((name) => name ?? undefined);
}

/** A list moves as the message is sent, and moves back if its scene reached nobody. */
function moveCues(venue, sent, scenes, mayMoveBack) {
  const { owner, names } = cueListOf(venue, sent);
  const move = (list, cues) => {
    const reached = scenes.filter((name) => cues.includes(name));
    const staysToo = mayMoveBack || reached.length < scenes.length;
    list.places = unique([...reached, ...(staysToo ? list.places : [])]);
  };
  move(owner, names);
  if (sent.target === "group")
    for (const wall of sent.walls)
      move(
        wall,
        wall.scenes.map(({ name }) => name),
      );
}

const isStep = ({ brightness }) => typeof brightness === "string";
const isRelative = (set) => isStep(set) || set.blackout === "toggle" || set.freeze === "toggle";

/** Each way in which one look of every wall may be picked. */
function combinations([looks, ...rest]) {
  return looks ? looks.flatMap((look) => combinations(rest).map((others) => [look, ...others])) : [[]];
}

/**
 * The plain values that `set` may mean for `wall`. `looksOf` gives the looks that each wall may have. With
 * `mayAnyBeMissing`, a group has to go by the walls that it could read.
 */
function plainSets(set, wall, walls, looksOf, mayAnyBeMissing) {
  if (!isRelative(set)) return [set];
  const teams = mayAnyBeMissing ? [walls, ...walls.map((each) => [each])] : [walls];
  const plain = teams.flatMap((team) =>
    combinations(team.map(looksOf)).map((looks) => {
      const lookOf = (each) => looks[team.indexOf(each)];
      const lead = leadOf(team, lookOf);
      return defined({
        ...set,
        ...(isStep(set) && { brightness: stepped(set.brightness, walls, wall, lead, lookOf(lead)) }),
        ...(set.blackout === "toggle" && { blackout: !team.every((each) => isBlackedOut(each, lookOf(each))) }),
        ...(set.freeze === "toggle" && { freeze: !looks.every(({ freeze }) => freeze) }),
      });
    }),
  );
  return unique(plain);
}

/** What is played later for a unit that has missed the message: no step, toggle or freeze, and no bare TAKE. */
function absolutePart({ brightness, blackout, freeze, ...set }) {
  const absolute = (value) => (typeof value === "string" ? undefined : value);
  const played = {
    brightness: absolute(brightness),
    blackout: absolute(blackout),
    freeze: freeze === false ? freeze : undefined,
  };
  return defined({ ...set, ...played, take: undefined, preview: undefined, transition: undefined });
}

module.exports = { absolutePart, inOwnWords, isRelative, moveCues, plainSets, sceneOf, scenesMeant, unique };
