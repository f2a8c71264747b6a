const { execFileSync } = require("node:child_process");
const { parseTimetable } = require("../../dist/lib/schedule/entries");
const { inForce, nextAfter } = require("../../dist/lib/schedule/in-force");
const assert = require("../support/assert");

const BERLIN = { timeZone: "Europe/Berlin", latitude: 52.52, longitude: 13.4 };
const TROMSO = { timeZone: "Europe/Oslo", latitude: 69.65, longitude: 18.96 };

const tableOf = (rows, place = BERLIN) =>
  parseTimetable({ ...place, entries: rows.map(([days, at, scene]) => ({ days, at, scene })) });
function assertScenes(table, expected) {
  const found = Object.keys(expected).map((time) => [time, inForce(table, "picture", Date.parse(time))?.entry.scene]);
  assert.deepEqual(Object.fromEntries(found), expected);
}
function moments(table, from, count) {
  let now = Date.parse(from);
  return Array.from({ length: count }, () =>
    new Date((now = nextAfter(table, "picture", now).moment)).toISOString().slice(0, 16),
  );
}

describe("what a schedule has in force", () => {
  it("goes by the hour, the day and the latest entry", () =>
    assertScenes(
      tableOf([
        ["Mon-Fri", "8:00", "Open"],
        ["daily", "11:00 pm", "Closed"],
        ["Sat, sunday", "12:00 AM", "Party"],
      ]),
      {
        "2026-12-23T07:59:59+01:00": "Closed",
        "2026-12-23T08:00+01:00": "Open",
        "2026-12-23T11:00+01:00": "Open",
        "2026-12-23T23:00+01:00": "Closed",
        "2026-12-26T00:00+01:00": "Party",
        "2026-12-28T03:00+01:00": "Closed",
      },
    ));

  it("has an entry in the skipped hour happen as the clocks jump, in its order", () => {
    const table = tableOf([
      ["", "2:40", "Late"],
      ["", "2:10", "Early"],
      ["", "9:00", "Day"],
    ]);
    assertScenes(table, { "2027-03-28T01:59+01:00": "Day", "2027-03-28T03:00+02:00": "Late" });
    assert.deepEqual(moments(table, "2027-03-28T00:00Z", 2), ["2027-03-28T01:00", "2027-03-28T07:00"]);
  });

  it("repeats nothing in the repeated hour", () => {
    const table = tableOf([
      ["", "2:10", "Early"],
      ["", "2:40", "Late"],
    ]);
    assertScenes(table, { "2026-10-25T02:20+02:00": "Early", "2026-10-25T02:20+01:00": "Late" });
    assert.deepEqual(moments(table, "2026-10-24T12:00Z", 3), [
      "2026-10-25T00:10",
      "2026-10-25T00:40",
      "2026-10-26T01:10",
    ]);
  });

  it("takes ranges over the end of the week and of the year", () =>
    assertScenes(
      tableOf([
        ["Fri-Mon", "9:00", "Long"],
        ["Tue-Thu", "9:00", "Mid"],
        ["12-30..01-01", "10:00", "Holiday"],
      ]),
      {
        "2026-12-28T12:00+01:00": "Long",
        "2026-12-30T09:30+01:00": "Mid",
        "2026-12-31T09:30+01:00": "Holiday",
        "2027-01-01T12:00+01:00": "Holiday",
        "2027-01-02T12:00+01:00": "Long",
      },
    ));

  it("has 29 February only in leap years", () => {
    assert.deepEqual(moments(tableOf([["02-29", "12:00", "Leap"]]), "2026-01-01T00:00Z", 2), [
      "2028-02-29T11:00",
      "2032-02-29T11:00",
    ]);
  });

  it("leaves the weekly limits in on a day with a dated picture", () => {
    const entries = [
      { days: "12-25", at: "0:00", blackout: true },
      { at: "8:00", scene: "Day", brightnessLimit: "off" },
      { at: "20:00", brightnessLimit: "20%" },
    ];
    const [table, noon] = [parseTimetable({ ...BERLIN, entries }), Date.parse("2026-12-25T12:00Z")];
    assert.deepEqual(
      ["picture", "limit"].map((track) => inForce(table, track, noon).entry.number),
      [1, 2],
    );
  });

  it("follows the sun", () =>
    // In Berlin on 21 June the sun rises at 04:43 and sets at 21:33.
    assertScenes(
      tableOf([
        ["", "sunrise+30", "Day"],
        ["", "Sunset - 15", "Night"],
      ]),
      {
        "2027-06-21T05:10+02:00": "Night",
        "2027-06-21T05:16+02:00": "Day",
        "2027-06-21T21:15+02:00": "Day",
        "2027-06-21T21:21+02:00": "Night",
      },
    ));

  it("is day through a polar day, and night through a polar night", () => {
    const table = tableOf(
      [
        ["", "sunrise", "Day"],
        ["", "sunset", "Night"],
      ],
      TROMSO,
    );
    for (let hour = 0; hour < 48; hour++) {
      const at = (date) => inForce(table, "picture", Date.parse(date) + 3600000 * hour).entry.scene;
      assert.deepEqual([at("2027-06-20"), at("2026-12-20")], ["Day", "Night"]);
    }
  });

  it("is the same on a machine in another zone, and is that machine's without a zone", () => {
    const script = `const table = (timeZone) => require("./dist/lib/schedule/entries").parseTimetable({ timeZone, entries: [{ days: "Mon", at: "8:00", blackout: true }] });
      console.log(["Asia/Kathmandu", ""].map((zone) => new Date(require("./dist/lib/schedule/in-force").nextAfter(table(zone), "picture", Date.parse("2026-12-23")).moment).toISOString()).join())`;
    const output = execFileSync(process.execPath, ["-e", script], {
      env: { TZ: "America/Los_Angeles" },
      encoding: "utf8",
    });
    assert.equal(output.trim(), "2026-12-28T02:15:00.000Z,2026-12-28T16:00:00.000Z");
  });
});

describe("a bad entry", () => {
  const refusals = {
    days: [
      "01/02",
      "1-2",
      "02-30",
      "25-12",
      "2027-02-29",
      "2027-05-01..2027-04-01",
      "2027-04-01..05-01",
      "Mo",
      "Mon, 12-25",
      "Mon-Wed-Fri",
      "weekdays",
      3,
      [],
      ",",
    ],
    at: ["7", 7, "24:00", "7:60", "13:00 pm", "0:30 am", "7.30", "sunset+1h", "sunset+900", "noon", "", undefined],
    blackout: ["toggle", "closed"],
    brightnessLimit: ["+10", 0.2, "120%"],
    when: ["now"],
  };
  for (const [field, values] of Object.entries(refusals)) {
    it(`is named with its number and the accepted forms, for ${field}`, () => {
      for (const value of values) {
        const entries = [
          { at: "8:00", scene: "Day" },
          { at: "9:00", scene: "Day", [field]: value },
        ];
        assert.throws(
          () => parseTimetable({ ...BERLIN, entries }),
          new RegExp(`Entry 2: .*${field}.*Allowed`),
          JSON.stringify(value),
        );
      }
    });
  }

  it("is also one that does nothing, or has a sun but no place", () => {
    assert.throws(() => parseTimetable({ entries: [{ at: "8:00" }] }), /Entry 1: it does nothing/);
    assert.throws(() => parseTimetable({ entries: [{ at: "sunset", blackout: true }] }), /needs the latitude/);
    for (const timeZone of ["CST", "Europe/Atlantis"])
      assert.throws(() => parseTimetable({ timeZone }), /timeZone: got/);
  });
});
