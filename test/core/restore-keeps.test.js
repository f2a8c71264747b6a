// Restoring loses no more than it must.
const assert = require("../support/assert");
const { rig } = require("../support/rig");

const [DVI, DP] = [5, 6];

async function wallWith(model, ...messages) {
  const wall = await rig(model, { restore: true });
  for (const message of messages) await wall.send(message);
  await wall.wait(3000);
  wall.clear();
  return {
    ...wall,
    async away({ losesPower }, ...missed) {
      wall.simulator.setPower(1, !losesPower);
      wall.link.pull();
      for (const message of missed) await wall.fail(message);
      await wall.wait(1500);
      wall.simulator.setPower(1, true);
      wall.link.isPlugged = true;
      await wall.wait(5000);
    },
  };
}
const [DROP, POWER_CUT] = [{ losesPower: false }, { losesPower: true }];

describe("restoring", () => {
  for (const [model, register, frozen] of [
    ["VX4S", 0x02200050, 1],
    ["VX600", 0x13000004, 4],
  ]) {
    it(`leaves a ${model} frozen after a network drop, and after another`, async () => {
      const wall = await wallWith(model, { blackout: false }, { freeze: true });
      for (const drop of [DROP, DROP]) await wall.away(drop);
      assert.equal(wall.unit.registers.get(register)[0], frozen);
    });
  }

  it("recalls a preset that was adjusted, and then the adjustment", async () => {
    const wall = await wallWith("OVP-M2X", { userMode: 2 }, { brightness: 20 });
    await wall.away(POWER_CUT);
    assert.deepEqual(wall.brief(), ["36 01", "06 14"]);
  });

  it("recalls it once, although the unit refuses a later adjustment", async () => {
    const wall = await wallWith("OVP-M2X", { userMode: 2 }, { input: "DP1" }, { brightness: 20 });
    const handle = wall.unit.handle.bind(wall.unit);
    wall.unit.handle = (body) => {
      const isBrightnessWrite = body[10] === 0x31 && body[12] === 0x06;
      wall.unit.traits.refusesWritesUntil = isBrightnessWrite ? Infinity : 0;
      return handle(body);
    };
    await wall.away(POWER_CUT);
    assert.deepEqual(wall.brief().slice(0, 3), ["36 01", "15 00", "06 14"]);
    assert.equal(wall.brief().lastIndexOf("36 01"), 0);
    assert.has(wall.state(), { input: "DP1" });
  });

  it("recalls it once on a unit whose silence makes restoring outlast the expiry", async () => {
    const adjustments = { input: "DP1", brightness: 20, color: { red: 10, green: 20, blue: 30 } };
    const wall = await wallWith("OVP-M2X", { userMode: 2 }, adjustments);
    wall.unit.traits.silent = "all";
    await wall.away(POWER_CUT);
    await wall.wait(40_000);
    assert.equal(wall.brief().lastIndexOf("36 01"), 0);
    assert.has(wall.state(), { input: "DP1", brightness: 20 });
  });

  it("does not recall it on a unit that has kept its picture", async () => {
    const wall = await wallWith("OVP-M2X", { userMode: 2 }, { brightness: 20 });
    await wall.away(DROP);
    assert.deepEqual(wall.writes(), []);
  });

  it("falls back on the last good input when a missed one is refused", async () => {
    const wall = await wallWith("OVP-M2X", { input: "DP1" });
    wall.unit.sources.delete(9);
    await wall.away(POWER_CUT, { input: "DVI1" }, { input: "USB", brightness: 20 });
    assert.has(wall.state(), { input: "DVI1", brightness: 20 });
    assert.match(wall.warnings.at(-1), /Not restored: input \(the unit refused it\)/);
  });

  it("falls back on the PIP that was open", async () => {
    const wall = await wallWith("LVP615", { input: "VGA1", pipInput: "DVI" });
    await wall.away(POWER_CUT, { pipInput: "VGA2" });
    assert.has(wall.unit, { main: 2, mode: "pip", sub: DVI });
  });

  for (const outage of [DROP, POWER_CUT]) {
    it(`keeps the preview for the next TAKE, with the power ${outage.losesPower ? "off" : "on"}`, async () => {
      const wall = await wallWith("LVP615", { input: "DVI" }, { preview: "DP" });
      await wall.away(outage);
      assert.has(wall.unit, { main: DVI, takes: 0 });
      await wall.send({ take: true });
      assert.equal(wall.unit.main, DP);
    });
  }
});
