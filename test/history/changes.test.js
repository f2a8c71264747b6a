const { csvRowOf, CSV_HEAD } = require("../../dist/lib/history/csv");
const { parseQuery } = require("../../dist/lib/history/query");
const { MODELS } = require("../overrides/support");
const assert = require("../support/assert");
const { rig } = require("../support/rig");
const { recordedWall, recording } = require("./support");

const GUARDED = { holdBlackout: true, restore: "always" };
const READABLE = ["LVP615", "OVP-M2X", "LBM808", "MCTRL660"];

describe("the history", () => {
  for (const model of MODELS) {
    describe(`of a ${model}`, () => {
      it("has one line for a change, and none for a message that changed nothing", async () => {
        const wall = await recordedWall(model, GUARDED);
        const messages = [{ input: "Two" }, { blackout: true }, { brightness: "40%" }, { blackout: false }];
        for (const message of messages.flatMap((each) => [each, each])) {
          await wall.send(message);
          await wall.wait(7000);
        }
        const lines = wall.news().map((line) => line.replace(/(, brightness 40%| kept for later)/, ""));
        assert.deepEqual(
          lines,
          ["input Two", "blackout on", "brightness 40%", "blackout off"].map((what) => `${what}, by Desk.`),
        );
      });

      it("has one line for a slider, and one for a fade", async () => {
        const wall = await recordedWall(model, GUARDED);
        for (let percent = 22; percent <= 80; percent += 2) {
          void wall.site.wall.post({ brightness: `${percent}%` });
          await wall.wait(70);
        }
        await wall.wait(3000);
        await wall.send({ brightness: "20%", transition: 4 });
        await wall.wait(7000);
        assert.deepEqual(wall.news(), ["brightness 80%, by Desk.", "brightness 20%, by Desk."]);
      });

      it("names an override once at each end, and a restore", async () => {
        const wall = await recordedWall(model, GUARDED, { door: { scene: "Door", duration: 20 } });
        await wall.start("door");
        await wall.start("door");
        await wall.wait(25000);
        assert.deepEqual(
          wall.news().map((line) => line.replace(/ \(.*\)/, "")),
          ["override “Door” started, by Desk.", "override “Door” ended, by Desk."],
        );
        await wall.send({ brightness: 30 });
        await wall.powerCut();
        await wall.wait(7000);
        assert.deepEqual(
          wall.events.map(({ by, set }) => [by, set.brightness]),
          [
            ["Desk", 30],
            ["restore", 30],
          ],
        );
      });
    });
  }

  for (const model of READABLE) {
    it(`names the front panel of a ${model}, also just after a message`, async () => {
      const wall = await recordedWall(model, GUARDED);
      await wall.send({ brightness: 40 });
      await wall.wait(1500);
      wall.frontPanel({ input: "Two", brightness: 70 });
      await wall.wait(7000);
      assert.deepEqual(
        wall.events.map(({ by, set }) => [by, set.brightness]),
        [
          ["Desk", 40],
          ["front panel", 70],
        ],
      );
    });
  }

  it("has one line a minute for a flow that keeps failing", async () => {
    const wall = await recordedWall("LVP615", { expiry: 500, alarmDelay: 600 });
    wall.site.wall.link.pull();
    for (let count = 0; count < 50; count++) {
      void wall.site.wall.post({ input: "Two" });
      await wall.wait(2000);
    }
    assert.deepEqual(wall.news(), Array(2).fill("input from Desk failed: the unit was offline."));
  });

  it("holds no password", async () => {
    const { recorder, read } = recording();
    const wall = await rig("OVP-M2X", { recorder });
    const guarded = wall.processor.settings.model.commands.filter(({ name }) => /password/i.test(name));
    const other = await rig("LVP615", { recorder, beside: wall, password: "654321" });
    const commands = other.processor.settings.model.commands.filter(({ name }) => /password/i.test(name));
    for (const { name } of guarded) await wall.settle(wall.post({ [name]: "123987" }));
    for (const { name } of commands) await other.settle(other.post({ [name]: "123987" }));
    const text = JSON.stringify(await read());
    assert.match(text, /password/i);
    assert.doesNotMatch(text, /123987|654321/);
  });

  it("gives a tile its own lines and the broadcasts, and takes no broadcast for a front panel", async () => {
    const { recorder, read } = recording();
    const wall = await rig("LVP615", { recorder, addresses: [1, 2] });
    for (const address of [1, 2]) wall.pollEvery(1000, address);
    await wall.wait(3000);
    for (const [address, input] of [
      [1, "DVI"],
      [2, "DP"],
      [0, "VGA1"],
    ])
      await wall.send({ input }, { address });
    await wall.wait(5000);
    assert.deepEqual(
      (await read({}, [wall.processor.unit(2)])).map(({ text }) => text),
      ["Shop window, all addresses: input VGA1, by Desk.", "Shop window, address 2: input DP, by Desk."],
    );
  });

  it("is read newest first, from a time and up to a limit, with a slider that may still move", async () => {
    const wall = await recordedWall("LVP615");
    await wall.send({ input: "Two" });
    await wall.wait(1000);
    const since = new Date().toISOString();
    await wall.send({ input: "Three" });
    await wall.send({ brightness: 20 });
    const sets = async (query) => (await wall.read(query)).map(({ set }) => Object.keys(set)[0]);
    assert.deepEqual(await sets({ since }), ["brightness", "input"]);
    assert.deepEqual(await sets({ limit: "1" }), ["brightness"]);
    assert.deepEqual(await sets({ only: "alarms" }), []);
  });

  it("refuses a query that it would have to guess at", () => {
    for (const query of [{ since: "01/02" }, { since: "2027-02-30" }, { limit: 0 }, { limit: "all" }, { from: 1 }])
      assert.throws(() => parseQuery(query), { code: "INVALID", message: /Allowed/ });
    assert.equal(parseQuery({ since: "2027-04-02T20:00:00 02:00" }).since, Date.UTC(2027, 3, 2, 18));
  });

  it("has a CSV in which names stay text", () => {
    const event = {
      time: "2027-04-02T18:00:00.000Z",
      unit: "=1+1",
      kind: "change",
      text: '橱窗, "a"',
      by: "@x",
      scene: "007",
    };
    assert.equal(
      CSV_HEAD + csvRowOf(event),
      `\uFEFFtime,unit,kind,text,by,scene,alarm,code\r\n"2027-04-02T18:00:00.000Z","'=1+1","change","橱窗, ""a""","'@x","'007","",""\r\n`,
    );
  });
});
