const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { EXCHANGE_MS, rig } = require("../support/rig");
const { bytes } = require("../support/tools");

describe("replies", () => {
  for (const model of MODELS) {
    for (const kind of ["junk", "split", "double", "corrupt", "truncate", "loseReply", "late"]) {
      it(`${model}: ${kind} costs at most its own exchange`, async () => {
        const wall = await rig(model, { retries: 0, timeout: 500 });
        await wall.poll();
        wall.fault(kind, { ms: 700 });
        const first = await wall.settle(wall.post({ brightness: 2 }));
        // Where no reply gets through, only a unit that can be read shows that it has obeyed.
        const isKnown = model !== "LBM808" || ["junk", "split", "double", "late"].includes(kind);
        assert.equal(first.status ?? first.code, isKnown ? "confirmed" : "TIMEOUT");
        assert.equal(wall.writes().length, 1);
        for (let brightness = 4; brightness <= 42; brightness += 2) {
          const start = performance.now();
          const { frames } = await wall.send({ brightness });
          assert.equal(frames.length, 1);
          assert.equal(brightnessOf(wall.unit), brightness);
          if (brightness > 6) assert(performance.now() - start <= 2 * EXCHANGE_MS);
        }
      });
    }

    it(`${model}: a reply in two parts far apart is one reply`, async () => {
      const wall = await rig(model);
      for (const ms of [320, 900]) {
        wall.fault("halves", { ms });
        assert.deepEqual(
          (await wall.send({ brightness: ms / 10 })).frames.map((frame) => "received" in frame),
          [true],
        );
      }
    });

    it(`${model}: a lost request is made up for by as many resends as are allowed`, async () => {
      const wall = await rig(model, { retries: 2 });
      wall.fault("loseRequest");
      wall.fault("loseRequest");
      assert.deepEqual(
        (await wall.send({ brightness: 8 })).frames.map((frame) => "received" in frame),
        [false, false, true],
      );
    });
  }

  describe("a late acknowledgement does not confirm the next request", () => {
    for (const [model, config] of [
      ["OVP-M2X", {}],
      ["OVP-M2X", { sequence: "fixed" }],
      ["LVP615", {}],
      ["LBM808", {}],
    ]) {
      it(`${model} ${JSON.stringify(config)}`, async () => {
        const wall = await rig(model, { retries: 0, timeout: 500, ...config });
        await wall.poll();
        wall.fault("late", { ms: 700 });
        for (let count = 0; count < 3; count++) wall.fault("loseRequest");
        const results = await wall.settle(Promise.all([wall.post({ brightness: 10 }), wall.post({ brightness: 12 })]));
        assert.deepEqual(
          results.map((result) => result.status ?? result.code),
          ["confirmed", "TIMEOUT"],
        );
      });
    }
  });

  it("a late refusal does not refuse the next request", async () => {
    const wall = await rig("LBM808", { retries: 0, timeout: 500 });
    await wall.send({ pip: "pip" });
    wall.fault("late", { ms: 700 });
    const results = await wall.settle(Promise.all([wall.post({ pipInput: "HDMI" }), wall.post({ pipInput: "SDI" })]));
    assert.deepEqual(
      results.map((result) => result.status ?? result.code),
      ["REFUSED", "confirmed"],
    );
  });

  for (const ms of [600, 1200, 4000]) {
    it(`an LVP615 page that is ${ms} ms late is not taken for another`, async () => {
      const wall = await rig("LVP615", { timeout: 500 });
      const truth = await wall.poll();
      const seen = [];
      wall.processor.unit().watch(() => seen.push(wall.state()));
      for (const page of [0x00, 0x05, 0xfe, 0x10, 0xfe, 0x06])
        wall.fault("late", { ms, when: (body) => body[3] === page });
      wall.pollEvery(200);
      await wall.wait(40000);
      assert.deepEqual(wall.simulator.faults, []);
      for (const state of seen.filter(({ online }) => online)) assert.has(truth, state);
      assert.deepEqual(wall.state(), truth);
    });
  }

  it("a late LBM808 page is not taken for the picture page", async () => {
    const wall = await rig("LBM808", { picturePage: 1, retries: 0, timeout: 500 });
    wall.fault("late", { ms: 700, when: (body) => body[3] === 0 });
    const [, picture] = await wall.settle(Promise.all([wall.post({ read: 0 }), wall.post({ read: 1 })]));
    assert.has(picture.data, { brightness: 50, backlight: 80 });
  });

  it("an acknowledgement that comes out of turn is not taken for a page", async () => {
    const wall = await rig("LVP615");
    await wall.send({ blackLevel: 50 });
    wall.link.intercept = (_request, deliver) => void deliver(bytes("05 01 AD 32 00 00 00 00 00 00 00 00 9B"));
    assert.has(await wall.poll(), { input: "HDMI", busy: false, brightnessMax: 100 });
  });

  it("a value whose write went unanswered is no longer claimed", async () => {
    const wall = await rig("LBM808", { retries: 0 });
    await wall.send({ contrast: 10 });
    wall.fault("loseReply");
    assert.match((await wall.fail({ contrast: 20 })).message, /may have taken effect/);
    assert.has(wall.state(), { online: true, contrast: undefined });
  });

  it("what is not safe is not resent", async () => {
    for (const [model, message] of [
      ["OVP-M2X", { writeRegisters: { 6: 5 } }],
      ["LBM808", { raw: "04 05" }],
      ["LBM808", { vgaAuto: true }],
    ]) {
      const wall = await rig(model, { retries: 3 });
      wall.fault("loseReply");
      assert.equal((await wall.fail(message)).code, "TIMEOUT");
      assert.equal(wall.writes().length, 1);
      await wall.close();
    }
  });
});
