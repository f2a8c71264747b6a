// A wall that is left alone: how soon its look is back, and what its history costs.
const { mkdirSync, readdirSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { setFlagsFromString } = require("node:v8");
const { runInNewContext } = require("node:vm");
const { Recorder } = require("../../dist/lib/history/recorder");
const { Folder } = require("../../dist/lib/storage/folder");
const { FILE_BYTES, MOST_FILES } = require("../../dist/lib/storage/line-log");
const { runCleanUps } = require("../support/clean-up");
const { rig } = require("../support/rig");
const { sleep, tempFolder } = require("../support/tools");
const { WALLS } = require("../venue/walls");
const { ms, placed, quantile, row, start, units } = require("./rig");

const DAY_MS = 86_400_000;
const CHANGES_A_DAY = 1000;

const summary = (times) => `${ms(quantile(times, 0.5))}, ${ms(Math.max(...times))}`;

async function timeUntil(wall, condition) {
  const begun = performance.now();
  while (!condition()) await wall.wait(5);
  return performance.now() - begun;
}

/** On the fake clock, with 27 ms for each exchange. */
async function restoring() {
  for (const model of ["LVP615", "OVP-M2X", "LBM808", "MCTRL660", "VX1000"]) {
    const { inputLabels, read, prepare } = WALLS[model];
    const wall = await rig(model, {
      inputLabels,
      restore: "always",
      holdBlackout: true,
      before: ({ unit }) => prepare?.(unit),
    });
    await wall.send({ input: "Two", brightness: 20 });
    const times = [];
    for (let run = 0; run < 20; run++) {
      wall.simulator.setPower(1, false);
      await wall.wait(8000 + 77 * run);
      wall.simulator.setPower(1, true);
      wall.clear();
      await timeUntil(wall, () => wall.requests.length > 0);
      times.push(await timeUntil(wall, () => read(wall.unit).input === "Two" && read(wall.unit).brightness === 20));
      await wall.wait(3000);
    }
    await runCleanUps();
    row(`${model}: first answer to the look, median and worst of 20`, summary(times), "–");
  }
  const wall = await rig("MCTRL660", { restore: "always", before: ({ unit }) => unit.build([12, 12]) });
  await wall.send({ brightness: 20 });
  const times = [];
  for (const [run, cabinet] of wall.unit.ports.flat().entries()) {
    await wall.wait(6000);
    cabinet.isOn = false;
    await wall.wait(run % 2 ? 100 : 6000 + 77 * run);
    cabinet.isOn = true;
    times.push(await timeUntil(wall, () => cabinet.settings.get(0x02000001) === 20));
  }
  await runCleanUps();
  row("A cabinet's return to its look, median and worst of 24", summary(times), "–");
}

function fillHistory(folder) {
  const event = {
    time: new Date().toISOString(),
    unit: "Wall",
    kind: "change",
    set: { input: "DVI" },
    by: "Desk",
    text: "Wall: input DVI, by Desk.",
  };
  const line = `${JSON.stringify(event)}\n`;
  mkdirSync(folder);
  for (let number = 1; number <= MOST_FILES; number++)
    writeFileSync(join(folder, `history-wall.${number}.jsonl`), line.repeat(Math.floor(FILE_BYTES / line.length) - 2));
}

async function history() {
  const { port } = await units("LVP615", 9600, "timer");
  const server = await start([]);
  fillHistory(join(server.userDir, "led-processors"));
  await server.add([
    { id: "wall", type: "led-processor", model: "LVP615", transport: "tcp", host: "127.0.0.1", port },
    placed("ours", "led-command", { processor: "wall" }),
    placed("panel", "led-panel", { wires: [] }),
  ]);
  await sleep(2000);
  async function read() {
    const begun = performance.now();
    const events = await (await fetch(`${server.url}/led/api/units/wall/history?limit=100`)).json();
    if (events.length !== 100) throw new Error(`The history gave ${events.length} events`);
    return performance.now() - begun;
  }
  const roundTrips = async () => (await server.run("roundTrips", { ids: ["ours"], count: 200 }))[0];
  await roundTrips();
  const alone = await roundTrips();
  const reads = [];
  let beside;
  void roundTrips().then((times) => (beside = times));
  for (; !beside; await sleep(50)) reads.push(await read());
  row(`The newest 100 events of a full history, median and worst of ${reads.length}`, summary(reads), "–");
  row("Round trip, median and worst of 200: during those reads, and without", summary(beside), summary(alone));
}

/** On the fake clock, with real files. The nights are skipped. */
async function year() {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const path = tempFolder();
  const recorder = new Recorder(new Folder(path, console.error), "wall");
  const wall = await rig("LVP615", { recorder, restore: "always", holdBlackout: true });
  const [heaps, sizes] = [[], []];
  for (let day = 1; day <= 365; day++) {
    for (let change = 0; change < CHANGES_A_DAY; change++) {
      await wall.send({ input: change % 2 ? "DVI" : "DP" });
      if (change % 100 === 0) await recorder.history.flush();
    }
    wall.clear();
    wall.clock.setSystemTime(Date.now() + DAY_MS);
    if (day % 73 !== 0) continue;
    collect();
    heaps.push(process.memoryUsage().heapUsed / 1e6);
    sizes.push(readdirSync(path).reduce((sum, name) => sum + statSync(join(path, name)).size, 0) / 1e6);
  }
  for (const [name, values] of Object.entries({ Heap: heaps, Disk: sizes }))
    row(
      `${name} after each fifth of a year of ${CHANGES_A_DAY} changes a day`,
      `${values.map((each) => each.toFixed(1)).join(", ")} MB`,
      "–",
    );
}

module.exports = { restoring, history, year };
