const { SceneList } = require("../../dist/lib/scenes/scene-list");
const assert = require("../support/assert");
const { venue } = require("../support/group");
const { brightnessOf, MODELS } = require("../support/recorder");
const { EXCHANGE_MS, rig } = require("../support/rig");

const HOLD = { holdBlackout: true };
const isBlack = (unit) => (unit.registers ? unit.registers.get(0x3c) === 0 : brightnessOf(unit) === 0);
const isBlackFrame = ({ body }) =>
  body[0] === 0 ? body[12] === 0x3c : [0x16, 0x04].includes(body[2] & 0x7f) && body[3] === 0;

/** Notes whether the wall has been lit since the last call. */
function watchLight(unit) {
  let wasLit = false;
  const handle = unit.handle.bind(unit);
  unit.handle = (body) => [handle(body), (wasLit ||= !isBlack(unit))][0];
  return () => [wasLit, (wasLit = false)][0];
}

for (const model of MODELS) {
  describe(`${model} with holdBlackout`, () => {
    const [first, second] = { LVP615: ["DVI", "DP"], LBM808: ["SDI", "VGA"] }[model] ?? ["VGA", "USB"];
    const hasSwitch = model.startsWith("OVP");
    async function start(config) {
      const wall = await rig(model, { ...HOLD, picturePage: 1, ...config });
      await wall.send({ input: first, brightness: 80 });
      await wall.wait(2000);
      wall.clear();
      return { ...wall, wasLit: watchLight(wall.unit) };
    }
    async function blackedOut(config) {
      const wall = await start(config);
      await wall.send({ blackout: true });
      wall.wasLit();
      return wall;
    }

    it("sets a scene, a step and a ramp up behind the black", async () => {
      const wall = await blackedOut();
      const { set, held } = await wall.scene({ input: second, brightness: 40 }, "Next");
      assert.deepEqual(
        [set.input, set.brightness, held],
        hasSwitch ? [second, 40, undefined] : [second, undefined, { brightness: 40 }],
      );
      assert.has(wall.state(), { blackout: true, brightness: 40, activeScene: "Next" });
      await wall.send({ brightness: "+10", transition: 1 });
      await wall.send(wall.state());
      await wall.wait(5000);
      assert.deepEqual([wall.wasLit(), wall.state().brightness], [false, 50]);
      await wall.send({ blackout: "toggle" });
      assert.deepEqual([isBlack(wall.unit), brightnessOf(wall.unit)], [false, 50]);
    });

    it("captures the look behind the black, which neither starts nor lifts one", async () => {
      const wall = await blackedOut();
      const old = {
        name: "Old",
        model,
        set: hasSwitch
          ? { input: second, blackout: false }
          : { input: second, brightness: 0, ...(model === "LBM808" && { contrast: 0 }) },
      };
      const store = { load: async () => ({ version: 1, scenes: [old] }), save: async () => {} };
      const list = new SceneList({ defined: [], overlays: "keep", store, positions: new Map(), onChange() {} });
      const unit = wall.processor.unit();
      assert.has((await wall.settle(list.capture(unit, wall.pendingWork, "Mine"))).data, {
        brightness: 80,
        blackout: undefined,
      });
      for (const name of ["Old", "Mine"]) await wall.settle(list.recall(unit, wall.pendingWork, name));
      assert.equal(wall.wasLit(), false);
      await wall.send({ blackout: false });
      await wall.settle(list.recall(unit, wall.pendingWork, "Old"));
      assert.equal(isBlack(wall.unit), false);
    });

    it("goes ahead of forty waiting messages, and ends as if it had waited", async () => {
      const wall = await start();
      const waiting = Array.from({ length: 40 }, (_, index) => wall.post({ input: index % 2 ? first : second }));
      waiting.push(wall.post({ brightness: 30 }), wall.post({ blackout: false }), wall.post({ blackout: "toggle" }));
      await wall.wait(40);
      const [sentAt, black] = [performance.now(), wall.post({ blackout: true })];
      await wall.settle(black);
      assert(wall.writes().find(isBlackFrame).at - sentAt <= EXCHANGE_MS);
      wall.wasLit();
      assert((await wall.settle(Promise.all(waiting))).every(({ status }) => status === "confirmed"));
      assert.deepEqual([wall.wasLit(), wall.state().brightness, wall.state().input], [false, 30, first]);
    });

    it("comes between the exchanges of a scene that would light the wall", async () => {
      for (let ms = 0; ms < 200; ms += 9) {
        const wall = await blackedOut();
        const scene = wall.post({ input: second, brightness: 20, blackout: false }, { kind: "scene" });
        await wall.wait(ms);
        await wall.send({ blackout: true });
        wall.wasLit();
        assert.equal((await wall.settle(scene)).status, "confirmed");
        assert.deepEqual([wall.wasLit(), wall.state().brightness, wall.state().input], [false, 20, second], `${ms} ms`);
        await wall.close();
      }
    });

    it("cuts a ramp, and comes back to its end", async () => {
      const wall = await start();
      const ramp = wall.post({ brightness: 20, transition: 3 });
      await wall.wait(1000);
      await wall.send({ blackout: true });
      wall.wasLit();
      await wall.settle(ramp);
      assert.equal(wall.wasLit(), false);
      await wall.send({ blackout: false });
      assert.equal(brightnessOf(wall.unit), 20);
    });

    it("takes a transition, and shows nothing of what is sent during it", async () => {
      const wall = await start();
      const fade = wall.post({ blackout: true, transition: 1 });
      await wall.wait(300);
      await wall.send({ input: second });
      assert.deepEqual([isBlack(wall.unit), (await fade).status], [true, "confirmed"]);
    });

    it("is lifted on the front panel", async () => {
      const wall = await blackedOut();
      if (hasSwitch) wall.unit.registers.set(0x3c, 1);
      else Object.assign(wall.unit, model === "LVP615" ? { brightness: 12 } : { picture: [12, 50, 50, 0, 0, 80] });
      await wall.wait(1100);
      assert.deepEqual((await wall.send({ brightness: 44 })).set, { brightness: 44 });
      assert.equal(isBlack(wall.unit), false);
    });

    for (const losesPower of [true, false]) {
      it(`is lifted by a message that the unit misses, even without restore, with its power ${losesPower ? "off" : "on"}`, async () => {
        const wall = await blackedOut();
        wall.simulator.setPower(1, !losesPower);
        wall.link.pull();
        assert.match((await wall.fail({ blackout: false, input: second })).message, /blackout will follow/);
        wall.simulator.setPower(1, true);
        wall.link.isPlugged = true;
        await wall.wait(4000);
        assert.deepEqual([isBlack(wall.unit), wall.state().blackout], [false, false]);
        assert.notEqual(wall.state().input, second);
      });
    }

    it("outlasts a power cut, even without restore", async () => {
      const wall = await blackedOut();
      wall.simulator.setPower(1, false);
      await wall.wait(8000);
      wall.simulator.setPower(1, true);
      await wall.wait(4000);
      assert.deepEqual([isBlack(wall.unit), wall.state().blackout], [true, true]);
    });
  });
}

describe("a held blackout", () => {
  it("is tried during an LVP615's fade, and confirmed after it", async () => {
    const wall = await rig("LVP615", HOLD);
    await wall.wait(2000);
    wall.post({ input: "DP", fade: 1.5 });
    await wall.wait(200);
    const black = wall.post({ blackout: true });
    await wall.wait(1);
    assert.equal(wall.writes().at(-1).hex, "05 01 16 00 00 00 00 00 00 00 00 00 12");
    assert.equal((await wall.settle(black)).status, "confirmed");
  });

  it("is finished if its fade is cut short", async () => {
    const wall = await rig("LVP615", HOLD);
    wall.post({ blackout: true, transition: 5 });
    await wall.wait(1000);
    wall.pendingWork.close();
    await wall.wait(2000);
    assert.deepEqual([wall.unit.brightness, wall.state().brightness], [0, 50]);
  });

  it("stays although the rest of its message is refused", async () => {
    const wall = await rig("LVP615", HOLD);
    assert.match((await wall.fail({ blackout: true, pipInput: "HDMI" })).toString(), /^REFUSED.*The blackout holds/);
    assert.equal(wall.unit.brightness, 0);
  });

  it("is not a brightness of 0, which a level lights again", async () => {
    const wall = await rig("LVP615", HOLD);
    for (const brightness of [0, 30]) await wall.send({ brightness });
    assert.equal(wall.unit.brightness, 30);
  });

  it("is not lifted by a level for address 0, and can be set by one", async () => {
    const wall = await rig("LVP615", HOLD);
    await wall.send({ blackout: true });
    assert.equal((await wall.fail({ brightness: 30 }, { address: 0 })).code, "REFUSED");
    await wall.send({ blackout: false });
    await wall.send({ blackout: true }, { address: 0 });
    await wall.wait(1000);
    assert.deepEqual((await wall.send({ brightness: 30 })).held, { brightness: 30 });
  });

  it("keeps a mixed group black through a scene, ahead of what waits", async () => {
    const site = await venue(["LVP615", { ...HOLD, addresses: [1, 2] }], ["OVP-M2X", HOLD], ["LBM808", HOLD]);
    for (const member of site.members) site.giveScenes(member, [{ name: "Next", set: { brightness: 24 } }]);
    const group = site.groupOf();
    for (let count = 0; count < 20; count++) site.walls[0].post({ input: count % 2 ? "DP" : "DVI" });
    await site.wait(10);
    const black = group.post({ blackout: true });
    await site.wait(2 * EXCHANGE_MS);
    assert(site.units.every(isBlack));
    await site.settle(black);
    const { units } = await group.send({ scene: "Next" });
    assert.deepEqual([site.units.every(isBlack), units[0].held], [true, { brightness: 24 }]);
    await group.send({ blackout: false });
    assert.deepEqual(site.units.map(brightnessOf), [24, 24, 24, 24]);
  });
});

describe("held blackouts around other messages", () => {
  async function levelAfter(first, messages) {
    const wall = await rig("LVP615", HOLD);
    await wall.send({ brightness: 50, blackout: first });
    await wall.settle(Promise.all(messages.map((message) => wall.post(message, { kind: "scene" }))));
    await wall.send({ blackout: false });
    return wall.unit.brightness;
  }
  const [BLACK, LIFT, ZERO] = [{ blackout: true }, { blackout: false }, { input: "DP", brightness: 0 }];

  for (const [isBlack, messages, expected] of [
    [true, [ZERO, BLACK], 0],
    [false, [BLACK, ZERO, BLACK], 0],
    [false, [ZERO, BLACK], 50],
    [true, [{ ...LIFT, freeze: false }, ZERO, BLACK], 50],
  ]) {
    it(`end on ${expected} as if they had waited, from blackout ${isBlack} with ${JSON.stringify(messages)}`, async () => {
      assert.equal(await levelAfter(isBlack, messages), expected);
    });
  }
});
