const assert = require("../support/assert");
const { rig } = require("../support/rig");

const box = (x, y, width, height) => ({ x, y, width, height });

describe("LVP615 settings", () => {
  it("rounds brightness down to its step, within the range in force", async () => {
    const wall = await rig("LVP615", { before: ({ unit }) => (unit.brightnessTo100 = 0) });
    assert.match((await wall.fail({ brightness: 66 })).toString(), /^INVALID: brightness: got 66. Allowed: 0 to 64/);
    assert.deepEqual(wall.writes(), []);
    const results = [];
    for (const brightness of [51, "50%", "+1", "+5", "+99", "-200"])
      results.push((await wall.send({ brightness })).set.brightness);
    assert.deepEqual(results, [50, 32, 34, 38, 64, 0]);
    wall.unit.brightnessTo100 = 1;
    assert.equal((await wall.send({ brightness: 90 })).set.brightness, 90);
  });

  it("steps and toggles from what the front panel has set", async () => {
    const wall = await rig("LVP615");
    await wall.poll();
    Object.assign(wall.unit, { brightness: 20, freeze: 1 });
    assert.deepEqual((await wall.send({ brightness: "+10", freeze: "toggle" })).set, { freeze: false, brightness: 30 });
  });

  it("keeps the fields that a message leaves out", async () => {
    const wall = await rig("LVP615");
    await wall.poll();
    Object.assign(wall.unit, { backup: [1, 0, 1], audio: [5, 4], key: { above: 1, red: 1, green: 2, blue: 3 } });
    await wall.send({ hotBackup: { hdmi: "toggle" }, audio: { ad2: "dp" }, textKey: { green: 9 } });
    assert.has(wall.unit, { backup: [1, 1, 1], audio: [5, 6], key: { above: 1, red: 1, green: 9, blue: 3 } });
  });

  it("checks windows against the resolution that will be in force", async () => {
    const wall = await rig("LVP615");
    wall.unit.resolution = 0;
    for (const message of [
      { freeze: false, outputWindow: box(1, 0, 1024, 768) },
      { pipWindows: { sub: box(0, 700, 100, 69) } },
      { resolution: "1366x768@60", outputWindow: box(0, 0, 1440, 768) },
      { customResolution: "800x600@60", outputWindow: box(0, 0, 1024, 600) },
    ]) {
      assert.match((await wall.fail(message)).toString(), /^INVALID.*does not fit the \d+x\d+ output/);
    }
    assert.deepEqual(wall.writes(), []);
    await wall.send({ outputWindow: box(0, 0, 1024, 768), crop: box(0, 0, 1920, 1080) });
    await wall.send({ outputWindow: box(0, 0, 2560, 816), resolution: "2560x816@60" });
    assert.deepEqual(wall.unit.output, [0, 2560, 0, 816]);
  });

  it("sets the clock from a Date, ISO text or now", async () => {
    const wall = await rig("LVP615");
    const foreignDate = require("node:vm").runInNewContext("new Date(2065, 11, 31, 1, 2, 3)");
    for (const [clock, date, time] of [
      ["now", [26, 5, 17], [20, 15, 0]],
      [foreignDate, [65, 12, 31], [1, 2, 3]],
      [new Date(2015, 5, 1, 4, 5, 6).toISOString(), [15, 6, 1], [4, 5, 6]],
      ["2030-01-02 07:08", [30, 1, 2], [7, 8, 0]],
      ["2031-03-04", [31, 3, 4], [7, 8, 0]],
    ]) {
      await wall.send({ clock });
      assert.has(wall.unit, { date, time });
    }
  });

  it("gives saturation to the input that the message brings", async () => {
    const wall = await rig("LVP615");
    await wall.send({ saturation: 10, input: "DP" });
    assert.deepEqual([wall.unit.colour[4], wall.unit.colour[6]], [50, 10]);
    assert.match((await wall.fail({ input: "VGA1", saturation: 10 })).message, /VGA1 has none/);
    assert.equal(wall.unit.main, 6);
  });

  it("sends a pasted frame once, and only to the unit that it names", async () => {
    const wall = await rig("LVP615");
    await wall.send({ raw: "0x05, 0x01, 0x29, 0x01, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x05" });
    assert.match((await wall.fail({ raw: "05 02 29 00 00 00 00 00 00 00 00 00 05" })).message, /for address 2/);
    wall.fault("loseReply");
    assert.equal((await wall.fail({ raw: [0x2d, 1] })).code, "TIMEOUT");
    assert.deepEqual(wall.brief(), ["A9 01", "AD 01"]);
  });

  describe("the password", () => {
    const start = () => rig("LVP615", { password: "135790", before: ({ unit }) => (unit.password = "135790") });

    it("is in no result, error, log or traffic", async () => {
      const wall = await start();
      const seen = [];
      wall.fault("corrupt");
      wall.fault("double");
      for (const message of [
        { clock: "now" },
        { checkPassword: true },
        { raw: "31 13 57 90 01" },
        { raw: "FE 16 13 57 90" },
        { newPassword: "246802" },
        { usageLog: true },
        { newPassword: "2468021" },
        { raw: "31 24 68 02 zz" },
        '{"newPassword": "246802"',
      ]) {
        const result = await wall.settle(wall.post(message));
        seen.push(result, result.message, result.cause);
      }
      const text = JSON.stringify([seen, wall.warnings, wall.state(), wall.processor.traffic()]);
      assert.doesNotMatch(text, /13 ?57 ?90|24 ?68 ?02|19,87,144/);
      assert.match(text, /05 01 AE( \*\*){10}/);
      assert.has(wall.unit, { password: "246802", logIsOn: 1 });
    });

    it("is changed once when the reply is lost", async () => {
      const wall = await start();
      wall.fault("loseReply");
      await wall.send({ newPassword: "000001" });
      assert.equal(wall.writes().length, 1);
      assert.equal((await wall.send({ checkPassword: true })).data.passwordOk, true);
    });

    it("is named as the likely cause of a refusal", async () => {
      const wall = await rig("LVP615", { password: "111111" });
      assert.match((await wall.fail({ clearUsageLog: true })).toString(), /^REFUSED.*password in the config node/);
    });
  });

  describe("an echo", () => {
    it("is no unit: nothing is confirmed, and nothing becomes state", async () => {
      const wall = await rig("LVP615", { before: ({ link }) => (link.intercept = (request) => request) });
      assert.match((await wall.fail({ freeze: true })).toString(), /^TIMEOUT.*only an echo/);
      assert.deepEqual(await wall.poll(), { model: "LVP615", online: false, readBack: true });
    });

    it("is not taken for state when it begins later", async () => {
      const wall = await rig("LVP615");
      wall.link.intercept = (request) => request;
      assert.equal((await wall.poll()).input, undefined);
    });

    it("is told from a unit whose status happens to equal the request", async () => {
      const wall = await rig("LVP615");
      Object.assign(wall.unit, { main: 0, sub: 0, extModule: 0, signals: [] });
      assert.has(await wall.poll(), { online: true, input: "V1", signal: false });
    });

    it("from an adapter, ahead of the unit's own answer, is passed over", async () => {
      const wall = await rig("LVP615", {
        before: ({ link }) => (link.intercept = (request, deliver) => void deliver(request)),
      });
      assert.equal((await wall.poll()).input, "HDMI");
      assert.equal((await wall.fail({ vgaAuto: true })).code, "REFUSED");
    });
  });
});
