// "Check this unit" in a real Node-RED, over real links.
const { replay } = require("../captures/replay");
const assert = require("../support/assert");
const { describeOverLinks, device } = require("../support/devices");
const { nodeRed } = require("../support/node-red");
const { freePort, until } = require("../support/tools");

const TAB = { id: "tab", type: "tab" };
const flowsWith = (config) => [
  TAB,
  { id: "wall", type: "led-processor", ...config },
  { id: "command", type: "led-command", z: "tab", x: 0, y: 0, processor: "wall", wires: [] },
];

async function startCheck(server, settings) {
  const call = async (method, path, body) => (await server.http(method, `led-processors/${path}`, body)).body;
  const { id } = await call("POST", "checks", { id: "wall", settings });
  /** Answers every question with yes, unless `stopsAt` says to leave it open. */
  async function follow(stopsAt = () => false) {
    for (;;) {
      const progress = await call("GET", `checks/${id}`);
      if (progress.done || stopsAt(progress)) return progress;
      if (progress.question) await call("POST", `checks/${id}`, { question: progress.question.number, answer: "yes" });
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
  return { call, follow, file: () => call("GET", `checks/${id}/file`) };
}

describeOverLinks("checking a unit", (transport) => {
  it("works before the first deploy, hands on what it has learnt, and saves nothing of the site", async () => {
    const wall = await device("LVP615", transport);
    wall.unit.traits = { usesAudioCodes: true };
    const server = await nodeRed({ flows: [TAB] });
    const check = await startCheck(server, { ...wall.config, inputLabels: { DVI: "Boardroom" }, password: "246813" });
    const { rows } = await check.follow();
    assert.deepEqual(
      rows.filter(({ verdict }) => verdict === "differs").map(({ id }) => id),
      ["inputCodes"],
    );
    assert.has(wall.unit, { main: 4, brightness: 50, mode: "switch" });

    const file = await check.file();
    assert.doesNotMatch(JSON.stringify(file), /127\.0\.0\.1|tty|246813|password|Boardroom/);
    assert.deepEqual(Object.keys(file.versions), ["package", "nodeRed", "node"]);
    const sent = file.frames.flatMap((frame) => frame.sent ?? []);
    // The draft's own unit may send one more poll as the port closes.
    assert.deepEqual(
      sent,
      wall.requests.map(({ hex }) => hex).slice(0, Math.max(sent.length, wall.requests.length - 1)),
    );

    await server.deploy("full", flowsWith(wall.config));
    const { traits } = await until(async () => (await check.call("GET", "processors/wall/report")).units?.[0]);
    assert.has(traits, { inputCodes: "page05", takeModeCode: 7 });
    await server.stop();
    await replay(file);
  }).timeout(90000);
});

describe("a check that is left alone", function () {
  this.timeout(90000);

  async function blackWall() {
    const wall = await device("MCTRL300");
    const server = await nodeRed({ flows: flowsWith(wall.config) });
    await until(() => wall.requests.length > 0);
    const check = await startCheck(server, wall.config);
    await check.follow(({ question }) => question?.id === "black");
    const isBlack = () => wall.unit.ports[0][0].settings.get(0x02000100) !== 0;
    assert(isBlack());
    return { wall, server, check, isBlack };
  }

  it("puts the look back when the browser has gone, and is in the history", async () => {
    const { check, isBlack, wall } = await blackWall();
    assert.match((await check.call("POST", "checks", { settings: wall.config })).message, /Another check is running/);
    await until(() => !isBlack());
    assert.equal((await check.follow()).stopped, "It was cancelled.");
    const changes = (await check.call("GET", "processors/wall/history")).filter(({ kind }) => kind === "change");
    assert.deepEqual(
      changes.map(({ by }) => by),
      ["editor"],
    );
  });

  it("has the look put back after a deploy in the middle", async () => {
    const { server, isBlack, wall } = await blackWall();
    await server.deploy("full", flowsWith(wall.config));
    await until(() => !isBlack());
  });
});

describe("a failed Test connection", () => {
  it("comes with a file that has its frames, and not its host", async () => {
    const wall = await device("LVP615");
    wall.simulator.unplugged.add(1);
    const server = await nodeRed({ flows: [TAB] });
    const test = async (more) =>
      (await server.http("POST", "led-processors/test", { settings: { ...wall.config, timeout: 200, ...more } })).body;
    const [silent, closed] = [await test(), await test({ port: await freePort() })];
    assert.has(silent.file.frames[0], { sent: "05 01 FE FE 00 00 00 00 00 00 00 00 04", reply: "no reply" });
    assert.deepEqual([silent.file.connection, closed.file.connection], ["silence", closed.result]);
    assert.doesNotMatch(JSON.stringify([silent.file, closed.file]), /127\.0\.0\.1/);
  });
});
