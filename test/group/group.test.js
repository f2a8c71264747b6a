const { addressesText, parseAddresses } = require("../../dist/lib/group/selection");
const assert = require("../support/assert");
const { venue } = require("../support/group");
const { brightnessOf } = require("../support/recorder");

const [HDMI, DVI, DP] = [4, 5, 6];
const CHAIN = ["LVP615", { addresses: [1, 2, 3, 4] }];
const MIXED = [
  ["LVP615", { addresses: [1, 2], inputLabels: { DVI: "Lectern" } }],
  ["OVP-M2X", { inputLabels: { VGA: "Lectern" } }],
  ["LBM808", { inputLabels: { SDI: "Lectern" }, picturePage: 1 }],
];
const LAYOUTS = { "one line": [CHAIN], "separate links": Array(4).fill(["LVP615"]) };
const mains = ({ units }) => units.map((unit) => unit.main);
const hexes = (wall) => wall.writes().map(({ hex }) => hex);

describe("a group", () => {
  it("sends addressed frames back to back, and leaves a unit outside it alone", async () => {
    const site = await venue(CHAIN);
    site.walls[0].pollEvery(50, 4);
    const result = await site.groupOf(site.members.slice(0, 3), true).send({ input: "DVI" });
    assert.deepEqual(hexes(site.walls[0]), [
      "05 01 00 00 05 00 00 00 00 00 00 00 01",
      "05 02 00 00 05 00 00 00 00 00 00 00 02",
      "05 03 00 00 05 00 00 00 00 00 00 00 03",
    ]);
    assert.deepEqual([result.status, mains(site), site.spread()], ["confirmed", [DVI, DVI, DVI, HDMI], 0]);
    assert.has(result.units[1], {
      processor: "line0",
      name: "Line 0",
      address: 2,
      status: "confirmed",
      set: { input: "DVI" },
    });
    assert.has(result.units[1].state, { online: true, input: "DVI" });
  });

  it("broadcasts only a frame that is the same for all", async () => {
    const site = await venue(CHAIN);
    const group = site.groupOf(site.members, true);
    await group.send({ input: "DVI" });
    assert.deepEqual(hexes(site.walls[0]), ["05 00 00 00 05 00 00 00 00 00 00 00 00"]);
    site.units[0].main = DP;
    await group.send({ input: "DP", take: true });
    assert.deepEqual([mains(site), site.units[0].takes], [[DP, DP, DP, DP], 0]);
  });

  it("switches any mix of models by one label, at one moment", async () => {
    const site = await venue(...MIXED);
    await site.walls[0].send({ preview: "DP" }, { address: 2 });
    const { units } = await site.groupOf().send({ input: "lectern", brightness: 20 });
    assert.deepEqual(
      units.map(({ set }) => set.input),
      ["DVI", "DVI", "VGA", "SDI"],
    );
    assert.deepEqual([site.applied.length, site.spread(), site.units.map(brightnessOf)], [4, 0, [20, 20, 20, 20]]);
  });

  it("recalls each unit's own scene, and switches together although one has a PIP to close", async () => {
    const site = await venue(CHAIN, ["LVP615"]);
    for (const [index, member] of site.members.entries())
      site.giveScenes(member, [
        { name: "Show", set: { input: "DVI", crop: { x: 8 * index, y: 0, width: 8, height: 8 } } },
      ]);
    await site.walls[0].send({ pipInput: "V1" }, { address: 3 });
    const result = await site.groupOf().send({ scene: "show" });
    assert.deepEqual(
      [result.scene, site.spread(), site.units.map(({ crop }) => crop[0])],
      ["Show", 0, [0, 8, 16, 24, 32]],
    );
    assert(result.units.every(({ state }) => state.activeScene === "Show"));
  });

  for (const [message, prepare, code, text] of [
    [{ input: "DP" }, () => {}, "INVALID", /^Line 1: input: got "DP"/],
    [{ freeze: true }, () => {}, "UNSUPPORTED", /no command "freeze"/],
    [{ scene: "None" }, () => {}, "INVALID", /Unknown scene/],
    [
      { brightness: 90 },
      ({ units }) => (units[1].brightnessTo100 = 0),
      "INVALID",
      /^Line 0, address 2: brightness: got 90/,
    ],
    [
      { input: "Lectern" },
      ({ walls }) => walls[0].send({ pipInput: "V1" }, { address: 2 }),
      "REFUSED",
      /address 2: PIP is open/,
    ],
  ]) {
    it(`writes ${JSON.stringify(message)} nowhere if one unit cannot take it`, async () => {
      const site = await venue(...MIXED);
      await prepare(site);
      for (const wall of site.walls) wall.clear();
      const error = await site.groupOf().send(message);
      assert.match(error.message, text);
      assert.deepEqual([error.code, error.cause.units.length, site.walls.flatMap(hexes)], [code, 4, []]);
    });
  }

  for (const [layout, lines] of Object.entries(LAYOUTS)) {
    describe(`on ${layout}`, () => {
      const second = (site) => (site.walls[1] ? [site.walls[1], 1] : [site.walls[0], 2]);
      const power = (site, isOn) => second(site)[0].simulator.setPower(second(site)[1], isOn);

      for (const [message, opcode] of [
        [{ input: "DVI" }, 0x00],
        [{ input: "DVI", take: true }, 0x0c],
      ]) {
        for (const kind of ["loseRequest", "loseReply"]) {
          it(`makes up for ${kind} in ${JSON.stringify(message)}, and takes once`, async () => {
            const site = await venue(...lines);
            const [wall, address] = second(site);
            wall.fault(kind, { when: (body) => body[1] === address && (body[2] & 0x7f) === opcode });
            assert.equal((await site.groupOf().send(message)).status, "confirmed");
            assert.deepEqual(
              site.units.map(({ main, takes }) => [main, takes]),
              Array(4).fill([DVI, message.take ? 1 : 0]),
            );
          });
        }
      }

      it("fades all units at once", async () => {
        const site = await venue(...lines);
        const start = performance.now();
        await site.groupOf().send({ input: "DVI", take: true, fade: 1.5 });
        assert.deepEqual([site.spread(), performance.now() - start < 3000], [0, true]);
      });

      it("ramps in step", async () => {
        const site = await venue(...lines);
        const ramp = site.groupOf().post({ brightness: 100, transition: 2 });
        const seen = new Set();
        for (let count = 0; count < 150; count++) {
          await site.wait(20);
          assert.equal(new Set(site.units.map(brightnessOf)).size, 1);
          seen.add(site.units[0].brightness);
        }
        assert.deepEqual([(await ramp).status, site.units[3].brightness, seen.size > 10], ["confirmed", 100, true]);
      });

      it("goes on ramping the others when one dies", async () => {
        const site = await venue(...lines);
        const ramp = site.groupOf().post({ brightness: 100, transition: 2 });
        await site.wait(1000);
        power(site, false);
        await site.wait(2200);
        assert.deepEqual(
          site.units.map(({ brightness }) => brightness === 100),
          [true, false, true, true],
        );
        assert.match((await site.settle(ramp)).message, /^1 of 4 units failed/);
      });

      it("merges a slider's values", async () => {
        const site = await venue(...lines);
        const group = site.groupOf();
        const results = await site.settle(
          Promise.all([10, 20, 30, "+4", "+2"].map((brightness) => group.post({ brightness }))),
        );
        assert.deepEqual(
          results.map(({ status }) => status),
          ["confirmed", "superseded", "superseded", "superseded", "confirmed"],
        );
        assert.deepEqual(site.units.map(brightnessOf), [36, 36, 36, 36]);
      });

      it("is held up by a dead unit for 300 ms at most, and not at all once it is known", async () => {
        const site = await venue(...lines.map(([model, config]) => [model, { ...config, restore: true }]));
        const group = site.groupOf();
        const delayOf = async (input) => {
          const start = performance.now();
          site.applied.length = 0;
          const ending = await group.send({ input, pip: "off" });
          return { ending, ms: site.applied.at(-1).at - start };
        };
        await site.wait(5000);
        const usual = (await delayOf("DVI")).ms;
        power(site, false);
        const first = await delayOf("DP");
        assert(first.ms <= usual + 300, `${first.ms} ms against ${usual}`);
        assert.deepEqual(
          first.ending.cause.units.map(({ code }) => code),
          [undefined, "TIMEOUT", undefined, undefined],
        );
        const later = await delayOf("EXT");
        assert(later.ms <= usual + 35, `${later.ms} ms against ${usual}`);
        assert.match(later.ending.toString(), /^OFFLINE: 1 of 4 units failed.*look will follow/);

        power(site, true);
        await site.wait(6000);
        assert.deepEqual(mains(site), [7, 7, 7, 7]);
      });

      it("neither deadlocks nor interleaves with a group that shares its units", async () => {
        const site = await venue(...lines);
        const [a, b] = [site.groupOf(site.members.slice(0, 3)), site.groupOf(site.members.slice(1).reverse())];
        const messages = Array.from({ length: 6 }, (_, index) =>
          (index % 2 ? b : a).post({ input: index % 2 ? "DP" : "DVI", blackLevel: index }),
        );
        assert((await site.settle(Promise.all(messages))).every(({ status }) => status === "confirmed"));
        const [wall, address] = second(site);
        const shared = wall
          .writes()
          .filter(({ body }) => body[1] === address)
          .map(({ body }) => body[3] + body[4]);
        assert.deepEqual(shared, [DVI, 0, DP, 1, DVI, 2, DP, 3, DVI, 4, DP, 5]);
      });

      it("ends as CLOSED with its node, and frees the lines", async () => {
        const site = await venue(...lines);
        const group = site.groupOf();
        const messages = [group.post({ input: "DVI", fade: 1.5 }), group.post({ freeze: true })];
        await site.wait(100);
        site.walls[0].pendingWork.close();
        assert.deepEqual(
          (await site.settle(Promise.all(messages))).map(({ code }) => code),
          ["CLOSED", "CLOSED"],
        );
        site.walls[0].pendingWork.isClosed = false;
        assert.equal((await group.send({ blackLevel: 1 })).status, "confirmed");
      });
    });
  }

  it("brings units that disagree together with a step or a toggle", async () => {
    const site = await venue(...MIXED);
    const group = site.groupOf();
    await group.send({ brightness: "+5" });
    assert.deepEqual(site.units.map(brightnessOf), [54, 54, 54, 54]);
    await site.walls[1].send({ blackout: true });
    for (const blackout of [true, false]) {
      const { units } = await group.send({ blackout: "toggle", transition: 0.5 });
      assert.deepEqual(
        units.map(({ state }) => state.blackout),
        Array(4).fill(blackout),
      );
    }
  });

  it("takes its addresses as people write them", () => {
    assert.deepEqual(["1-4", "3, 1", " 1 – 2，7 ", 9, ""].map(parseAddresses), [
      [1, 2, 3, 4],
      [3, 1],
      [1, 2, 7],
      [9],
      undefined,
    ]);
    for (const bad of ["0", "4-1", "1-256", "one", "1.5"]) assert.throws(() => parseAddresses(bad), /addresses: got/);
    assert.equal(addressesText([7, 1, 3, 2]), "1-3, 7");
  });
});
