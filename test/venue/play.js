// Plays one show in a venue, episode by episode.
const assert = require("../support/assert");
const { mayHaveSeemedGone } = require("./circumstances");
const { judgeEpisode } = require("./judge");
const { addressed } = require("./requests");
const { clearTroubles, TROUBLES } = require("./troubles");
const { shownBy, sleep, Venue } = require("./venue");

/** Long enough for a unit that nobody polls to be read. */
const QUIET_MS = 5600;
/** For this long, a reading that disagrees with a write is not believed. */
const STATUS_LAG_MS = 1000;
const OPENING = { input: "One", pip: "off", freeze: false, brightness: 50, contrast: 50, blackout: false };

/** Sends a message, and notes it for the judge. Resolves when it has ended. */
function post(venue, message) {
  const sent = { ...addressed(venue, message), sentAt: performance.now() };
  sent.isScene = ["recall", "scene", "next"].some((verb) => verb in sent.request);
  venue.sent.push(sent);
  const end = (outcome) => Object.assign(sent, { outcome, endedAt: performance.now() });
  return venue.send(sent).then(end, end);
}

/** Tells a wall its whole look, so that the product knows all of it. */
async function open(venue, wall) {
  const { outcome } = await post(venue, { to: venue.walls.indexOf(wall), what: { set: OPENING } });
  assert(!outcome.code, `${wall.name}: ${outcome}`);
  const shown = shownBy(wall);
  const expected = { input: wall.inputLabels && "One", brightness: 50, contrast: wall.hasContrast && 50 };
  assert.has(
    shown,
    { ...expected, pip: undefined, isBlack: wall.hasOwnBlackout && false },
    `${wall.name} opened wrong`,
  );
  const lit = { brightness: shown.brightness, contrast: shown.contrast };
  const presets = new Set(wall.looks?.flatMap(({ preset }) => preset ?? []));
  Object.assign(wall, {
    looks: (presets.size > 0 ? [...presets] : [undefined]).map((preset) => ({ ...shown, isBlack: false, lit, preset })),
    mayNotKnow: false,
  });
}

/** A trouble begins before the messages, or with `startsAtMs` among them. Gives the part that follows them. */
async function begin(venue, trouble, isAlone) {
  const wall = venue.walls[(trouble.wall ?? 0) % venue.walls.length];
  const start = () => TROUBLES[trouble.kind](venue, wall, trouble, isAlone);
  if (trouble.startsAtMs === undefined) return start();
  return { later: () => sleep(trouble.startsAtMs).then(start) };
}

async function playEpisode(venue, { trouble, also, messages }, beforeJudging) {
  const unknown = venue.walls.filter((wall) => !wall.looks || wall.mayNotKnow);
  for (const wall of unknown) await open(venue, wall);
  if (unknown.length > 0) await sleep(STATUS_LAG_MS);
  clearTroubles(venue);
  Object.assign(venue, { sent: [], troubles: [trouble.kind, also?.kind] });
  const begun = [];
  for (const each of also ? [trouble, also] : [trouble]) begun.push(await begin(venue, each, !also));
  const running = begun.map((each) => each?.later?.() ?? each);
  const endings = [];
  for (const message of messages) {
    if (message.pause > 0) await sleep(message.pause);
    endings.push(post(venue, message));
  }
  await Promise.all([...endings, ...running.map(async (afterwards) => (await afterwards)?.())]);
  await sleep(QUIET_MS);
  for (const wall of venue.walls) wall.simulated.traits.ignored = undefined;
  const wasNoisy = venue.walls.some(({ spells }) => spells.some(({ kind }) => kind === "noise"));
  for (const { simulator } of venue.lines) simulator.faults.splice(0);
  if (wasNoisy) await sleep(QUIET_MS);
  // A unit that never answers a write shows each refusal by a timeout.
  if (venue.walls.some(({ quirk, returns }) => quirk === "silent" && returns.length > 0)) await sleep(4 * QUIET_MS);

  beforeJudging?.(venue);
  const allowed = judgeEpisode(venue);
  for (const wall of venue.walls) wall.mayNotKnow ||= wall.returns.length > 0 || mayHaveSeemedGone(wall);
  return allowed;
}

/** Gives, for each wall in each episode, the number of pictures that it was allowed to end on. */
async function play({ episodes, ...plan }, { beforeJudging } = {}) {
  const venue = new Venue(plan);
  const allowed = [];
  try {
    await venue.run(sleep(500));
    for (const episode of episodes) allowed.push(await venue.run(playEpisode(venue, episode, beforeJudging)));
  } finally {
    assert.equal(await venue.close(), 0, "timers were left behind");
  }
  return allowed;
}

module.exports = { play };
