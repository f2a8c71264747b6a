// What the test does to a venue. Each trouble notes on the walls what it did and when, and the oracle goes by those
// notes alone. It begins before or among an episode's messages, and may give a part that follows the last of them.
const { pick } = require("../support/tools");
const { shownBy, sleep, takeFrame } = require("./venue");

/** Long enough for a unit that nobody polls to be read, and for two reads to go unanswered. */
const NOTICED_MS = 12000;
/** The manual's bound on finding a unit that has returned. */
const BACK_MS = 3000;
const CABINETS_BACK_MS = 5000;
/** A reading is trusted for one second. */
const NO_LONGER_FRESH_MS = 1100;

/** From now until the function that it gives is called, messages for these walls may be delayed or fail. */
function disturb(walls, kind) {
  const spell = { kind, from: performance.now(), to: Infinity };
  for (const wall of walls) wall.spells.push(spell);
  return () => (spell.to = performance.now());
}

function switchOff(wall) {
  if (wall.switchesOff++ > 0) return;
  wall.offAt = performance.now();
  wall.line.simulator.setPower(wall.address, false);
}

/** `gets` is what the manual promises it back: its `look`, only a held `black`, or `nothing`. */
function switchOn(wall, gets) {
  if (--wall.switchesOff > 0) return;
  wall.line.simulator.setPower(wall.address, true);
  takeFrame(wall, { isBoot: true });
  wall.returns.push({ leftAt: wall.offAt, at: performance.now(), boot: shownBy(wall), gets });
}

/** The unit has kept its picture, but was out of our sight. */
const comeBackInSight = (wall, leftAt, gets) => wall.returns.push({ leftAt, at: performance.now(), gets });

const afterOutage = ({ line, holds }) => (line.config.restore ? "look" : holds ? "black" : "nothing");
const afterRestart = ({ line }) => (line.config.restore === "always" ? "look" : "nothing");

function pullCable(line) {
  line.pulls++;
  line.link.pull();
  return () => (line.link.isPlugged = --line.pulls === 0);
}

const TROUBLES = {
  none() {},

  async frontPanel(_venue, wall, { change }, isAlone) {
    const before = shownBy(wall);
    wall.frontPanel?.(wall.simulated, change, wall.line.config);
    const shown = shownBy(wall);
    const levels = pick(shown, ["brightness", "contrast"]);
    const isChanged = JSON.stringify(shown) !== JSON.stringify(before);
    const preview = wall.previewOf?.(wall.simulated);
    wall.looks = wall.looks.map((look) => ({
      ...look,
      preview,
      ...(isChanged && { ...shown, isBlack: false, lit: levels }),
    }));
    wall.film = [];
    takeFrame(wall);
    // A change that nobody has seen cannot outlast a second trouble.
    await sleep(isAlone ? NO_LONGER_FRESH_MS : NOTICED_MS);
  },

  noise(_venue, { line }, { fault, skip }) {
    let passed = 0;
    line.simulator.faults.push({ ...fault, when: () => passed++ >= skip });
    disturb(line.walls, "noise");
  },

  /** It acknowledges a switch of its input, and does not make it. */
  ignoring(_venue, wall) {
    if (wall.inputOperation === undefined) return;
    wall.simulated.traits.ignored = [wall.inputOperation];
    disturb([wall], "ignoring");
  },

  async outage(_venue, { line }, { takesLink, lastsMs, bootMs }) {
    const calm = disturb(line.walls, "outage");
    line.walls.forEach(switchOff);
    const plugIn = takesLink ? pullCable(line) : undefined;
    await sleep(takesLink ? 100 : NOTICED_MS);
    return async () => {
      await sleep(lastsMs);
      plugIn?.();
      const hasStarted = bootMs > 0 ? disturb(line.walls, "starting") : undefined;
      for (const wall of line.walls) {
        switchOn(wall, afterOutage(wall));
        wall.simulated.traits.refusesWritesUntil = performance.now() + bootMs;
      }
      await sleep(bootMs);
      hasStarted?.();
      await sleep(BACK_MS);
      calm();
    };
  },

  /** A power cut that is over by the time that the first request has gone unanswered. */
  async blip(_venue, { line, isPartlyUnread, quirk }) {
    // It shows only in a reading that differs, and only a unit that is polled is asked in time.
    if (isPartlyUnread || quirk || !line.config.restore) return;
    const calm = disturb(line.walls, "outage");
    await sleep(NOTICED_MS);
    line.walls.forEach(switchOff);
    await new Promise((resolve) => (line.simulator.onRequest = resolve));
    await sleep(1);
    for (const wall of line.walls) switchOn(wall, afterOutage(wall));
    await sleep(NOTICED_MS);
    calm();
  },

  /** Only the cabinets lose power, behind a sending card that stays on. */
  async cabinets(_venue, wall) {
    if (!wall.cabinets) return;
    const [calm, leftAt] = [disturb([wall], "outage"), performance.now()];
    for (const cabinet of wall.cabinets(wall.simulated)) cabinet.isOn = false;
    await sleep(NOTICED_MS);
    for (const cabinet of wall.cabinets(wall.simulated)) cabinet.isOn = true;
    takeFrame(wall, { isBoot: true });
    wall.returns.push({ leftAt, at: performance.now(), boot: shownBy(wall), gets: afterOutage(wall) });
    await sleep(CABINETS_BACK_MS);
    calm();
  },

  /** The units keep their power. */
  async lostLink(_venue, { line }, { lastsMs }) {
    const [calm, leftAt, plugIn] = [disturb(line.walls, "outage"), performance.now(), pullCable(line)];
    await sleep(100);
    return async () => {
      await sleep(lastsMs);
      plugIn();
      for (const wall of line.walls) comeBackInSight(wall, leftAt, afterOutage(wall));
      await sleep(BACK_MS);
      calm();
    };
  },

  /** In a power cut the units go down too, and may come back later than Node-RED. */
  async restart(venue, _wall, { isPowerCut, bootMs }) {
    const { walls } = venue;
    const [calm, leftAt] = [disturb(walls, "restart"), performance.now()];
    await venue.stop();
    venue.forget();
    if (isPowerCut) walls.forEach(switchOff);
    else for (const wall of walls) comeBackInSight(wall, leftAt, afterRestart(wall));
    venue.start();
    await sleep(bootMs);
    if (isPowerCut) for (const wall of walls) switchOn(wall, afterRestart(wall));
    await sleep(BACK_MS + 2000);
    calm();
  },

  deploy(venue, _wall, { afterMs, startsAtMs }) {
    const deploy = async () => {
      const calm = disturb(venue.walls, "deploy");
      await venue.stop();
      venue.start();
      calm();
    };
    return startsAtMs === undefined ? () => sleep(afterMs).then(deploy) : deploy();
  },
};

/** Before an episode. */
function clearTroubles({ lines, walls }) {
  for (const line of lines) line.pulls = 0;
  for (const wall of walls) {
    Object.assign(wall, { spells: [], returns: [], switchesOff: 0, film: [] });
    wall.simulated.traits.ignored = undefined;
    takeFrame(wall);
  }
}

module.exports = { clearTroubles, TROUBLES };
