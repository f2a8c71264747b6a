// Plays a show of layer-shows.js. What each wall should show is worked out here, from what was sent and nothing else.
const { UnitWall } = require("../../dist/lib/group/wall");
const { WallOverride } = require("../../dist/lib/overrides/override");
const { parseOverrideSettings } = require("../../dist/lib/overrides/settings");
const { parseTimetable } = require("../../dist/lib/schedule/entries");
const { Progress } = require("../../dist/lib/schedule/progress");
const { WallSchedule } = require("../../dist/lib/schedule/schedule");
const assert = require("../support/assert");
const { ENTRIES, OVERRIDES, SCENES } = require("./layer-shows");
const { isDark } = require("./oracle");
const { clearTroubles, TROUBLES } = require("./troubles");
const { shownBy, sleep, Venue } = require("./venue");

const QUIET_MS = 5600;
const FIRST_DAY = Date.UTC(2027, 0, 4);
const HOUR_MS = 3_600_000;
const BLACK = "black";

const sceneNamed = (name) => SCENES[Number(name.at(-1))];

/** What one wall has been asked for. */
class Wishes {
  normal = { input: "One", brightness: 50, blackout: false, brightnessLimit: "off" };
  /** In the order of starting. */
  overrides = [];

  /** Without the hold, a level lights a unit whose black is made of levels. */
  constructor({ holds, hasOwnBlackout }) {
    this.isLitByLevel = !holds && !hasOwnBlackout;
  }

  take({ set, recall, start, end }) {
    const asked = { ...set, ...SCENES[recall] };
    Object.assign(this.normal, this.isLitByLevel && asked.brightness > 0 && { blackout: false }, asked);
    this.overrides = this.overrides.filter((id) => id !== end);
    if (start && !this.overrides.includes(start)) this.overrides.push(start);
  }

  get picture() {
    const scenes = this.overrides.map((id) => sceneNamed(OVERRIDES[id].scene));
    if (this.overrides.includes("exit")) return sceneNamed(OVERRIDES.exit.scene);
    const { input, brightness, blackout, brightnessLimit: limit } = Object.assign({}, this.normal, ...scenes);
    return blackout ? BLACK : { input, brightness: limit === "off" ? brightness : Math.min(brightness, limit) };
  }
}

/** The overrides and the schedule are the group's, or the only wall's. */
function nodeStarter() {
  let saved, progress, restarts;
  const file = { read: () => saved, write: async (content) => void (saved = structuredClone(content)) };
  return (venue) => {
    if (restarts === undefined) venue.clock.setSystemTime(FIRST_DAY);
    if (restarts !== venue.restarts) progress = new Progress({ file: () => file }, "schedule");
    restarts = venue.restarts;
    const { walls, pendingWork } = venue;
    const target = walls.length > 1 ? venue.group : new UnitWall(walls[0].unit);
    venue.overrides = {};
    for (const [id, node] of Object.entries(OVERRIDES))
      venue.overrides[id] = new WallOverride(target, parseOverrideSettings(id, node), pendingWork, assert.ifError);
    const keyOf = (unit) => walls.find((wall) => wall.unit === unit).name;
    const host = { pendingWork, progress, keyOf, changed() {}, applied() {} };
    const schedule = new WallSchedule(target, parseTimetable({ timeZone: "UTC", entries: ENTRIES }), host);
    schedule.start().catch(() => undefined);
    return [...Object.values(venue.overrides), schedule];
  };
}

function note(walls, action) {
  for (const wall of walls) {
    wall.wishes.take(action);
    wall.pictures.push(wall.wishes.picture);
  }
}

async function passNextEntry(venue) {
  const count = venue.entriesPassed++;
  const { at, scene, ...set } = ENTRIES[count % ENTRIES.length];
  venue.clock.setSystemTime(FIRST_DAY + (24 * Math.floor(count / ENTRIES.length) + parseInt(at)) * HOUR_MS);
  note(venue.walls, { set: scene ? { ...sceneNamed(scene), blackout: false } : set });
  await sleep(2500);
}

function perform(venue, { to, action }) {
  const { set, recall, start, end } = action;
  const walls = to === undefined || (start ?? end) ? venue.walls : [venue.walls[to % venue.walls.length]];
  note(walls, action);
  if (start ?? end) return start ? venue.overrides[start].start() : venue.overrides[end].end();
  const isGroup = to === undefined;
  const request = set ? JSON.parse(JSON.stringify(set)) : { [isGroup ? "scene" : "recall"]: `Cue ${recall}` };
  return venue.send({ target: isGroup ? "group" : "unit", walls, request });
}

/** Every change that the audience sees leads to one of the episode's pictures, only forwards, and the last is the one that is due. */
function judge(wall) {
  const { film, pictures, name } = wall;
  const lit = pictures.filter((picture) => picture !== BLACK);
  const story = `${name}: ${JSON.stringify({ pictures, film })}`;
  let reached = 0;
  for (const [index, frame] of film.entries()) {
    const last = film[index - 1];
    if (!last || frame.isBoot || isDark(wall, frame)) continue;
    const lightsUp = isDark(wall, last);
    if (lightsUp || frame.input !== last.input) {
      reached = lit.findIndex(({ input }, place) => place >= reached && input === frame.input);
      assert(reached >= 0, `An input that was not due at ${frame.at}. ${story}`);
    }
    if (lightsUp || frame.brightness > last.brightness)
      assert(
        lit.slice(reached).some(({ brightness }) => brightness >= frame.brightness),
        `Too bright at ${frame.at}. ${story}`,
      );
  }
  const wentDark = film.some(
    (frame, index) => index > 0 && !frame.isBoot && isDark(wall, frame) && !isDark(wall, film[index - 1]),
  );
  assert(!wentDark || pictures.includes(BLACK), `A black that nobody asked for. ${story}`);
  const shown = shownBy(wall);
  assert.deepEqual(
    isDark(wall, shown) ? BLACK : { input: shown.input, brightness: shown.brightness },
    pictures.at(-1),
    story,
  );
}

async function playEpisode(venue, { trouble, actions }) {
  clearTroubles(venue);
  for (const wall of venue.walls) wall.pictures = [wall.wishes.picture];
  const afterwards = await TROUBLES[trouble.kind](
    venue,
    venue.walls[(trouble.wall ?? 0) % venue.walls.length],
    trouble,
  );
  const endings = [];
  for (const each of actions) {
    if (each.pause > 0) await sleep(each.pause);
    if (each.action.nextEntry) await passNextEntry(venue);
    else
      endings.push(
        perform(venue, each).then(
          () => undefined,
          (error) => error,
        ),
      );
  }
  // A message that a deploy cuts off may or may not count.
  if (trouble.kind === "deploy") await Promise.all(endings);
  const [errors] = await Promise.all([Promise.all(endings), afterwards?.()]);
  await sleep(QUIET_MS);
  if (!["outage", "lostLink"].includes(trouble.kind)) assert.deepEqual(errors.filter(Boolean).map(String), []);
  venue.walls.forEach(judge);
}

async function playLayers({ lines, episodes }) {
  const venue = new Venue({ lines, scenes: SCENES }, nodeStarter());
  venue.entriesPassed = 0;
  async function show() {
    await sleep(QUIET_MS);
    for (const wall of venue.walls) {
      wall.wishes = new Wishes(wall);
      const request = { input: "One", brightness: 50, blackout: false, ...(wall.hasContrast && { contrast: 50 }) };
      await venue.send({ target: "unit", walls: [wall], request });
    }
    await sleep(2000);
    for (const episode of episodes) await playEpisode(venue, episode);
  }
  try {
    await venue.run(show());
  } finally {
    assert.equal(await venue.close(), 0, "timers were left behind");
  }
}

module.exports = { playLayers };
