const { UnitWall } = require("../../dist/lib/group/wall");
const { parseTimetable } = require("../../dist/lib/schedule/entries");
const { Progress } = require("../../dist/lib/schedule/progress");
const { WallSchedule } = require("../../dist/lib/schedule/schedule");
const { wallWith } = require("../overrides/support");

const SHOP = {
  timeZone: "Europe/Berlin",
  latitude: 52.52,
  longitude: 13.4,
  entries: [
    { days: "Mon-Fri", at: "8:00", scene: "Day" },
    { at: "20:00", blackout: true },
    { days: "12-25", at: "0:00", blackout: true },
    { at: "sunset", brightnessLimit: 20 },
    { at: "sunrise", brightnessLimit: "off" },
  ],
};

/** A shop window whose schedule starts at `now`. Its file is in memory, and `saves` has what was written to it. */
async function shop(model, now, { timetable = SHOP, ...config } = {}) {
  const [saves, endings] = [[], []];
  const file = { read: () => saves.at(-1), write: async (content) => void saves.push(structuredClone(content)) };
  let [progress, schedule] = [];
  const onStart = ({ processor, pendingWork }, step) => {
    if (step !== "deploy") progress = new Progress({ file: () => file }, "schedule");
    const host = {
      pendingWork,
      progress,
      keyOf: () => "unit",
      changed() {},
      applied: (entry, ending) => endings.push([entry.number, ending.code]),
    };
    schedule = new WallSchedule(new UnitWall(processor.unit()), parseTimetable(timetable), host);
    schedule.start().catch(() => undefined);
    return schedule;
  };
  const scenes = { Day: { input: "Three", brightness: 90 } };
  const nodes = { door: { scene: "Door", duration: 20 } };
  const wall = await wallWith(model, nodes, {
    holdBlackout: true,
    now: new Date(now),
    opening: null,
    scenes,
    onStart,
    ...config,
  });
  return Object.assign(wall, {
    saves,
    endings,
    schedule: () => schedule,
    setClock: (time) => wall.site.wall.clock.setSystemTime(new Date(time)),
    /** Steps the clock, and gives the schedule time to notice. */
    async at(time, ms = 2500) {
      wall.setClock(time);
      await wall.wait(ms);
    },
    picture() {
      const { isBlack, input, brightness } = wall.shown();
      return isBlack || brightness === 0 ? "black" : `${input} ${brightness}`;
    },
  });
}

module.exports = { shop, SHOP };
