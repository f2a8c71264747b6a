// Holds what an episode did against the oracle.
const assert = require("../support/assert");
const { absolute, after, isDark, isOnTheWay, levelOf, pictureOf, refusal } = require("./oracle");

const text = (value) => JSON.stringify(value);
const shownBy = (wall) => wall.read(wall.simulated);

/** A state, a capture or a result's `set`, in the oracle's words. */
function inOwnWords(wall, values) {
  const { input, pip, pipInput, brightness, contrast, blackout } = values;
  const words = { input: wall.inputLabels[input], brightness, contrast, blackout };
  if (pipInput) words.pipInput = wall.inputLabels[pipInput];
  else if (pip === "off") words.pip = pip;
  return Object.fromEntries(Object.entries(words).filter(([, value]) => value !== undefined));
}

/** Whether a unit that shows this has these values. */
function has(shown, { input, pip, pipInput, brightness, contrast, blackout }) {
  return [
    [input, shown.input],
    [pipInput, shown.pip],
    [pip, shown.pip ? "open" : "off"],
    [brightness, shown.brightness],
    [contrast, shown.contrast],
    [blackout, shown.isBlack ?? (shown.brightness === 0 && !shown.contrast)],
  ].every(([claimed, actual]) => claimed === undefined || claimed === actual);
}

/** How a message ended for one of its walls. */
function endingOf({ outcome, walls, isForGroup }, wall) {
  const own = isForGroup ? (outcome.cause ?? outcome).units?.[walls.indexOf(wall)] : undefined;
  return own ?? outcome;
}

function sceneOf(wall, name) {
  const captured = wall.captured[name];
  if (wall.holds && captured?.brightness === 0 && !captured.contrast) delete captured.brightness;
  const set = captured ?? [...wall.scenes, ...wall.groupScenes].find((scene) => scene.name === name)?.set;
  return set?.input !== undefined && wall.pipInputs && !set.pipInput ? { ...set, pip: "off" } : set;
}

function judgeCapture(wall, name, { data }) {
  const { look } = wall;
  const captured = (wall.captured[name] = inOwnWords(wall, data));
  if (wall.isUnsure) return;
  const expected = { input: look.input, brightness: levelOf(wall, look) };
  // A later blackout may have gone ahead, and a level of 0 is none to come back to.
  if (wall.holds && look.brightness === 0 && captured.brightness === look.lit) expected.brightness = look.lit;
  if (wall.pipInputs) Object.assign(expected, look.pip ? { pipInput: look.pip } : { pip: "off" });
  if (wall.hasContrast) expected.contrast = look.isBlack && !wall.holds ? 0 : look.contrast;
  if (wall.hasOwnBlackout && !wall.holds) expected.blackout = look.isBlack;
  if (wall.hasForgotten) assert.has(expected, captured, `${wall.name} captured ${text(data)}`);
  else assert.deepEqual(captured, expected, `${wall.name} captured ${text(data)}, not ${text(expected)}`);
}

/** Units that are online never part ways unless the error says which, and not at all over what can be read before. */
function judgeSplit(sent, plain, isCalm) {
  const { walls, outcome } = sent;
  const failed = walls.filter((wall) => endingOf(sent, wall).code);
  if (failed.length === walls.length) return;
  for (const { name } of failed) assert(outcome.message.includes(name), `${name} is not named in: ${outcome.message}`);
  // Black waits for nobody, so what goes with it is not checked first.
  const isBlocked = (wall) =>
    !wall.opensOldPip &&
    !plain[walls.indexOf(wall)]?.blackout &&
    refusal(wall, wall.look, plain[walls.indexOf(wall)] ?? {}) === "PIP is open";
  assert(
    !isCalm || !failed.some((wall) => !wall.isUnsure && isBlocked(wall)),
    `a PIP has split the group: ${outcome.message}`,
  );
}

/** Takes one message into the looks of its walls. */
function judgeMessage(sent, isCalm) {
  const { request, walls, outcome } = sent;
  const name = request.recall ?? request.scene ?? (request.next && outcome.scene);
  const asked = walls.map((wall) => (name ? sceneOf(wall, name) : request));
  const plain = asked.map((set, index) => set && absolute(set, walls, walls[index]));
  // A step starts from the first unit that tells its level, which in a disturbed group may be any.
  const mayAnyLead = !isCalm || walls.some(({ hasForgotten }) => hasForgotten);
  if (mayAnyLead && sent.isForGroup && typeof request.brightness === "string") {
    const agreed = walls.map((wall) => endingOf(sent, wall).set?.brightness).find((level) => level !== undefined);
    for (const set of plain) set.brightness = agreed ?? set.brightness;
    if (agreed === undefined || agreed < 2 || walls.some(({ range }) => range))
      for (const wall of walls) wall.isUnsure = true;
  }
  if (mayAnyLead && sent.isForGroup && request.blackout === "toggle") {
    const agreed = walls.map((wall) => endingOf(sent, wall).set?.blackout).find((isOn) => isOn !== undefined);
    for (const set of plain) set.blackout = agreed ?? set.blackout;
    if (agreed === undefined) for (const wall of walls) wall.isUnsure = true;
  }
  // A share of another unit's range may be rounded either way.
  for (const [index, wall] of typeof request.brightness === "string" ? walls.entries() : []) {
    const level = endingOf(sent, wall).set?.brightness;
    if (walls.some(({ range }) => range) && Math.abs(level - plain[index].brightness) <= 2)
      plain[index].brightness = level;
  }
  const isRefusable = walls.some((wall, index) => plain[index] && refusal(wall, wall.look, plain[index]));
  if (sent.isForGroup && outcome.code && !request.capture) judgeSplit(sent, plain, isCalm);
  const isUnsure = walls.some((wall) => wall.isUnsure);
  for (const [index, wall] of walls.entries()) {
    const { status, code, message = "", set } = endingOf(sent, wall);
    const what = `${wall.name}: ${text(request)} ended as ${code ?? status} ${message}`;
    if (status === "confirmed") {
      const claimed = inOwnWords(wall, set);
      const film = wall.film.slice(sent.filmAt[index] - 1, sent.filmEndsAt[index]);
      for (const [key, value] of Object.entries(claimed))
        assert(
          film.some((shown) => has(shown, { [key]: value })),
          `${what}, but ${key} ${value} never showed`,
        );
    }
    if (request.capture) {
      if (!outcome.code) judgeCapture(wall, request.capture, endingOf(sent, wall));
      else assert(!isCalm || walls.some(({ hasForgotten }) => hasForgotten), what);
      continue;
    }
    const isLost = code && !["REFUSED", "INVALID"].includes(code) && !/will follow/.test(message);
    assert(!isLost || !isCalm, what);
    if (request.next && outcome.code === "INVALID") continue;
    // What took its place may have been lost.
    if (status === "superseded" && !isCalm) wall.mayHaveLost = true;
    if (code && wall.mayHaveLost && (isLost || !wall.isCutOff || wall.isStarting)) wall.isUnsure = true;
    const wasNeverSent = wall.isCutOff || code === "OFFLINE" || /^Not sent/.test(message);
    // The cue that a failed `next` was for is not told, and half of a message may have stayed.
    const isOpen = request.next && outcome.code;
    if ((isLost && !wasNeverSent) || isOpen || (code && /took effect/.test(message))) wall.isUnsure = true;
    if (!plain[index] || isLost || isOpen) continue;
    if (code === "INVALID") {
      assert(walls.some((each) => each.hasForgotten) || asked.includes(undefined), what);
      continue;
    }
    if (isUnsure && text(plain[index]) !== text(asked[index])) wall.isUnsure = true;
    // After an outage, an LBM808 leaves a blackout at the levels that it last had, since it cannot tell its own.
    if (wall.hasForgotten && wall.hasContrast && plain[index].blackout !== undefined) wall.isUnsure = true;
    const next = after(wall, wall.look, plain[index]);
    const reason = refusal(wall, wall.look, plain[index]);
    if (code === "REFUSED") assert(isRefusable || isUnsure || wall.isStarting, what);
    // A scene skips an input that already shows.
    const isSkipped = reason === "PIP is open" && plain[index].input === wall.look.input && !code;
    if (reason && !isSkipped && status === "confirmed") assert(isUnsure, `${what}, although: ${reason}`);
    // A held blackout goes ahead, and stays whatever becomes of the rest.
    const isBlackAnyway = wall.holds && asked[index].blackout === true && !(wall.isStarting && sent.isForGroup);
    // A held fade that a starting unit refuses is finished when it can be.
    if (code === "REFUSED" && wall.holds && wall.isStarting && asked[index].blackout === "toggle") wall.isUnsure = true;
    if (isBlackAnyway && (code === "REFUSED" || reason))
      wall.looks.push((wall.look = after(wall, wall.look, { blackout: true })));
    if (code === "REFUSED" || (reason && !isSkipped && status === "superseded")) {
      wall.looks.push({ ...next, pip: plain[index].pipInput ?? next.pip }, wall.look);
      continue;
    }
    // What the unit would have refused is given up alone when it is back, and which part that is, is its own affair.
    if (reason && code) wall.isUnsure = true;
    // Without a command that it covers, a fade to black is a level like any other, and lets later commands show.
    const isBare = Object.keys(plain[index]).every((key) => /^(blackout|brightness|contrast|transition)$/.test(key));
    const fades = (plain[index].transition ?? request.transition) !== undefined;
    next.isFading = isDark(next) && (isDark(wall.look) ? wall.look.isFading : fades && (isBare || wall.holds));
    wall.looks.push((wall.look = next));
  }
}

function judgeFilm(wall) {
  const { looks, film } = wall;
  const levels = looks.flatMap((look) => (isDark(look) ? [0, look.brightness] : look.brightness));
  for (const shown of film.filter((each) => !isDark(each))) {
    const isDirect = looks.some((from, index) => looks.slice(index).some((to) => isOnTheWay(wall, shown, from, to)));
    const isInRange = shown.brightness >= Math.min(...levels) && shown.brightness <= Math.max(...levels);
    assert(isDirect && isInRange, `${wall.name} showed ${text(shown)} in ${text(film)}, between ${text(looks)}`);
  }
}

/** When all is quiet. */
function judgeWall(wall) {
  const shown = shownBy(wall);
  const state = wall.unit.snapshot();
  assert(state.online, `${wall.name} is offline`);
  // Behind a held black, the state has the levels that will come back.
  if (wall.holds && state.blackout && (wall.isUnsure || wall.look.isBlack)) {
    const { brightness, contrast } = wall.isUnsure || wall.hasForgotten ? state : wall.look;
    assert(isDark(shown), `${wall.name} is lit, but its state is ${text(state)}`);
    Object.assign(shown, { brightness, contrast, isBlack: true });
  }
  assert(has(shown, inOwnWords(wall, state)), `${wall.name} shows ${text(shown)}, but its state is ${text(state)}`);
  if (state.activeScene && !(state.activeScene in wall.captured)) {
    const { blackout, brightness, ...rest } = sceneOf(wall, state.activeScene);
    const claimed = { ...rest, blackout: blackout || undefined, brightness: blackout ? undefined : brightness };
    assert(has(shown, claimed), `${wall.name} shows ${text(shown)}, which is not ${state.activeScene}`);
  }
  if (wall.isUnsure) return;
  judgeFilm(wall);
  assert.deepEqual(
    pictureOf(shown),
    pictureOf(wall.look),
    `${wall.name} ends on ${text(shown)}, and not on ${text(wall.look)}`,
  );
}

/** What a group's state says is so on every wall, and what the walls are known to differ on is named. */
function judgeGroup({ group, walls }) {
  const { input, brightness, differs, online } = group.snapshot();
  const states = walls.map((wall) => inOwnWords(wall, wall.unit.snapshot()));
  const claimed = { input: walls[0].inputLabels[input] ?? input, brightness };
  assert(online);
  // One socket is one input, whatever each wall calls it.
  const isOneSocket = walls.every(({ unit }) => unit.values.input === walls[0].unit.values.input);
  if (isOneSocket) assert.deepEqual([input, differs.includes("input")], [walls[0].unit.values.input, false]);
  for (const key of isOneSocket ? ["brightness"] : ["input", "brightness"]) {
    const values = new Set(states.map((state) => state[key]));
    assert.equal(claimed[key], values.size === 1 ? states[0][key] : undefined, `the group's ${key}`);
    values.delete(undefined);
    assert.equal(differs.includes(key), values.size > 1, `the group's ${key} differs: ${text(states)}`);
  }
}

module.exports = { judgeGroup, judgeMessage, judgeWall, shownBy };
