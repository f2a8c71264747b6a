const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { EXCHANGE_MS, rig } = require("../support/rig");

const endings = (results) => results.map((result) => result.status ?? result.code);
const burst = (wall, messages) => wall.settle(Promise.all(messages.map((message) => wall.post(message))));
const SWITCH = {
  "OVP-H4XL": (on) => ({ blackout: on }),
  LVP615: (on) => ({ freeze: on }),
  LBM808: (on) => ({ aspect: on ? "4:3" : "full" }),
};

for (const model of MODELS) {
  describe(`${model} queue`, () => {
    const switches = (count) => Array.from({ length: count }, (_, index) => SWITCH[model](index % 2 === 0));

    it("holds 256 messages, and refuses the next", async () => {
      const wall = await rig(model);
      assert.deepEqual(endings(await burst(wall, switches(259))), [
        ...Array(257).fill("confirmed"),
        "OVERLOAD",
        "OVERLOAD",
      ]);
      assert.equal(wall.writes().length, 257);
    });

    it("sends nothing past its expiry, not even a resend", async () => {
      const wall = await rig(model, { expiry: 100, timeout: 300 });
      const start = performance.now();
      assert.deepEqual(endings(await burst(wall, switches(6))), [...Array(4).fill("confirmed"), "EXPIRED", "EXPIRED"]);
      assert(wall.writes().every(({ at }) => at - start < 100));
      wall.clear();
      wall.fault("loseRequest");
      assert.equal((await wall.fail(SWITCH[model](true))).code, "TIMEOUT");
      assert.equal(wall.writes().length, 1);
    });

    it("merges waiting levels: the newest wins and steps add up", async () => {
      const wall = await rig(model);
      await wall.poll();
      const results = await burst(
        wall,
        [10, 90, 20, "+4", "+4", "-2"].map((brightness) => ({ brightness })),
      );
      assert.deepEqual(endings(results), ["confirmed", ...Array(4).fill("superseded"), "confirmed"]);
      assert.deepEqual(results[1], { status: "superseded", set: {}, frames: [] });
      assert.equal(wall.writes().length, 2);
      await burst(
        wall,
        ["+2", "+2", "+2", "+2"].map((brightness) => ({ brightness })),
      );
      assert.equal(brightnessOf(wall.unit), 34);
    });

    it("keeps the gap between frames", async () => {
      const wall = await rig(model, { gap: 100 });
      await burst(wall, switches(4));
      const times = wall.requests.map(({ at }) => at);
      assert(times.length >= 4 && times.slice(1).every((at, index) => at - times[index] >= 100));
    });

    it("makes a command wait for at most one exchange of a poll", async () => {
      const wall = await rig(model);
      wall.pollEvery(1);
      for (const [index, message] of switches(40).entries()) {
        await wall.wait(index * 3);
        const start = performance.now();
        await wall.send(message);
        assert(wall.writes().at(-1).at - start <= EXCHANGE_MS);
      }
    });

    it("shares one round between pollers, and never piles rounds up", async () => {
      const wall = await rig(model);
      const statusReads = () =>
        wall.requests.filter(({ body }) => (model === "OVP-H4XL" ? body[11] === 0x15 : body[3] === 0)).length;
      for (let count = 0; count < 5; count++) wall.pollEvery(1000);
      await wall.wait(9900);
      assert.equal(statusReads(), 10);

      await burst(wall, switches(200));
      wall.clear();
      await wall.wait(900);
      assert(statusReads() <= 2);
    });
  });
}

describe("merging", () => {
  it("never crosses the saving of a user mode", async () => {
    const wall = await rig("OVP-M2X");
    await burst(wall, [
      { mute: false },
      { brightness: 10 },
      { brightness: 20 },
      { saveUserMode: 1 },
      { brightness: 30 },
      { brightness: 40 },
    ]);
    assert.deepEqual(wall.brief(), ["5D 01", "06 14", "36 FF", "06 28"]);
    assert.equal(wall.unit.userModes.get(0).get(0x06), 20);
  });

  it("works for two sliders at once", async () => {
    const wall = await rig("LBM808");
    await burst(
      wall,
      [1, 2, 3, 4].flatMap((value) => [{ brightness: value }, { contrast: value }]),
    );
    assert.deepEqual(wall.brief(), ["84 01", "85 04", "84 04"]);
  });

  it("keeps the colour channels apart", async () => {
    const wall = await rig("OVP-M2X");
    await burst(wall, [{ mute: false }, { color: { red: 1 } }, { color: { red: 2 } }, { color: { blue: 3 } }]);
    assert.deepEqual(wall.brief(), ["5D 01", "0A 00", "0B 02", "0A 00", "0D 03"]);
  });

  it("does not let a value that is out of range replace a good one", async () => {
    const wall = await rig("LVP615", { before: ({ unit }) => (unit.brightnessTo100 = 0) });
    await wall.poll();
    assert.deepEqual(endings(await burst(wall, [{ freeze: false }, { brightness: 20 }, { brightness: 90 }])), [
      "confirmed",
      "confirmed",
      "INVALID",
    ]);
  });

  it("does not keep an old step alive", async () => {
    const wall = await rig("LVP615", { expiry: 2000 });
    wall.link.pull();
    wall.post({ brightness: "+20" });
    await wall.wait(1500);
    const newer = wall.post({ brightness: "+2" });
    await wall.wait(600);
    wall.link.isPlugged = true;
    await wall.settle(newer);
    await wall.wait(3000);
    assert(wall.unit.brightness <= 52);
  });
});

describe("LVP615 polling", () => {
  it("reads the status every round, settings every third, and geometry rarely and after a write", async () => {
    const wall = await rig("LVP615");
    const reads = (page) => wall.requests.filter(({ body }) => body[2] === 0xfe && body[3] === page).length;
    wall.pollEvery(1000);
    await wall.wait(29900);
    assert.deepEqual([0x00, 0x05, 0x04, 0x0e].map(reads), [30, 10, 2, 2]);
    wall.clear();
    await wall.send({ crop: { x: 0, y: 0, width: 8, height: 8 } });
    await wall.wait(500);
    assert.deepEqual([0x04, 0x0e].map(reads), [1, 0]);
  });
});
