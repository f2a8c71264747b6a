const { getTimes } = require("suncalc");
const { MODELS } = require("../overrides/support");
const assert = require("../support/assert");
const { shop } = require("./support");

const WEDNESDAY = "2026-12-23T12:00+01:00";

for (const model of MODELS) {
  describe(`a schedule on the ${model}`, () => {
    it("opens, dims and closes, and leaves a person's change until the next entry", async () => {
      const wall = await shop(model, WEDNESDAY);
      assert.equal(wall.picture(), "Three 90");
      assert.deepEqual(wall.state().schedule, {
        paused: false,
        next: { at: "2026-12-23T19:00:00.000Z", blackout: true },
      });
      assert.equal(wall.schedule().comingText, "Closed at 20:00");
      await wall.send({ input: "One" });
      for (const step of ["deploy", "restart"]) await wall[step]();
      await wall.at("2026-12-23T17:00+01:00");
      assert.equal(wall.picture(), "One 20");
      await wall.at("2026-12-23T19:59:58+01:00");
      assert.equal(wall.picture(), "black");
      await wall.at("2026-12-24T08:00+01:00");
      assert.equal(wall.picture(), "Three 20");
      await wall.at("2026-12-24T09:00+01:00");
      assert.equal(wall.picture(), "Three 90");
    });

    it("has its say before the day's look is restored at night", async () => {
      const wall = await shop(model, WEDNESDAY, { restore: "always" });
      await wall.restart(() => {
        wall.setClock("2026-12-24T03:00+01:00");
        wall.unit.restart();
        wall.seen();
      });
      await wall.wait(3000);
      assert.deepEqual([wall.picture(), wall.seen("brightness").includes(90)], ["black", false]);
    });

    for (const step of [undefined, "restart"]) {
      it(`shows an entry that fell into an outage without restore${step ? ", and a restart" : ""}`, async () => {
        const wall = await shop(model, "2026-12-23T07:00+01:00");
        wall.site.wall.link.pull();
        await wall.at(WEDNESDAY, 15000);
        assert.equal(wall.endings.at(-1)[1], "OFFLINE");
        await (step ? wall.restart() : wall.powerCut());
        await wall.wait(3000);
        assert.equal(wall.picture(), "Three 90");
      });
    }

    it("changes the normal look under an override", async () => {
      const wall = await shop(model, "2027-06-21T07:59:55+02:00");
      await wall.start("door");
      await wall.wait(10000);
      assert.equal(wall.picture(), "Two 90");
      await wall.wait(12000);
      assert.equal(wall.picture(), "Three 90");
    });
  });
}

describe("a schedule", () => {
  it("keeps its limits while it is paused, across a restart, and catches up when it is resumed", async () => {
    const wall = await shop("LVP615", WEDNESDAY);
    await wall.site.wall.settle(wall.schedule().pause());
    await wall.restart();
    await wall.at("2026-12-23T22:00+01:00");
    assert.deepEqual([wall.picture(), wall.state().schedule.paused], ["Three 20", true]);
    assert.equal((await wall.site.wall.settle(wall.schedule().resume())).entry.number, 2);
    assert.equal(wall.picture(), "black");
  });

  for (const way of ["catches up", "is vouched for"]) {
    it(`does not believe a clock that has gone back, until it ${way}`, async () => {
      const wall = await shop("LVP615", "2026-12-23T22:00+01:00", { restore: "always" });
      await wall.restart(() => wall.setClock("2026-12-22T12:00+01:00"));
      await wall.wait(30000);
      assert.deepEqual(
        [wall.picture(), wall.schedule().isClockWrong, wall.state().brightnessLimit],
        ["black", true, 20],
      );
      await (way === "catches up"
        ? wall.at("2026-12-24T12:00+01:00")
        : wall.site.wall.settle(wall.schedule().resume()));
      assert.equal(wall.picture(), "Three 90");
    });
  }

  it("saves nothing while no entry is due", async () => {
    const wall = await shop("LVP615", WEDNESDAY);
    const count = wall.saves.length;
    for (const step of ["deploy", "restart"]) await wall[step]();
    await wall.wait(600000);
    assert.deepEqual([wall.saves.length, wall.endings.length], [count, 2]);
  });

  it("runs no entry if one has an unknown scene", async () => {
    const timetable = {
      entries: [
        { at: "0:00", blackout: true },
        { at: "9:00", days: "02-29", scene: "Dya" },
      ],
    };
    const wall = await shop("LVP615", WEDNESDAY, { timetable });
    await assert.rejects(wall.schedule().start(), /Entry 2: Unknown scene "Dya"/);
    assert.equal(wall.picture(), "One 50");
  });

  it("is right at every hour of a year, with weekly power cuts, a holiday and a doorbell", async () => {
    const start = Date.parse("2027-01-01T00:30+01:00");
    const wall = await shop("OVP-M2X", start, { restore: "always" });
    const local = new Intl.DateTimeFormat("en-GB", {
      timeZone: "Europe/Berlin",
      weekday: "short",
      day: "2-digit",
      month: "2-digit",
      hour: "2-digit",
      hourCycle: "h23",
    });
    for (let hour = 0; hour < 365 * 24; hour++) {
      const now = start + 3600000 * hour;
      const parts = Object.fromEntries(local.formatToParts(now).map(({ type, value }) => [type, value]));
      await wall.at(now, 2300);
      if (hour % 169 === 100)
        await (hour % 2 ? wall.powerCut() : wall.restart(() => wall.unit.restart()).then(() => wall.wait(1500)));
      const isRung = hour % 53 === 0;
      if (isRung) await wall.start("door");

      const { sunrise, sunset } = getTimes(new Date(now), 52.52, 13.4);
      const isOpen =
        !/Sat|Sun/.test(parts.weekday) && parts.hour >= 8 && parts.hour < 20 && parts.day + parts.month !== "2512";
      const isNearTwilight = [sunrise, sunset].some((time) => Math.abs(time - now) < 30000);
      const expected = isOpen ? `${isRung ? "Two" : "Three"} ${now > sunrise && now < sunset ? 90 : 20}` : "black";
      if (!isNearTwilight) assert.equal(wall.picture(), expected, local.format(now));
      if (isRung) await wall.wait(20500);
    }
  }).timeout(120000);
});
