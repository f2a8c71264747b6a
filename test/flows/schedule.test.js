const { readdirSync, statSync } = require("node:fs");
const { join } = require("node:path");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { placed } = require("../support/node-red");
const { panelNode, processor, scenesNode, STATUS_LOG, withPanel } = require("../support/panel");
const { sleep, until } = require("../support/tools");

const DVI = 5;
const SCENES = { Day: { input: "DVI", brightness: 80 } };
const timeIn = (seconds) => new Date(Date.now() + 1000 * seconds).toISOString().slice(11, 19);
const schedule = (id, entries) => placed(id, "led-schedule", undefined, { processor: "a", timeZone: "UTC", entries });
const writtenIn = (folder) => readdirSync(folder).map((name) => [name, statSync(join(folder, name)).mtimeMs]);

describe("led-schedule in a whole Node-RED", function () {
  this.timeout(90000);

  it("applies an entry once, across a restart, writes nothing while idle, and is paused from a panel", async () => {
    const wall = await device("LVP615");
    const nodes = [
      processor("a", { ...wall.config, restore: "always", holdBlackout: true }),
      scenesNode("a", SCENES),
      schedule("clock", [
        { at: timeIn(-3600), scene: "Day", brightnessLimit: "60%" },
        { at: timeIn(3600), blackout: true },
      ]),
      panelNode(),
      ...STATUS_LOG,
    ];
    let server = await withPanel(nodes);
    await until(() => wall.unit.main === DVI && wall.unit.brightness === 60);
    await until(() => /Closed (on \w+ )?at \d\d:\d\d/.test(server.log()));
    await server.post("units/a", { brightness: 24 });
    await server.stop();

    wall.unit.restart();
    server = await withPanel(nodes, { userDir: server.userDir });
    await until(() => wall.unit.main === DVI && wall.unit.brightness === 24);
    const folder = join(server.userDir, "led-processors");
    // The restored look is saved 3 s after it has been read back, which is later than it shows.
    await sleep(6000);
    const before = writtenIn(folder);
    await sleep(4500);
    assert.deepEqual([writtenIn(folder), wall.unit.brightness], [before, 24]);

    assert.equal((await server.post("units/a/schedule/pause")).body.state.schedule.paused, true);
    assert.equal((await server.post("units/a/schedule/later")).status, 400);
    assert.has((await server.post("units/a/schedule/resume")).body.state, { brightness: 60, activeScene: "Day" });
  });

  it("names a bad entry at deploy, and then runs none", async () => {
    const wall = await device("LVP615");
    const good = { at: timeIn(-60), scene: "Day" };
    const server = await withPanel([
      processor("a", wall.config),
      scenesNode("a", SCENES),
      schedule("dates", [good, { days: "01/02", at: "8:00", blackout: true }]),
      schedule("scenes", [good, good, { at: "8:00", scene: "Dya" }]),
      panelNode(),
    ]);
    await until(() => /Entry 2: days: got "01.02". Allowed/.test(server.log()));
    await until(() => /Entry 3: Unknown scene "Dya"/.test(server.log()));
    await server.post("units/a", { brightness: 30 });
    assert.notEqual(wall.unit.main, DVI);
  });
});
