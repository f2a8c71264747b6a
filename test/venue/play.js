// Plays one show in a venue, episode by episode.
const assert = require("../support/assert");
const { judgeGroup, judgeMessage, judgeWall, shownBy } = require("./judge");
const { fitted, fittedToAll, Venue } = require("./venue");

/** Long enough for a unit that nobody polls to be read, and for two reads to go unanswered. */
const QUIET_MS = 5600;
const NOTICED_MS = 12000;
const OPENING = { input: "One", pip: "off", brightness: 50, contrast: 50, blackout: false };

function forGroup({ walls, whole }, { set, recall, transition, ...verb }) {
  if (set) return fittedToAll(walls, set);
  if (!recall) return verb.capture ? { capture: "Ours" } : verb;
  const scene = recall === "Mine" ? "Ours" : (whole.scenes[Number(recall.at(-1))]?.name ?? recall);
  return { scene, ...(transition && { transition }) };
}

function post(venue, { to, what }) {
  const wall = to === undefined ? undefined : venue.walls[to % venue.walls.length];
  const walls = wall ? [wall] : venue.walls;
  const request = !wall ? forGroup(venue, what) : what.set ? fitted(wall, what.set) : what;
  const frames = () => walls.map(({ film }) => film.length);
  const sent = { request, walls, isForGroup: !wall, filmAt: frames() };
  const end = (outcome) => Object.assign(sent, { outcome, filmEndsAt: frames() });
  venue.send(wall, request).then(end, end);
  return sent;
}

async function untilEnded(venue, all) {
  for (let waited = 0; all.some(({ outcome }) => !outcome); waited += 250) {
    assert(waited < 60000, `never ended: ${JSON.stringify(all.find(({ outcome }) => !outcome).request)}`);
    await venue.wait(250);
  }
}

/** Gives a wall a look that the oracle is sure of. */
async function open(venue, wall) {
  const sent = post(venue, { to: venue.walls.indexOf(wall), what: { set: OPENING } });
  await untilEnded(venue, [sent]);
  assert.equal(sent.outcome.status, "confirmed", `${wall.name}: ${sent.outcome}`);
  Object.assign(wall, { look: { isBlack: false, lit: 50, ...shownBy(wall) }, isUnsure: false, hasForgotten: false });
  assert.has(wall.look, { input: "One", pip: undefined, brightness: 50, isBlack: false });
}

function startFilm(wall) {
  wall.look = { ...wall.look, isFading: false };
  Object.assign(wall, {
    looks: [wall.look],
    film: [shownBy(wall)],
    isCutOff: false,
    mayHaveLost: false,
    isStarting: false,
  });
}

/** Each kind of trouble has a part before the episode's messages, and gives the part that comes after them. */
const TROUBLES = {
  none() {},

  async frontPanel(venue, wall, { change }) {
    wall.look = { ...wall.look, ...wall.frontPanel(wall.simulated, change, wall.line.config) };
    startFilm(wall);
    await venue.wait(1100);
  },

  noise(venue, wall, { fault, skip }) {
    let passed = 0;
    wall.line.simulator.faults.push({ ...fault, when: () => passed++ >= skip });
  },

  async outage(venue, { line }, { takesLink, lastsMs, bootMs }) {
    const walls = venue.walls.filter((wall) => wall.line === line);
    for (const { address } of walls) line.simulator.setPower(address, false);
    if (takesLink) line.link.pull();
    await venue.wait(takesLink ? 100 : NOTICED_MS);
    return async () => {
      await venue.wait(lastsMs);
      line.link.isPlugged = true;
      for (const wall of walls) {
        line.simulator.setPower(wall.address, true);
        wall.simulated.traits.refusesWritesUntil = performance.now() + bootMs;
        const boot = { isBlack: false, lit: 50, ...shownBy(wall) };
        Object.assign(wall, { isCutOff: true, isStarting: bootMs > 0 });
        wall.looks.unshift(boot);
        if (line.config.restore) continue;
        const { isBlack, brightness, contrast } = wall.look;
        const look =
          wall.holds && isBlack ? { ...boot, isBlack, ...(!wall.hasOwnBlackout && { brightness, contrast }) } : boot;
        Object.assign(wall, { look, looks: [boot, look], film: [boot], hasForgotten: true });
      }
      await venue.wait(bootMs + 3000);
    };
  },

  /** In a power cut the units go down too, and may come back later than Node-RED. */
  async restart(venue, _wall, { isPowerCut, bootMs }) {
    const power = (isOn) => venue.walls.forEach(({ line, address }) => line.simulator.setPower(address, isOn));
    await venue.stop();
    venue.forget();
    power(!isPowerCut);
    venue.start();
    await venue.wait(bootMs);
    power(true);
    const found = venue.walls.map(shownBy);
    for (const wall of isPowerCut ? venue.walls : []) wall.looks.unshift({ isBlack: false, ...shownBy(wall) });
    await venue.wait(5000);
    for (const [index, wall] of venue.walls.entries()) {
      if (wall.line.config.restore === "always") continue;
      assert.deepEqual(shownBy(wall), found[index], `${wall.name} was written to at a restart`);
      Object.assign(wall, { hasForgotten: true, isUnsure: isPowerCut });
    }
  },

  deploy:
    (venue, wall, { afterMs }) =>
    async () => {
      await venue.wait(afterMs);
      await venue.stop();
      venue.start();
    },
};

async function play({ episodes, ...plan }) {
  const venue = new Venue(plan);
  const { walls } = venue;
  try {
    await venue.wait(500);
    for (const { trouble, messages } of episodes) {
      for (const wall of walls) if (!wall.look || wall.isUnsure || wall.hasForgotten) await open(venue, wall);
      walls.forEach(startFilm);
      const afterwards = await TROUBLES[trouble.kind](venue, walls[(trouble.wall ?? 0) % walls.length], trouble);
      const all = [];
      for (const message of messages) {
        await venue.wait(message.pause);
        all.push(post(venue, message));
      }
      await afterwards?.();
      await untilEnded(venue, all);
      await venue.wait(QUIET_MS);
      for (const { simulator } of venue.lines) if (simulator.faults.splice(0).length === 0) await venue.wait(500);

      // A refused scene that could not be taken back may have run ahead of the one that it was to replace.
      for (const sent of all.filter(({ outcome }) => /took effect/.test(outcome.message)))
        for (const wall of sent.walls) wall.isUnsure ||= wall.hasForgotten;
      for (const sent of all) judgeMessage(sent, ["none", "frontPanel", "restart"].includes(trouble.kind));
      walls.forEach(judgeWall);
      judgeGroup(venue);
    }
  } finally {
    assert.equal(await venue.close(), 0, "timers were left behind");
  }
}

module.exports = { play };
