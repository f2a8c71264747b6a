const { poll, UnitWall } = require("../../dist/lib/group/wall");
const { SceneList } = require("../../dist/lib/scenes/scene-list");
const { scenesOf } = require("../../dist/lib/scenes/unit-scenes");
const assert = require("../support/assert");
const { venue } = require("../support/group");
const { brightnessOf } = require("../support/recorder");
const { EXCHANGE_MS } = require("../support/rig");

const [HDMI, DVI, DP] = [4, 5, 6];
const chain = (count, config) => [
  "LVP615",
  { addresses: Array.from({ length: count }, (_, index) => index + 1), ...config },
];
const LAYOUTS = {
  "one line": (config) => [chain(4, config)],
  "separate links": (config) => Array(4).fill(["LVP615", config]),
};
const mains = ({ units }) => units.map(({ main }) => main);
const CUES = ["HDMI", "DVI", "DP"].map((input) => ({ name: input, set: { input } }));

for (const [layout, linesOf] of Object.entries(LAYOUTS)) {
  describe(`four tiles on ${layout}`, () => {
    async function start(config) {
      const site = await venue(...linesOf(config));
      const power = (index, isOn) =>
        (site.walls[index] ?? site.walls[0]).simulator.setPower(site.members[index].unit.address, isOn);
      return { ...site, power, ...site.groupOf(site.members, true, CUES) };
    }

    for (const fade of [0, 1]) {
      it(`switch together, with a fade of ${fade}, although one was put in TAKE mode`, async () => {
        const site = await start();
        site.units[2].mode = "take";
        await site.wait(1100);
        await site.send({ input: "DP", fade });
        assert.deepEqual([mains(site), site.spread()], [[DP, DP, DP, DP], 0]);
      });
    }

    for (const [memory, message] of [
      [{ mode: "pip" }, { input: "DP" }],
      [{ mode: "text" }, { input: "DP", take: true }],
      [{ main: 0 }, { input: "V2", take: true }],
    ]) {
      it(`stay as they are, and name the one with ${JSON.stringify(memory)} that cannot take ${JSON.stringify(message)}`, async () => {
        const site = await start();
        Object.assign(site.units[2], memory);
        await site.wait(1100);
        const error = await site.send(message);
        assert.deepEqual([error.code, site.applied], ["REFUSED", []]);
        assert.match(error.message, /^Line (0, address 3|2, address 1): /);
      });
    }

    it("do not TAKE while one has nothing on preview", async () => {
      const site = await start();
      await site.send({ preview: "DP" });
      site.units[1].press("HDMI");
      await site.wait(1100);
      assert.deepEqual([(await site.send({ take: true })).code, site.applied], ["REFUSED", []]);
    });

    it("keep a refused message from one that is away", async () => {
      const site = await start({ restore: true });
      site.power(0, false);
      site.units[1].mode = "pip";
      await site.wait(8000);
      assert.doesNotMatch(JSON.stringify((await site.send({ input: "DP" })).cause), /will follow/);
      site.power(0, true);
      await site.wait(6000);
      assert.deepEqual(mains(site), [HDMI, HDMI, HDMI, HDMI]);
    });

    it("give one that is away what they made of a toggle and a step", async () => {
      const site = await start({ restore: true });
      site.power(0, false);
      await site.wait(8000);
      for (const message of [{ brightness: "+10" }, { blackout: "toggle" }]) await site.send(message);
      site.power(0, true);
      await site.wait(6000);
      assert.deepEqual(site.units.map(brightnessOf), [0, 0, 0, 0]);
      await site.send({ blackout: false });
      assert.deepEqual(site.units.map(brightnessOf), [60, 60, 60, 60]);
    });

    for (const holdBlackout of [false, true]) {
      it(`go black, and come back, without waiting for a busy one, with holdBlackout ${holdBlackout}`, async () => {
        const site = await start({ holdBlackout });
        site.units[0].busyUntil = performance.now() + 8000;
        await site.settle(site.members[0].unit.refresh());
        const black = site.post({ blackout: true });
        await site.wait(12 * EXCHANGE_MS);
        assert.deepEqual(site.units.map(brightnessOf), [50, 0, 0, 0]);
        const sentAt = performance.now();
        await site.groupOf(site.members.slice(1)).send({ blackLevel: 9 });
        assert(performance.now() - sentAt < 1000);
        assert.deepEqual([(await site.settle(black)).status, site.units[0].brightness], ["confirmed", 0]);
      });
    }

    it("step through their cues, and stay where they were if one reaches nobody", async () => {
      const site = await start();
      assert.equal((await site.send({ next: true })).scene, "HDMI");
      for (const index of [0, 1, 2, 3]) site.power(index, false);
      assert.equal((await site.send({ next: true })).code, "TIMEOUT");
      for (const index of [0, 1, 2, 3]) site.power(index, true);
      await site.wait(12000);
      assert.deepEqual([(await site.send({ next: true })).scene, mains(site)], ["DVI", [DVI, DVI, DVI, DVI]]);
      assert.equal((await site.send({ previous: true })).scene, "HDMI");
    });
  });
}

describe("a group as one wall", () => {
  const MIXED = [
    ["LVP615", { inputLabels: { DVI: "Lectern" } }],
    ["OVP-M2X", { inputLabels: { VGA: "Lectern" } }],
  ];

  for (const lines of [MIXED, MIXED.toReversed()]) {
    it(`is not dimmed to nothing by a step down in a blackout, with the ${lines[0][0]} first`, async () => {
      const site = await venue(...lines);
      const group = site.groupOf();
      for (const message of [{ brightness: 80 }, { blackout: true }, { brightness: "-10" }]) await group.send(message);
      assert.equal(group.group.snapshot().blackout, true);
      await group.send({ blackout: false });
      assert.deepEqual(site.units.map(brightnessOf), [80, 80]);
    });
  }

  it("captures each unit's own look, or nothing", async () => {
    const site = await venue(...MIXED);
    const group = site.groupOf(site.members, false, []);
    await site.walls[0].send({ input: "DP", pipInput: "V1" });
    await site.walls[1].send({ input: "USB", volume: 7 });
    assert.has(await group.send({ capture: "Mine" }), { status: "confirmed", scene: "Mine", persistent: true });
    await site.walls[0].send({ pip: "off" });
    await group.send({ input: "Lectern", brightness: 10 });
    const { units } = await group.send({ scene: "mine" });
    assert.has(units[0].state, { input: "DP", pipInput: "V1", brightness: 50 });
    assert.has(units[1].state, { input: "USB", volume: 7, brightness: 80 });
    assert.equal(group.group.snapshot().activeScene, "Mine");

    site.walls[1].simulator.setPower(1, false);
    assert.match((await group.send({ capture: "Half" })).message, /Line 1/);
    assert.deepEqual((await group.send({ list: true })).data, { scenes: ["Mine"], captured: ["Mine"] });
    await group.send({ delete: "Mine" });
    assert.deepEqual(group.group.scenes.names, []);
  });

  it("steps through the scenes that its units share, if it has none", async () => {
    const site = await venue(chain(2));
    site.giveScenes(site.members[0], CUES);
    site.giveScenes(site.members[1], [CUES[0], CUES[2]]);
    const group = site.groupOf(site.members, false, []);
    const ends = await site.settle(Promise.all([1, 2, 3].map(() => group.post({ next: true }))));
    assert.deepEqual(
      [ends.map(({ scene, code }) => scene ?? code), mains(site)],
      [
        ["HDMI", "DP", "INVALID"],
        [DP, DP],
      ],
    );
  });

  it("has the keys on which its online units agree, by their labels if need be", async () => {
    const site = await venue(...MIXED);
    const { group, send } = site.groupOf();
    await send({ input: "Lectern", blackout: false });
    await site.walls[1].send({ brightness: 30 });
    assert.has(group.snapshot(), {
      online: true,
      input: "Lectern",
      blackout: false,
      brightness: undefined,
      freeze: undefined,
      differs: ["model", "brightness"],
    });
    site.walls[0].link.pull();
    assert.has(group.snapshot(), {
      online: false,
      input: "VGA",
      brightness: 30,
      differs: [],
      units: [
        { name: "Line 0", address: 1, online: false },
        { name: "Line 1", address: 1, online: true },
      ],
    });
  });

  for (const count of [4, 16]) {
    it(`of ${count} polled tiles cuts and takes after the exchange in progress, with one frame`, async () => {
      const site = await venue(chain(count));
      const { group, send } = site.groupOf(site.members, true);
      poll(group, 800);
      await site.wait(20000);
      let late = 0;
      for (let run = 0; run < 20; run++) {
        const isTake = run >= 10;
        if (run === 10) await send({ preview: "DP" });
        await site.wait(1000 + 97 * run);
        site.walls[0].clear();
        const start = performance.now();
        await send(isTake ? { take: true } : { input: run % 2 ? "HDMI" : "DVI" });
        const [frame, ...more] = site.walls[0].writes();
        assert.deepEqual([frame.body[1], more], [0, []]);
        late += Number(frame.at - start > EXCHANGE_MS);
      }
      // Sixteen fill the line, so that now and then a reading is just over a second old.
      assert(late <= (count === 16 ? 2 : 0), `${late} were late`);
    });
  }
});

describe("messages for a group and for one of its units keep their order", () => {
  async function start(config) {
    const site = await venue(["LVP615", config]);
    const [{ unit }] = site.members;
    const store = { load: async () => {}, save: async () => {} };
    const list = new SceneList({ defined: CUES, overlays: "close", store, positions: new Map(), onChange() {} });
    scenesOf(unit).add(list);
    await list.loaded;
    const { pendingWork } = site.walls[0];
    const [own, { group }] = [new UnitWall(unit), site.groupOf(site.members, false, CUES)];
    await group.scenes.own.loaded;
    const sendAll = (messages) =>
      site.settle(
        Promise.all(messages.map(([to, payload]) => (to === "group" ? group : own).send(payload, pendingWork))),
      );
    return { simulated: site.units[0], sendAll };
  }
  const mine = (to) => [
    [to, { capture: "Mine" }],
    [to, { scene: "Mine" }],
  ];

  for (const [title, messages, expected] of [
    ["a group's level after a unit's recall of its capture", [...mine("unit"), ["group", { brightness: 30 }]], 30],
    ["a unit's level after a group's recall of its capture", [...mine("group"), ["unit", { brightness: 30 }]], 30],
    ["a second capture of that name", [...mine("unit"), ["unit", { brightness: 30 }], ...mine("unit")], 30],
    [
      "a unit's level straight after a group's",
      [
        ["group", { brightness: 90 }],
        ["unit", { brightness: 30 }],
      ],
      30,
    ],
  ]) {
    it(title, async () => {
      const { simulated, sendAll } = await start();
      await sendAll(messages);
      assert.equal(simulated.brightness, expected);
    });
  }

  it("a command straight after the next cue", async () => {
    const { simulated, sendAll } = await start();
    await sendAll([
      ["unit", { next: true }],
      ["unit", { input: "DP" }],
    ]);
    assert.equal(simulated.main, DP);
  });

  it("a held blackout goes ahead of a waiting recall, and has the last word", async () => {
    const { simulated, sendAll } = await start({ holdBlackout: true });
    await sendAll([...mine("unit"), ["group", { blackout: false }], ["unit", { blackout: true, input: "DP" }]]);
    assert.has(simulated, { brightness: 0, main: DP });
  });
});

describe("a step that a held blackout overtakes", () => {
  for (const afterMs of [0, 10, 20, 30, 40, 60, 90]) {
    it(`starts from the level behind the black, ${afterMs} ms later`, async () => {
      const site = await venue(["LBM808", { holdBlackout: true, picturePage: 1 }], chain(2));
      const { post, send } = site.groupOf();
      await send({ brightness: 50 });
      const step = post({ brightness: "+10" });
      await site.wait(afterMs);
      await site.walls[0].send({ blackout: true });
      await site.settle(step);
      await site.walls[0].send({ blackout: false });
      assert.deepEqual(site.units.map(brightnessOf), [60, 60, 60]);
    });
  }
});

describe("a member that is being restored", () => {
  for (const [payload, status, main] of [
    [{ scene: "DP" }, "confirmed", DP],
    [{ preview: "DVI" }, "failed", DVI],
  ]) {
    it(`takes ${JSON.stringify(payload)} after its look, unless the others refuse it`, async () => {
      const site = await venue(chain(1, { restore: true }), chain(1, { restore: true }));
      const { send } = site.groupOf(site.members, false, CUES);
      await send({ scene: "DVI" });
      site.walls[0].simulator.setPower(1, false);
      await site.wait(8000);
      site.walls[0].simulator.setPower(1, true);
      while (!site.members[0].unit.isOnline) await site.wait(10);
      const ending = await send(payload);
      await site.wait(2000);
      assert.deepEqual([(ending.cause ?? ending).units[0].status, mains(site)], [status, [main, main]]);
    });
  }

  const STARTS = {
    "says it is busy": (unit) => (unit.busyUntil = performance.now() + 20000),
    "refuses every write": (unit) => (unit.traits.refusesWritesUntil = performance.now() + 20000),
  };
  for (const [layout, lines] of Object.entries({
    "its own line": [chain(1, { restore: true }), chain(1, { restore: true })],
    "the same line": [chain(2, { restore: true })],
  })) {
    for (const [how, start] of Object.entries(STARTS)) {
      it(`does not hold the others while it ${how} on ${layout}, and catches up`, async () => {
        const site = await venue(...lines);
        const { send, post } = site.groupOf(site.members, false, CUES);
        await send({ scene: "DVI" });
        const { simulator } = site.walls[0];
        simulator.setPower(1, false);
        await site.wait(8000);
        simulator.setPower(1, true);
        start(site.units[0]);
        while (!site.members[0].unit.isOnline) await site.wait(50);
        const ending = post({ scene: "DP" });
        // On a shared line, the attempt to restore that is under way ends first.
        await site.wait((lines.length > 1 ? 12 : 24) * EXCHANGE_MS);
        assert.equal(site.units[1].main, DP);
        assert.match((await site.settle(ending)).message, /1 of 2 units failed.*look will follow/);
        await site.wait(25000);
        assert.deepEqual(mains(site), [DP, DP]);
      });
    }
  }
});

describe("a held blackout whose rest the group refuses", () => {
  it("still reaches a member that was away", async () => {
    const config = { restore: true, holdBlackout: true };
    const site = await venue(chain(1, config), chain(1, config));
    const { send } = site.groupOf();
    await send({ input: "HDMI" });
    site.walls[1].link.pull();
    await site.wait(100);
    assert.equal((await send({ blackout: true, preview: "HDMI" })).code, "REFUSED");
    site.walls[1].link.isPlugged = true;
    await site.wait(4000);
    assert.deepEqual(site.units.map(brightnessOf), [0, 0]);
  });
});

describe("a cue list whose scenes reach nobody", () => {
  it("stays where it was after several quick presses", async () => {
    const site = await venue(["LVP615"]);
    const { post, send } = site.groupOf(site.members, false, CUES);
    site.walls[0].simulator.setPower(1, false);
    await site.settle(Promise.all([post({ next: true }), post({ next: true })]));
    site.walls[0].simulator.setPower(1, true);
    await site.wait(3000);
    assert.equal((await send({ next: true })).scene, "HDMI");
  });
});

describe("a group's message that a member has missed", () => {
  it("does not wait for the end of a fade that was sent before it", async () => {
    const site = await venue(["LVP615", { restore: true }]);
    const [wall] = site.walls;
    wall.link.pull();
    await site.wait(100);
    const fade = wall.post({ brightness: 90, transition: 60 });
    assert.match((await site.groupOf().send({ input: "DP" })).message, /will follow/);
    wall.link.isPlugged = true;
    await site.wait(5000);
    assert.deepEqual(mains(site), [DP]);
    assert.equal((await wall.send({ input: "HDMI" })).status, "confirmed");
    await site.settle(fade);
    assert.equal(site.units[0].brightness, 90);
  });

  it("is not played over a later message while another line holds the group up", async () => {
    const site = await venue(["LVP615"], ["OVP-M2X", { restore: true }]);
    const [slow, away] = site.walls;
    await site.groupOf().send({ brightness: 50 });
    slow.simulator.setPower(1, false);
    away.link.pull();
    await site.wait(100);
    const missed = site.groupOf().post({ brightness: 30 });
    const later = away.post({ brightness: 20, transition: 3 }, { kind: "scene" });
    away.link.isPlugged = true;
    await site.settle(Promise.all([missed, later]));
    await site.wait(5000);
    assert.equal(brightnessOf(site.units[1]), 20);
  });
});
