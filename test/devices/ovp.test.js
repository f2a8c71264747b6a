const { MODELS } = require("../../dist/lib/devices/models");
const assert = require("../support/assert");
const { rig } = require("../support/rig");

describe("OVP", () => {
  it("has window 2 on three of its eleven models", () => {
    const models = MODELS.filter(({ family }) => family === "OVP");
    assert.equal(models.length, 11);
    const withTwo = models.filter(({ commands }) => commands.some(({ name }) => name === "input2"));
    assert.deepEqual(
      withTwo.map(({ name }) => name),
      ["OVP-H8XL", "OVP-H4XL", "OVP-H2XL"],
    );
  });

  it("rolls its sequence number through 00 to CF", async () => {
    const wall = await rig("OVP-M2X");
    for (let count = 0; count < 220; count++) await wall.send({ brightness: 1 + (count % 100) });
    const numbers = wall.requests.map(({ body }) => body[5]);
    assert.equal(Math.max(...numbers), 0xcf);
    assert.equal(numbers[numbers.indexOf(0xcf) + 1], 0);
  });

  it("resends an input with the same number, and no sooner than 3 s however short the timeout", async () => {
    const wall = await rig("OVP-M2X", { timeout: 200 });
    wall.fault("loseRequest");
    await wall.send({ input: "VGA" });
    const [first, second] = wall.writes();
    assert.equal(second.hex, first.hex);
    assert(second.at - first.at >= 3000);
  });

  it("answers a repeat within 3 s without a frame, unless something came between", async () => {
    const wall = await rig("OVP-M2X");
    await wall.send({ input: "VGA" });
    assert.deepEqual(await wall.send({ input: "VGA" }), { status: "confirmed", set: { input: "VGA" }, frames: [] });
    await wall.send({ brightness: 5 });
    await wall.send({ input: "VGA" });
    wall.unit.press("USB");
    await wall.poll();
    await wall.send({ input: "VGA" });
    await wall.wait(3000);
    await wall.send({ input: "VGA" });
    await wall.send({ input: "DP1" });
    assert.deepEqual(wall.brief(), ["15 06", "06 05", "15 06", "15 06", "15 06", "15 00"]);
  });

  it("sends a repeat when the 3 s are over, unless a fresh reading shows it", async () => {
    for (const reads of ["answer", "refuse"]) {
      const wall = await rig("OVP-M2X", { before: ({ unit }) => (unit.reads = reads) });
      await wall.send({ input: "VGA" });
      wall.unit.press("HDMI1");
      assert.equal((await wall.send({ input: "VGA" })).frames.length, 1);
      const [first, second] = wall.writes();
      assert.deepEqual([wall.unit.registers.get(0x15), second.at - first.at >= 3000], [6, true]);
      await wall.close();
    }
  });

  it("orders a message: blackout on first, the mode before its adjustments, saving last", async () => {
    const wall = await rig("OVP-M2X");
    await wall.send({ saveUserMode: 4, brightness: 9, userMode: 2, blackout: true });
    await wall.send({ blackout: false, input: "VGA" });
    assert.deepEqual(wall.brief(), ["3C 00", "36 01", "06 09", "36 FF", "15 06", "3C 01"]);
  });

  it("turns the sound on for a volume, unless the message mutes", async () => {
    const wall = await rig("OVP-M2X");
    await wall.send({ mute: true, volume: 20 });
    assert.deepEqual((await wall.send({ volume: 30 })).set, { mute: false, volume: 30 });
    assert.deepEqual(wall.brief(), ["5E 14", "5D 00", "5D 01", "5E 1E"]);
  });

  it("takes what stays in force from a rejection", async () => {
    const wall = await rig("OVP-M2X");
    await wall.send({ clearUserMode: 3 });
    wall.unit.registers.set(0x36, 0x04);
    const error = await wall.fail({ userMode: 3 });
    assert.equal(error.code, "REFUSED");
    assert.match(error.message, /value rejected.*never have been saved/);
    assert.equal(wall.state().userMode, 5);
  });

  it("tells which modes are saved, and warns if saving one changes another", async () => {
    const wall = await rig("OVP-M2X");
    for (const code of [0x00, 0x03, 0x04, 0x05, 0x06, 0x07, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16])
      wall.unit.userModes.delete(code);
    assert.deepEqual((await wall.poll()).savedUserModes, [2, 3, 9, 16]);
    await wall.send({ saveUserMode: 10, clearUserMode: 2 });
    assert.deepEqual([wall.state().savedUserModes, wall.warnings], [[3, 9, 10, 16], []]);
    wall.unit.traits = { overwritesBitmap: true, silent: [0x35] };
    assert.equal((await wall.send({ saveUserMode: 11 })).status, "confirmed");
    assert.match(wall.warnings[0], /saveUserMode 11 also changed.*: 9, 10, 16/);
  });

  it("names the fixed mode, and takes it in a state that is sent back", async () => {
    const wall = await rig("OVP-M2X");
    wall.unit.registers.set(0x36, 0x09);
    const state = await wall.poll();
    assert.equal(state.userMode, "fixed 1");
    assert.equal((await wall.send(state)).status, "confirmed");
  });

  it("recalls the fixed mode by the name that it reads as, but never saves to it", async () => {
    const wall = await rig("OVP-M2X");
    for (const userMode of ["fixed 1", " Fixed1"]) {
      await wall.send({ userMode: 2 });
      assert.has(await wall.send({ userMode }), { status: "confirmed", set: { userMode: "fixed 1" } });
      assert.deepEqual([...wall.writes().at(-1).body.subarray(12, 15)], [0x36, 0x09, 0x00]);
    }
    assert.match((await wall.fail({ userMode: "fixed 2" })).message, /from 1 to 16, or "fixed 1"/);
    assert.equal((await wall.fail({ saveUserMode: "fixed 1" })).code, "INVALID");
  });

  it("forgets what a user mode may have changed, until it is read", async () => {
    const wall = await rig("OVP-M2X");
    await wall.poll();
    await wall.send({ userMode: 2 });
    assert.has(wall.state(), { userMode: 2, input: undefined, brightness: undefined });
    assert.has(await wall.poll(), { userMode: 2, input: "DP2", brightness: 95 });
  });

  for (const reads of ["refuse", "ignore"]) {
    it(`stays controllable when it ${reads}s reads`, async () => {
      const wall = await rig("OVP-M2X", { before: ({ unit }) => (unit.reads = reads) });
      wall.pollEvery(500);
      assert.match((await wall.fail({ brightness: "+5" })).message, /present value is not known/);
      await wall.send({ brightness: 40 });
      await wall.send({ brightness: "+5" });
      await wall.scene({ input: "VGA", brightness: 45 });
      await wall.wait(30000);
      assert.deepEqual(wall.brief(), ["06 28", "06 2D", "15 06", "06 2D"]);
      assert.has(wall.state(), { online: true, readBack: false, input: "VGA", brightness: 45 });
    });
  }
});
