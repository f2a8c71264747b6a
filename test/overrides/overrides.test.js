const assert = require("../support/assert");
const { EXCHANGE_MS } = require("../support/rig");
const { MODELS, wallWith } = require("./support");

const NODES = {
  door: { scene: "Door", name: "Doorbell", duration: 20 },
  dim: { scene: "Dim" },
  exit: { scene: "Exit", priority: "emergency" },
};
const NORMAL = { input: "One", brightness: 50 };
const EXIT = { input: "Three", brightness: 100 };
const isBlack = ({ isBlack: own, brightness }) => own ?? brightness === 0;

for (const model of MODELS) {
  describe(`overrides on the ${model}`, () => {
    const start = (config) => wallWith(model, NODES, config);

    it("give the wall back after their time, which a second ring renews", async () => {
      const wall = await start();
      assert.has(await wall.start("door"), { scene: "Door" });
      assert.has(wall.state().override, { name: "Doorbell", priority: "notice" });
      await wall.wait(15000);
      wall.site.wall.clear();
      await wall.start("door");
      await wall.wait(15000);
      assert.deepEqual([wall.shown().input, wall.site.wall.writes()], ["Two", []]);
      await wall.wait(6000);
      assert.deepEqual([wall.seen("input").slice(-2), wall.state().override], [["Two", "One"], undefined]);
    });

    it("hold a message for what they cover, and let the rest through", async () => {
      const wall = await start();
      await wall.start("door");
      const { set, held, heldBy } = await wall.send({ input: "Four", brightness: 30 });
      assert.deepEqual([set, Object.keys(held), heldBy], [{ brightness: 30 }, ["input"], "Doorbell"]);
      await wall.send({ input: "Three" });
      wall.seen();
      await wall.end("door");
      assert.has(wall.shown(), { input: "Three", brightness: 30 });
      assert(!wall.seen("input").includes("One"));
    });

    it("reset nothing that they never touched", async () => {
      const wall = await start();
      await wall.start("dim");
      assert.deepEqual((await wall.send({ brightness: "+10" })).held, { brightness: 60 });
      await wall.send({ input: "Two" });
      wall.site.wall.clear();
      await wall.end("dim");
      assert.has(wall.shown(), { input: "Two", brightness: 60 });
      assert.equal(wall.site.wall.writes().length, 1);
    });

    for (const order of [
      ["door", "exit"],
      ["exit", "door"],
    ]) {
      it(`may end in any order, such as ${order}`, async () => {
        const wall = await start();
        for (const id of ["exit", "door"]) await wall.start(id);
        assert.has(wall.shown(), EXIT);
        assert.equal(wall.override("door").waitsBehind, "Exit");
        await wall.end(order[0]);
        assert.has(wall.shown(), order[0] === "door" ? EXIT : { ...NORMAL, input: "Two" });
        await wall.end(order[1]);
        assert.has(wall.shown(), NORMAL);
      });
    }

    for (const holdBlackout of [true, false]) {
      it(`leave a blackout to win over a notice, and to wait for an emergency, with hold ${holdBlackout}`, async () => {
        const wall = await start({ holdBlackout });
        await wall.send({ blackout: true });
        wall.seen();
        for (const id of ["door", "dim"]) await wall.start(id);
        assert.deepEqual([wall.seen("input"), wall.shown().input], [["black"], "Two"]);
        await wall.start("exit");
        assert.deepEqual(
          [wall.seen("input").filter((input) => input !== "black"), wall.shown().brightness],
          [["Three"], 100],
        );
        assert.equal((await wall.send({ blackout: true })).heldBy, "Exit");
        assert.deepEqual([isBlack(wall.shown()), wall.state().blackout], [false, false]);
        await wall.end("exit");
        assert.deepEqual([isBlack(wall.shown()), wall.seen("input").includes("Two")], [true, false]);
        await wall.send({ blackout: false });
        assert.has(wall.shown(), { input: "Two", brightness: 10 });
        await wall.end("dim");
        assert.equal(wall.shown().brightness, 50);
      });
    }

    for (const step of ["powerCut", "deploy", "restart"]) {
      it(`outlive a ${step} without restore, and still know the way back`, async () => {
        const wall = await start();
        await wall.start("exit");
        await wall.send({ input: "Two" });
        wall.seen();
        await wall[step]();
        await wall.wait(2000);
        assert.has(wall.shown(), EXIT);
        if (step !== "powerCut") assert.deepEqual(wall.seen("input"), ["Three"]);
        await wall.start("exit");
        await wall.end("exit");
        assert.has(wall.shown(), { ...NORMAL, input: "Two" });
      });
    }

    it("show on a unit that was off, with no flash of its normal look", async () => {
      const wall = await start({ restore: true, opening: { input: "Two", brightness: 20 } });
      const { simulator, link } = wall.site.wall;
      simulator.setPower(1, false);
      link.pull();
      await assert.rejects(wall.start("exit"), { code: "OFFLINE" });
      simulator.setPower(1, true);
      link.isPlugged = true;
      await wall.wait(4000);
      assert.has(wall.shown(), EXIT);
      assert(!wall.seen("brightness").includes(20));
    });

    it("end during a restart whose time has run out", async () => {
      const wall = await start();
      await wall.start("door");
      await wall.restart(({ clock }) => clock.setSystemTime(clock.now + 60000));
      await wall.wait(2000);
      assert.deepEqual([wall.shown().input, wall.state().override], ["One", undefined]);
    });

    it("return to where a fade was going", async () => {
      const wall = await start();
      const fade = wall.site.wall.post({ brightness: 90, transition: 5 });
      await wall.wait(1000);
      await wall.start("exit");
      await wall.wait(6000);
      assert.deepEqual([wall.shown().brightness, (await fade).status], [100, "superseded"]);
      await wall.end("exit");
      assert.equal(wall.shown().brightness, 90);
    });

    it("go first in an emergency, at any moment of forty waiting switches", async () => {
      for (let ms = 0; ms < 60; ms += 13) {
        const wall = await start();
        const waiting = Array.from({ length: 40 }, (_, index) =>
          wall.site.wall.post({ input: index % 2 ? "Two" : "One" }),
        );
        await wall.wait(100 + ms);
        const [count, sentAt] = [wall.site.wall.writes().length, performance.now()];
        await wall.start("exit");
        assert(wall.site.wall.writes()[count].at - sentAt <= EXCHANGE_MS + 2);
        wall.seen();
        assert((await wall.site.wall.settle(Promise.all(waiting))).every(({ code }) => !code));
        await wall.wait(1500);
        assert.deepEqual(wall.seen("input"), ["Three"]);
        await wall.end("exit");
        assert.equal(wall.shown().input, "Two");
        for (const id of Object.keys(NODES)) wall.override(id).close();
        await wall.site.close();
      }
    });

    it("are no part of a capture", async () => {
      const wall = await start();
      await wall.start("exit");
      const { processor, pendingWork, settle } = wall.site.wall;
      await settle(wall.list.capture(processor.unit(), pendingWork, "Mine"));
      await wall.end("exit");
      await wall.send({ input: "Two", brightness: 20 });
      await settle(wall.list.recall(processor.unit(), pendingWork, "Mine"));
      assert.has(wall.shown(), NORMAL);
    });
  });
}

describe("a change on the front panel", () => {
  for (const model of ["LVP615", "OVP-M2X", "MCTRL660"]) {
    it(`${model}: stands under a notice and after it, and is put back in an emergency`, async () => {
      const wall = await wallWith(model, NODES);
      await wall.start("door");
      await wall.wait(2000);
      wall.frontPanel({ input: "Three", brightness: 74 });
      await wall.wait(25000);
      assert.has(wall.shown(), { input: "Three", brightness: 74 });
      await wall.start("exit");
      await wall.wait(2000);
      wall.frontPanel({ input: "One", brightness: 10, pipInput: true });
      await wall.wait(3000);
      assert.has(wall.shown(), { ...EXIT, pip: undefined });
      await wall.end("exit");
      assert.has(wall.shown(), { input: "Three", brightness: 74 });
    });
  }
});

describe("an override", () => {
  it("brings back the preset that was active, or one that was asked for meanwhile", async () => {
    const wall = await wallWith("OVP-M2X", NODES, { opening: { userMode: 3 } });
    await wall.start("door");
    await wall.end("door");
    assert.has(await wall.site.wall.poll(), { userMode: 3, brightness: 70 });
    await wall.start("exit");
    assert.deepEqual((await wall.send({ userMode: 2 })).held, { userMode: 2 });
    await wall.wait(3000);
    await wall.end("exit");
    assert.has(await wall.site.wall.poll(), { userMode: 2, brightness: 30 });
  });

  it("closes a PIP and a freeze, and brings them back with the preview", async () => {
    const wall = await wallWith("LVP615", NODES, { opening: { input: "One", pipInput: "Inset", freeze: true } });
    await wall.start("door");
    assert.has(wall.shown(), { input: "Two", pip: undefined, freeze: false });
    await wall.end("door");
    assert.has(wall.shown(), { input: "One", pip: "Inset", freeze: true });
    await wall.send({ pip: "off", freeze: false, preview: "Three" });
    await wall.start("door");
    assert.match(
      (await wall.site.wall.fail({ take: true })).toString(),
      /^REFUSED: take would show while the override "Doorbell"/,
    );
    await wall.end("door");
    await wall.send({ take: true });
    assert.equal(wall.shown().input, "Three");
  });

  for (const model of ["LVP615", "LBM808"]) {
    it(`${model}: that opens a PIP lets the input change under it`, async () => {
      const wall = await wallWith(model, { pip: { scene: "Pip" } }, { scenes: { Pip: { pipInput: "Four" } } });
      await wall.start("pip");
      await wall.send({ input: "Two" });
      assert.has(wall.shown(), { input: "Two", pip: "Four" });
      await wall.end("pip");
      assert.has(wall.shown(), { input: "Two", pip: undefined });
    });
  }

  it("names what it cannot return to, unless returnTo has it", async () => {
    const wall = await wallWith(
      "LBM808",
      { door: NODES.door, home: { scene: "Door", returnTo: "Home" } },
      { opening: null },
    );
    assert.deepEqual((await wall.start("home")).unknown, undefined);
    await wall.end("home");
    assert.equal(wall.shown().input, "One");
    await wall.powerCut();
    assert((await wall.start("door")).unknown.includes("input"));
  });

  it("shows as much as it can in an emergency, and nothing of a notice that is refused", async () => {
    const scenes = { Bad: { input: "Four", brightness: 90 } };
    const wall = await wallWith(
      "OVP-M2X",
      { notice: { scene: "Bad" }, exit: { scene: "Bad", priority: "emergency" } },
      { scenes },
    );
    await assert.rejects(wall.start("notice"), { code: "REFUSED" });
    assert.deepEqual([wall.shown().brightness, wall.state().override], [50, undefined]);
    await wall.send({ blackout: true });
    await assert.rejects(wall.start("exit"), /Not shown: input \(the unit refused it\)/);
    wall.site.wall.clear();
    await wall.wait(10000);
    assert.has(wall.shown(), { input: "One", brightness: 90, isBlack: false });
    assert.deepEqual(wall.site.wall.writes(), []);
  });

  it("is not replaced by a message to address 0", async () => {
    const wall = await wallWith("LVP615", NODES);
    await wall.start("exit");
    await wall.site.wall.send({ input: "Two", brightness: 20 }, { address: 0 });
    await wall.wait(2000);
    assert.has(wall.shown(), EXIT);
    await wall.end("exit");
    assert.has(wall.shown(), { input: "Two", brightness: 20 });
  });
});
