// A fade shows no level and no picture that nobody asked for.
const assert = require("../support/assert");
const { venue } = require("../support/group");
const { brightnessOf } = require("../support/recorder");
const { rig } = require("../support/rig");

const CABINET = { brightness: 0x02000001, blackout: 0x02000100 };

/** The brightness that the audience sees. */
function seenOn(unit) {
  if (unit.ports) {
    const { settings } = unit.ports[1][0];
    return settings.get(CABINET.blackout) ? 0 : settings.get(CABINET.brightness);
  }
  return unit.registers?.get(0x3c) === 0 ? 0 : brightnessOf(unit);
}

/** Each level that is seen from now on. */
function film(unit) {
  const levels = [seenOn(unit)];
  const handle = unit.handle.bind(unit);
  unit.handle = (body) => {
    const answer = handle(body);
    if (seenOn(unit) !== levels.at(-1)) levels.push(seenOn(unit));
    return answer;
  };
  return levels;
}

const rising = (levels) => levels.toSorted((a, b) => a - b);

describe("a fade up from a unit's own blackout", () => {
  for (const model of ["OVP-M2X", "MCTRL660"]) {
    for (const kind of ["command", "scene"]) {
      it(`${model} ${kind}: never shows the higher level from before`, async () => {
        const wall = await rig(model);
        await wall.send({ brightness: 100, blackout: true });
        const levels = film(wall.unit);
        const result = await wall.send({ brightness: 10, blackout: false, transition: 2 }, { kind });
        assert.has(result, { status: "confirmed", set: { brightness: 10, blackout: false } });
        assert.deepEqual([levels, levels.at(-1), levels.length > 5], [rising(levels), 10, true]);
      });
    }
  }
});

describe("a fade on top of an OVP's user mode", () => {
  const set = { userMode: 2, brightness: 90, transition: 1 };
  for (const payload of [set, { scene: "Cue" }]) {
    it(`${JSON.stringify(payload)} starts from the level that the user mode has brought`, async () => {
      const site = await venue(["OVP-M2X"]);
      site.units[0].userModes.set(1, new Map([[0x06, 20]]));
      await site.walls[0].send({ brightness: 50 });
      const levels = film(site.units[0]);
      await site.groupOf(site.members, false, [{ name: "Cue", set }]).send(payload);
      const fade = levels.slice(1);
      assert.deepEqual([fade, fade[0], fade.at(-1), fade.length > 5], [rising(fade), 20, 90, true]);
    });
  }
});

describe("a held fade to black", () => {
  it("starts from the level that was on its way as it overtook", async () => {
    const wall = await rig("LBM808", { holdBlackout: true });
    await wall.send({ brightness: 50, contrast: 50 });
    const levels = film(wall.unit);
    void wall.post({ brightness: 30 });
    await wall.wait(20);
    await wall.send({ blackout: true, transition: 1.5 });
    assert.deepEqual([levels, levels.at(-1)], [rising(levels).reverse(), 0]);
  });

  it("covers the next picture when a toggle has started it", async () => {
    const wall = await rig("LVP615", { holdBlackout: true });
    const fade = wall.post({ blackout: "toggle", transition: 1 });
    await wall.wait(300);
    await wall.send({ input: "DP" });
    await fade;
    assert.deepEqual(wall.brief().slice(-2), ["96 00", "80 00"]);
  });
});

describe("a fade that meets a unit's restoring", () => {
  it("does not light the wall again once that has made it black", async () => {
    const wall = await rig("LVP615", { holdBlackout: true, restore: true });
    await wall.send({ brightness: 50 });
    wall.link.pull();
    await wall.wait(100);
    const fade = wall.post({ blackout: true, transition: 0.3 });
    await wall.wait(500);
    const levels = film(wall.unit);
    wall.link.isPlugged = true;
    assert.equal((await wall.settle(fade)).status, "confirmed");
    assert.deepEqual([levels, levels.at(-1)], [rising(levels).reverse(), 0]);
  });
});

describe("a fade that another message meets", () => {
  for (const afterMs of [30, 60, 90, 120, 150]) {
    it(`does not start again from black once a scene has lifted that, ${afterMs} ms in`, async () => {
      const wall = await rig("LBM808", { picturePage: 1 });
      await wall.send({ blackout: true });
      const levels = film(wall.unit);
      const fade = wall.post({ blackout: false, transition: 0.3 }, { kind: "scene" });
      await wall.wait(afterMs);
      await wall.scene({ blackout: false });
      await wall.settle(fade);
      assert.deepEqual([levels, levels.at(-1)], [rising(levels), 50]);
    });
  }

  it("goes on to its end if that is refused", async () => {
    const wall = await rig("OVP-M2X", { before: ({ unit }) => unit.sources.delete(6) });
    await wall.send({ brightness: 50 });
    const fade = wall.post({ brightness: 30, transition: 0.5 });
    assert.equal((await wall.fail({ userMode: 2, input: "VGA" }, { kind: "scene" })).code, "REFUSED");
    assert.deepEqual([(await wall.settle(fade)).status, seenOn(wall.unit)], ["confirmed", 30]);
  });
});

describe("a group's scene that fades to black", () => {
  it("fades on a wall that holds its blackout and on one that does not", async () => {
    const site = await venue(["LVP615", { holdBlackout: true }], ["LVP615"]);
    const films = site.units.map(film);
    const cue = { name: "Out", set: { blackout: true, transition: 1.5 } };
    await site.groupOf(site.members, false, [cue]).send({ scene: "Out" });
    for (const levels of films) assert.deepEqual([levels.length > 10, levels.at(-1)], [true, 0]);
  });
});
