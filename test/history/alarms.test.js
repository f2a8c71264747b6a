const { rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Folder } = require("../../dist/lib/storage/folder");
const { MODELS } = require("../overrides/support");
const { shop } = require("../schedule/support");
const assert = require("../support/assert");
const { rig } = require("../support/rig");
const { tempFolder } = require("../support/tools");
const { recordedWall, recording } = require("./support");

const ALARMS = /alarm|cleared/;

describe("an alarm", () => {
  for (const model of MODELS) {
    it(`is raised once and cleared once for a ${model} that is off, across a deploy`, async () => {
      const wall = await recordedWall(model);
      const pull = ({ link }) => link.pull();
      pull(wall.site.wall);
      await wall.wait(9500);
      assert.equal(wall.state().alarms, undefined);
      await wall.wait(1000);
      await wall.deploy(pull);
      assert.deepEqual(wall.state().alarms, ["offline"]);
      await wall.wait(60000);
      wall.site.wall.link.isPlugged = true;
      await wall.wait(20000);
      assert.deepEqual(wall.news(), ["offline (no such port).", "back online."]);
      assert.equal(wall.state().alarms, undefined);
    });
  }

  it("is not raised again after a restart, and is cleared then if the fault has gone", async () => {
    const path = tempFolder();
    const lines = [];
    for (const isPlugged of [false, false, true, true]) {
      const { recorder, news } = recording(new Folder(path, assert.fail));
      const wall = await rig("LVP615", { recorder, before: ({ link }) => (link.isPlugged = isPlugged) });
      await wall.wait(30000);
      await wall.close();
      lines.push(news());
    }
    assert.deepEqual(lines, [["offline (no such port)."], [], ["back online."], []]);
  });

  for (const [down, up, most] of [
    [5, 5, 0],
    [15, 4, 1],
    [15, 15, 3],
    [30, 100, 5],
  ]) {
    it(`has at most ${most} lines in an hour of ${down} s down and ${up} s up`, async () => {
      const wall = await recordedWall("LVP615");
      const { link } = wall.site.wall;
      for (let seconds = 0; seconds < 3600; seconds += down + up) {
        link.pull();
        await wall.wait(1000 * down);
        link.isPlugged = true;
        await wall.wait(1000 * up);
      }
      assert.equal(wall.news(ALARMS).length, most);
      await wall.wait(610000);
      assert.equal(wall.state().alarms, undefined);
    });
  }

  it("tells of a lost signal only while the wall is lit", async () => {
    const wall = await recordedWall("LVP615", { holdBlackout: true });
    await wall.send({ blackout: true });
    wall.unit.setSignal(false);
    await wall.wait(30000);
    assert.deepEqual(wall.news(ALARMS), []);
    await wall.send({ blackout: false });
    await wall.wait(12000);
    wall.unit.setSignal(true);
    await wall.wait(15000);
    assert.deepEqual(wall.news(ALARMS), ["no signal on One.", "One has a signal."]);
  });

  it("says where cabinets are dead or hot, and nothing of a move to the backup port", async () => {
    const { recorder, events, news } = recording();
    const wall = await rig("MCTRL660", { recorder, alarmDelay: 0, before: ({ unit }) => unit.build([20, 4]) });
    await wall.wait(10000);
    wall.unit.build([12, 12]);
    await wall.wait(20000);
    assert.deepEqual(news(), []);
    wall.unit.ports[1][7].isOn = false;
    await wall.wait(20000);
    assert.has(events[0], { kind: "alarm", alarm: "cabinets", unit: "Shop window" });
    assert.equal(events[0].text, "Shop window: 5 of 24 cabinets do not answer (port 2, from cabinet 8).");
    wall.unit.ports[0][2].temperature = 85;
    await wall.wait(20000);
    assert.deepEqual(wall.state().alarms, ["cabinets", "temperature"]);
    Object.assign(wall.unit.ports[0][2], { temperature: 70 });
    wall.unit.ports[1][7].isOn = true;
    await wall.wait(20000);
    assert.deepEqual(news(ALARMS).slice(1).sort(), [
      "a cabinet is at 85 °C, above 70 °C (port 1, cabinet 3).",
      "all 24 cabinets answer.",
      "the hottest cabinet is down to 70 °C.",
    ]);
  });

  it("stands for a look that cannot be put back, until the wall is given another", async () => {
    const wall = await recordedWall("LVP615", { restore: true });
    await wall.send({ input: "Two", brightness: 30 });
    wall.unit.traits.refusesWritesUntil = performance.now() + 90000;
    await wall.powerCut();
    await wall.wait(100000);
    assert.deepEqual(wall.state().alarms, ["restore"]);
    await wall.send({ input: "Three" });
    await wall.wait(11000);
    assert.deepEqual(wall.news(ALARMS), ["its look could not be put back.", "it has been given a new look."]);
  });

  it("stands while the disk cannot be written, and the wall works on", async () => {
    const path = join(tempFolder(), "blocked");
    writeFileSync(path, "");
    const { recorder, read } = recording(new Folder(path, () => {}));
    const wall = await rig("LVP615", { recorder });
    assert.equal((await wall.send({ input: "DVI" })).status, "confirmed");
    const pass = async (seconds) => {
      for (let count = 0; count < seconds; count++) await wall.wait(1000).then(() => read());
    };
    await pass(15);
    assert.deepEqual(wall.state().alarms, ["storage"]);
    rmSync(path);
    while (wall.state().alarms) await pass(1);
    assert.deepEqual(
      (await read()).map(({ kind }) => kind),
      ["cleared", "alarm", "change"],
    );
  });

  it("stands while the schedule does not believe the clock", async () => {
    const { recorder, news } = recording();
    const wall = await shop("LVP615", "2027-03-02T12:00+01:00", { recorder });
    await wall.at("2027-01-01T12:00+01:00", 15000);
    assert.deepEqual(wall.state().alarms, ["clock"]);
    await wall.at("2027-03-02T13:00+01:00", 15000);
    assert.equal(news(ALARMS).length, 2);
  });
});
