// Messages that overlap end as they would one at a time, and no wrong picture shows on the way.
const { readLook } = require("../../dist/lib/scenes/scene-list");
const assert = require("../support/assert");
const { rig } = require("../support/rig");

const [VGA1, HDMI, DVI, DP] = [2, 4, 5, 6];
const recall = (wall, set, name) => wall.post(set, { kind: "scene", name });

async function frontPanel(wall, memory) {
  Object.assign(wall.unit, memory);
  await wall.wait(1100);
  wall.clear();
}

describe("a fade to black with a switch in it", () => {
  const FADE = { blackout: true, transition: 0.5, input: "DP" };

  it("switches when the wall is black", async () => {
    const wall = await rig("LVP615");
    assert.has(await wall.send(FADE), { status: "confirmed", set: { brightness: 0, blackout: true, input: "DP" } });
    assert.deepEqual([wall.brief().slice(-2), wall.writes().length > 6], [["96 00", "80 00"], true]);
  });

  for (const [later, expected] of [
    [{ input: "DVI" }, { main: DVI, brightness: 0 }],
    [{ pipInput: "V1" }, { main: DP, mode: "pip", brightness: 0 }],
    [{ brightness: 30 }, { main: DP, brightness: 30 }],
    [{ blackout: "toggle" }, { main: DP, brightness: 50 }],
  ]) {
    it(`comes before ${JSON.stringify(later)}, however long it was to take`, async () => {
      const wall = await rig("LVP615");
      const fade = wall.post({ ...FADE, transition: 60 });
      await wall.wait(500);
      await wall.send(later);
      assert.equal((await fade).status, "confirmed");
      assert.has(wall.unit, expected);
    });
  }

  it("lights the wall again if the switch is refused", async () => {
    const wall = await rig("LVP615");
    const error = await wall.fail({ ...FADE, input: "VGA1", pipInput: "VGA2" });
    assert.deepEqual([error.code, error.cause.set], ["REFUSED", {}]);
    assert.has(wall.unit, { main: HDMI, brightness: 50, mode: "switch" });
  });
});

describe("a scene after a change on the front panel", () => {
  it("does not light the input that it finds", async () => {
    const wall = await rig("LVP615");
    const look = { input: "DVI", brightness: 60, blackout: false };
    await wall.scene(look);
    await wall.send({ blackout: true });
    await frontPanel(wall, { main: VGA1 });
    await wall.scene(look);
    assert.deepEqual(wall.brief(), ["80 00", "96 3C"]);
  });

  it("opens its PIP over its own input", async () => {
    const wall = await rig("LVP615");
    await wall.poll();
    await frontPanel(wall, { main: DP });
    await wall.scene({ input: "HDMI", pipInput: "VGA1" });
    assert.deepEqual(wall.brief(), ["80 00", "81 01", "82 02"]);
  });

  for (const look of [
    { input: "HDMI", brightness: 50 },
    { input: "VGA1", pipInput: "VGA2", brightness: 50 },
  ]) {
    it(`leaves what it found when ${JSON.stringify(look)} is refused`, async () => {
      const wall = await rig("LVP615");
      await wall.scene({ input: "HDMI", brightness: 80 });
      await frontPanel(wall, { main: DP, mode: "pip", sub: 0, brightness: 10 });
      assert.equal((await wall.fail(look, { kind: "scene" })).code, "REFUSED");
      assert.has(wall.unit, { main: DP, mode: "pip", sub: 0, brightness: 10 });
    });
  }

  it("still starts with a write where the unit has taken its PIP before", async () => {
    const wall = await rig("LVP615");
    const look = { input: "DVI", pipInput: "VGA1" };
    await wall.poll();
    await wall.scene(look);
    await wall.scene({ input: "HDMI", pip: "off" });
    await frontPanel(wall, {});
    await wall.scene(look);
    assert.equal(wall.requests[0].isWrite, true);
  });

  it("closes a PIP that was not there when it was captured in TAKE mode", async () => {
    const wall = await rig("LVP615");
    await frontPanel(wall, { mode: "take" });
    const look = await wall.settle(readLook(wall.processor.unit(), wall.pendingWork));
    assert.deepEqual([wall.writes(), wall.unit.mode], [[], "take"]);
    await wall.send({ pipInput: "V1" });
    await wall.scene(look);
    assert.equal(wall.unit.mode, "switch");
  });
});

describe("messages that overlap", () => {
  it("leave the scene that was recalled last active", async () => {
    const wall = await rig("LVP615");
    const first = recall(wall, { input: "DVI", brightness: 30, transition: 2 }, "A");
    await wall.wait(500);
    await wall.scene({ input: "DP" }, "B");
    await wall.settle(first);
    assert.has(wall.state(), { activeScene: "B", input: "DP", brightness: 30 });
  });

  it("skip no cue that the next one builds on", async () => {
    const wall = await rig("LVP615");
    await wall.settle(
      Promise.all([{ input: "DVI" }, { input: "DP" }, { brightness: 20 }].map((set) => recall(wall, set))),
    );
    assert.has(wall.unit, { main: DP, brightness: 20 });
  });

  it("play a cue after all if the one that replaced it is refused", async () => {
    const wall = await rig("LVP615");
    const cues = [{ input: "DVI" }, { input: "DP" }, { input: "VGA1", pipInput: "VGA2" }];
    const ends = await wall.settle(Promise.all(cues.map((set) => recall(wall, set))));
    assert.deepEqual(
      [ends.map(({ status, code }) => code ?? status), wall.unit.main],
      [["confirmed", "confirmed", "REFUSED"], DP],
    );
  });

  it("step and capture from where a ramp is going", async () => {
    const wall = await rig("LVP615");
    wall.post({ brightness: 10, transition: 5 });
    await wall.wait(1000);
    assert.equal((await wall.settle(readLook(wall.processor.unit(), wall.pendingWork))).brightness, 10);
    assert.deepEqual((await wall.send({ brightness: "+10" })).set, { brightness: 20 });
  });
});

describe("an LBM808's two levels", () => {
  it("both come back when one lights the wall, the contrast first", async () => {
    const wall = await rig("LBM808");
    for (const message of [{ brightness: 80, contrast: 60 }, { blackout: true }]) await wall.send(message);
    wall.clear();
    for (const message of [{ brightness: 40 }, { blackout: false }]) await wall.send(message);
    assert.deepEqual(wall.brief(), ["85 3C", "84 28"]);
  });

  it("come back to where a ramp has ended", async () => {
    const wall = await rig("LBM808");
    for (const message of [
      { brightness: 90, contrast: 60 },
      { brightness: 20, transition: 1 },
      { blackout: true },
      { blackout: false },
    ])
      await wall.send(message);
    assert.deepEqual(wall.unit.picture.slice(0, 2), [20, 60]);
  });
});

describe("a level of 0 after a change on the front panel", () => {
  for (const kind of ["command", "scene"]) {
    for (const brightness of [0, "0%"]) {
      it(`${kind} ${brightness}: has the front panel's level to come back to`, async () => {
        const wall = await rig("LVP615");
        await wall.send({ brightness: 50 });
        await frontPanel(wall, { brightness: 74 });
        await wall.send({ brightness }, { kind });
        await wall.send({ blackout: false });
        assert.equal(wall.unit.brightness, 74);
      });
    }
  }
});

describe("a scene that adjusts the user mode which is showing", () => {
  it("does not recall the user mode over its adjustment", async () => {
    const wall = await rig("OVP-M2X", { before: ({ unit }) => unit.userModes.set(1, new Map([[0x06, 30]])) });
    await wall.scene({ userMode: 2 });
    assert.equal((await wall.scene({ userMode: 2, brightness: 90 })).status, "confirmed");
    assert.equal(wall.unit.registers.get(0x06), 90);
  });
});
