// Holds an episode against the histories that the manual allows. What the product says can only rule histories out.
const assert = require("../support/assert");
const { inOwnWords, isRelative, moveCues, plainSets, sceneOf, scenesMeant, unique } = require("./asked");
const { circumstancesOf } = require("./circumstances");
const { faultInFilm } = require("./film");
const { historiesAfter, historiesAfterReturn, openingOf } = require("./histories");
const { isDark, isHeld, levelsOf, refusal } = require("./oracle");
const { shownBy } = require("./venue");

const text = (value) => JSON.stringify(value);

/** Keeps the histories that fit. That none does is a fault. */
function narrow(wall, fits, describe) {
  const fitting = wall.histories.filter(fits);
  if (fitting.length === 0) assert.fail(`${wall.name} ${describe(wall.histories)}`);
  wall.histories = fitting;
}

const looksOf = ({ histories }) => unique(histories.map(({ look }) => look));

/** Whether a unit that shows this has these values. */
function has(wall, shown, { input, pip, pipInput, freeze, brightness, contrast, blackout }) {
  return [
    [input, shown.input],
    [pipInput, shown.pip],
    [pip, shown.pip ? "open" : "off"],
    [wall.blackHidesFreeze && shown.isBlack ? undefined : freeze, shown.freeze],
    [brightness, shown.brightness],
    [contrast, shown.contrast],
    [blackout, shown.isBlack ?? (shown.brightness === 0 && !shown.contrast)],
  ].every(([claimed, actual]) => claimed === undefined || claimed === actual);
}

/** How a message ended for one of its walls. */
function resultFor({ outcome, walls, target }, wall) {
  const own = target === "group" ? (outcome.cause ?? outcome).units?.[walls.indexOf(wall)] : undefined;
  return own ?? outcome;
}

function endingOf({ code, status, stack }) {
  assert(code !== "INTERNAL" && (code ?? status), stack);
  if (code) return ["REFUSED", "INVALID"].includes(code) ? "refused" : "lost";
  return status;
}

function describe(sent, wall) {
  const { status, code, message = "" } = resultFor(sent, wall);
  return `ended ${text(sent.request)}, sent at ${sent.sentAt}, as ${code ?? status} ${message}`;
}

/** An outage may have ended before a message's turn, or after it. */
function takeInReturns(wall, isBehind, mayBeBehind) {
  const onwards = (history) => {
    const next = wall.returns[history.returns];
    if (!next || !mayBeBehind(next)) return [history];
    return [...(isBehind(next) ? [] : [history]), ...historiesAfterReturn(wall, history, next).flatMap(onwards)];
  };
  wall.histories = wall.histories.flatMap(onwards);
}

function takeInReturnsBefore(venue, sent, wall) {
  // What is merged into a later message has its turn with that.
  const turnBy =
    resultFor(sent, wall).status === "superseded"
      ? Math.max(...venue.sent.map(({ endedAt }) => endedAt))
      : sent.endedAt;
  const isDone = resultFor(sent, wall).status === "confirmed";
  const isRestored = Boolean(wall.line.config.restore);
  takeInReturns(
    wall,
    ({ leftAt, at }) => sent.sentAt > at || (isDone && sent.sentAt > leftAt && !sent.request.capture),
    // After a restart, `restore` plays the messages that a unit has missed, although it has no look for it.
    ({ leftAt, at, gets }) => turnBy >= at || (isRestored && gets === "nothing" && sent.sentAt >= leftAt),
  );
}

function judgeConfirmed(sent, wall, { isIgnored }) {
  const { status, set } = resultFor(sent, wall);
  if (status !== "confirmed") return;
  const first = Math.max(
    wall.film.findLastIndex(({ at }) => at < sent.sentAt),
    0,
  );
  const film = wall.film.slice(first).filter(({ at }, index) => at <= sent.endedAt || index === 0);
  // A command, unlike a scene, takes the unit's word for it.
  const isTakenOnTrust = (key) => isIgnored && key === "input" && !sent.isScene;
  for (const [key, value] of Object.entries(inOwnWords(wall, set)))
    assert(
      isTakenOnTrust(key) || film.some((shown) => has(wall, shown, { [key]: value })),
      `${wall.name} ${describe(sent, wall)}, but ${key} ${value} never showed`,
    );
}

function isCaptureOf(wall, look, captured, mayBePartial) {
  const expected = { input: look.input, freeze: look.freeze, ...levelsOf(wall, look) };
  if (wall.pipInputs) Object.assign(expected, look.pip ? { pipInput: look.pip } : { pip: "off" });
  if (wall.hasOwnBlackout && !wall.holds) expected.blackout = look.isBlack;
  const preset = captured[wall.presets?.command];
  const given = { ...wall.presets?.[preset], ...captured, [wall.presets?.command]: undefined };
  // A later blackout may have gone ahead, and a level of 0 is none to come back to.
  if (wall.holds && expected.brightness === 0 && given.brightness === look.lit.brightness) given.brightness = 0;
  const isSame = (key) => given[key] === expected[key] || (mayBePartial && given[key] === undefined);
  return Object.keys({ ...expected, ...given }).every(isSame);
}

function judgeCapture(venue, sent) {
  for (const wall of sent.walls) {
    const { isDisturbed, mayNotKnow } = circumstancesOf(venue, sent, wall);
    if (sent.outcome.code) assert(isDisturbed || mayNotKnow, `${wall.name} ${describe(sent, wall)}`);
    if (sent.outcome.code) continue;
    const captured = (wall.captured[sent.request.capture] = inOwnWords(wall, resultFor(sent, wall).data));
    const mayBePartial = mayNotKnow || isDisturbed || wall.isPartlyUnread;
    narrow(
      wall,
      ({ look, aim }) =>
        [look, { ...look, ...(aim && levelsOf(wall, aim)) }, aim ?? look].some((each) =>
          isCaptureOf(wall, each, captured, mayBePartial),
        ),
      () => `captured ${text(captured)}, and not ${text(looksOf(wall))}`,
    );
  }
}

/** Units that are online never part ways unless the error says which. */
function judgeSplit(sent) {
  const failed = sent.walls.filter((wall) => resultFor(sent, wall).code);
  for (const { name } of failed.length < sent.walls.length ? failed : [])
    assert(sent.outcome.message.includes(name), `${name} is not named in: ${sent.outcome.message}`);
}

/** What the other walls of a group may do to the message. `sets` has each wall's values. */
function refusalsBeside(wall, sent, sets, looks, isDisturbed) {
  if (sent.target === "addressZero") {
    const isLevel = sets[0].brightness > 0 && sets[0].blackout === undefined;
    const others = sent.walls.filter((each) => each !== wall).flatMap((each) => looks.get(each));
    const isBareLift = sets[0].blackout === false && sets[0].brightness === undefined;
    return {
      mayAnotherRefuse: isLevel && sent.walls.some((each) => each.mayHoldBlack),
      levelsLiftedTo: isBareLift ? others.map(({ lit }) => lit.brightness) : [],
    };
  }
  const others = sent.walls.flatMap((each, index) => (each === wall ? [] : { each, set: sets[index] }));
  const reasons = others.map(({ each, set }) => looks.get(each).map((look) => refusal(each, look, set)));
  const isUnsure = others.some(({ each, set }) => (set.take ?? isRelative(set)) && (each.mayNotKnow || each.hasTake));
  // Black waits for nobody, so what goes with it is not checked first.
  const isChecked = !isDisturbed && sets.every(({ blackout }) => !blackout);
  return {
    mayAnotherRefuse: isUnsure || reasons.flat().some(Boolean) || (isDisturbed && others.length > 0),
    isRefusedByAnother:
      isChecked && reasons.some((each) => each.every((reason) => reason?.isForeseen && !reason.mayBeSkipped)),
  };
}

function historiesOfMessage(venue, sent, wall, scene, looks) {
  const { request, walls } = sent;
  const sets = walls.map((each) => (sent.isScene ? sceneOf(each, scene, request.transition) : request));
  if (sets.includes(undefined)) return wall.histories.map((history) => ({ ...history, endings: ["refused"] }));
  const asked = sets[walls.indexOf(wall)];
  const around = circumstancesOf(venue, sent, wall);
  const refusals = refusalsBeside(wall, sent, sets, looks, around.isDisturbed || around.hasQuirk);
  const isAgreed = walls.some((each) => ["confirmed", "sent"].includes(resultFor(sent, each).status));
  const mayBeDropped = around.mayBeDropped || (walls.length > 1 && (isRelative(asked) || sent.mayBeRefused));
  return wall.histories.flatMap((history) => {
    const looksFor = (each) => (each === wall ? [history.look] : looks.get(each));
    return plainSets(asked, wall, walls, looksFor, around.isDisturbed || around.mayNotKnow || around.hasQuirk).flatMap(
      (set) =>
        historiesAfter(wall, history, asked, set, { ...sent, ...around, ...refusals, isAgreed, mayBeDropped }).map(
          (next) => ({ ...next, earlier: history.look }),
        ),
    );
  });
}

/** Takes one message into the histories of its walls. */
function judgeMessage(venue, sent) {
  const { request, walls, outcome } = sent;
  for (const wall of walls) takeInReturnsBefore(venue, sent, wall);
  for (const wall of walls) wall.mayHoldBlack ||= looksOf(wall).some((look) => isHeld(wall, look));
  if (request.capture) return judgeCapture(venue, sent);
  if (sent.target === "group" && outcome.code) judgeSplit(sent);

  const meant = scenesMeant(venue, sent);
  const scenes = meant.filter((name) => name === (outcome.scene ?? name));
  assert(scenes.length > 0, `${text(request)} recalled ${outcome.scene}, and not ${text(meant)}`);
  const endings = walls.map((wall) => endingOf(resultFor(sent, wall)));
  if (sent.isScene) moveCues(venue, sent, scenes, !endings.some((ending) => ending !== "lost"));
  sent.mayBeRefused = endings.includes("refused");

  const looks = new Map(walls.map((wall) => [wall, looksOf(wall)]));
  for (const [index, wall] of walls.entries()) {
    const around = circumstancesOf(venue, sent, wall);
    judgeConfirmed(sent, wall, around);
    wall.histories = scenes.flatMap((scene) => historiesOfMessage(venue, sent, wall, scene, looks));
    narrow(
      wall,
      (history) => history.endings.includes(endings[index]),
      () => `${describe(sent, wall)}, from ${text(looks.get(wall))}`,
    );
    wall.histories = unique(wall.histories.map((history) => ({ ...history, endings: undefined })));
  }
  for (const [index, wall] of walls.entries())
    wall.mayNotKnow ||= endings[index] !== "confirmed" && circumstancesOf(venue, sent, wall).isDisturbed;
}

/** What the unit itself has, also behind a black. */
function pictureOf(wall, { input, pip, freeze, brightness, contrast, isBlack }) {
  const own = wall.hasOwnBlackout ? isBlack : undefined;
  return { input, pip, freeze: wall.blackHidesFreeze && own ? undefined : freeze, brightness, contrast, isBlack: own };
}

function judgeState(wall) {
  const state = wall.unit.snapshot();
  assert(state.online, `${wall.name} is offline`);
  // Behind a held black, the state has the levels that will come back.
  const toldOf = (look) =>
    isHeld(wall, look) || (wall.holds && look.isBelievedBlack)
      ? { ...shownBy(wall), ...levelsOf(wall, look), isBlack: true }
      : shownBy(wall);
  const tells = (values) => (history) => has(wall, toldOf(history.look), values);
  narrow(wall, tells(inOwnWords(wall, state)), () => `has ${text(looksOf(wall))}, but its state is ${text(state)}`);
  if (!state.activeScene || state.activeScene in wall.captured) return;
  const { blackout, brightness, ...rest } = sceneOf(wall, state.activeScene);
  const claimed = { ...rest, blackout: blackout || undefined, brightness: blackout ? undefined : brightness };
  narrow(wall, tells(claimed), () => `has ${text(looksOf(wall))}, which is not ${state.activeScene}`);
}

/** When all is quiet. Gives the number of pictures that the wall was allowed to end on. */
function judgeWall(wall) {
  const always = () => true;
  takeInReturns(wall, always, always);
  const seen = (look) => (isDark(wall, look) ? "black" : pictureOf(wall, look));
  const allowed = unique(looksOf(wall).map(seen)).length;
  const shown = text(pictureOf(wall, shownBy(wall)));
  narrow(
    wall,
    ({ look }) => text(pictureOf(wall, look)) === shown,
    () => `ends on ${shown}, and not on ${text(unique(looksOf(wall).map((look) => pictureOf(wall, look))))}`,
  );
  narrow(
    wall,
    ({ shots }) => !faultInFilm(wall, wall.film, shots),
    ([{ shots }]) => `showed a wrong picture: ${faultInFilm(wall, wall.film, shots)}`,
  );
  judgeState(wall);
  // A preview is not seen, so only what a TAKE makes of it is judged.
  const preview = wall.previewOf?.(wall.simulated);
  const settled = (look) => ({ ...look, preview: look.mayHaveLeftTake || wall.mayNotKnow ? preview : look.preview });
  wall.looks = unique(looksOf(wall).map((look) => ({ ...settled(look), mayHaveLeftTake: false })));
  return allowed;
}

/** What a group's state says is so on every wall, and what the walls are known to differ on is named. */
function judgeGroup({ group, walls }) {
  const { input, brightness, differs, online } = group.snapshot();
  const states = walls.map((wall) => inOwnWords(wall, wall.unit.snapshot()));
  const claimed = { input: walls[0].inputLabels?.[input] ?? input, brightness };
  assert(online);
  // One socket is one input, whatever each wall calls it.
  const told = walls.map(({ unit }) => unit.values.input).filter(Boolean);
  const isOneSocket = new Set(told).size <= 1;
  if (isOneSocket)
    assert.deepEqual([input, differs.includes("input")], [told.length === walls.length ? told[0] : undefined, false]);
  for (const key of isOneSocket ? ["brightness"] : ["input", "brightness"]) {
    const values = new Set(states.map((state) => state[key]));
    assert.equal(claimed[key], values.size === 1 ? states[0][key] : undefined, `the group's ${key}`);
    values.delete(undefined);
    assert.equal(differs.includes(key), values.size > 1, `the group's ${key} differs: ${text(states)}`);
  }
}

/** Gives, for each wall, the number of pictures that it was allowed to end on. */
function judgeEpisode(venue) {
  for (const wall of venue.walls) Object.assign(wall, { histories: wall.looks.map(openingOf), mayHoldBlack: false });
  for (const sent of venue.sent) judgeMessage(venue, sent);
  const allowed = venue.walls.map(judgeWall);
  judgeGroup(venue);
  return allowed;
}

module.exports = { judgeEpisode };
