const assert = require("../support/assert");
const { brightnessOf } = require("../support/recorder");
const { rig } = require("../support/rig");
const { bytes } = require("../support/tools");

/** Another client of the same adapter sends `theirs` just before we send a request that fits `when`. */
function otherClient(wall, theirs, when, times) {
  wall.simulator.sharesReplies = true;
  const client = wall.simulator.connect(() => {});
  wall.link.intercept = (request) => void (when(request) && times-- > 0 && client.receive(bytes(theirs)));
}

describe("an adapter that gives every reply to all its clients", () => {
  const PAGE_00 = "05 01 FE 00 00 00 00 00 00 00 00 00 FA";

  for (const isKnown of [true, false]) {
    it(`LVP615: a step starts from the right page, ${isKnown ? "polled" : "never read"} before`, async () => {
      const wall = await rig("LVP615", { before: ({ unit }) => (unit.brightness = 80) });
      if (isKnown) await wall.poll();
      otherClient(wall, PAGE_00, (request) => request[3] === 0x05, 1);
      assert.deepEqual((await wall.send({ brightness: "+2" })).set, { brightness: 82 });
    });
  }

  for (const [message, kind] of [
    [{ brightness: "+2" }, "command"],
    [{ hotBackup: { v1: true } }, "command"],
    [{ blackLevel: 0 }, "scene"],
  ]) {
    it(`LVP615: ${JSON.stringify(message)} is an error while no reading can be trusted`, async () => {
      const wall = await rig("LVP615");
      otherClient(wall, PAGE_00, (request) => request[3] === 0x05, Infinity);
      assert.match((await wall.fail(message, { kind })).toString(), /^TIMEOUT.*another controller/);
      assert.deepEqual([wall.writes(), wall.state().brightness], [[], undefined]);
    });
  }

  it("LBM808: a step starts from the right page", async () => {
    const wall = await rig("LBM808", { picturePage: 1 });
    const foreign = bytes("08 01 FE 03 03 03 00 00 03 00 00 00 F7");
    let times = 1;
    wall.link.intercept = (_request, deliver) => void (times-- > 0 && deliver(foreign));
    await wall.send({ brightness: "+2" });
    assert.equal(brightnessOf(wall.unit), 52);
  });

  it("OVP: another client's acknowledgement does not confirm what the unit refuses", async () => {
    const wall = await rig("OVP-M2X", { sequence: "fixed", before: ({ unit }) => unit.sources.delete(9) });
    const brightness = "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 06 64 00 2A 5A";
    otherClient(wall, brightness, (request) => request[15] === 0x15, Infinity);
    wall.simulator.connect(() => {}).receive(bytes(brightness));
    await wall.wait(100);
    assert.match((await wall.fail({ input: "USB" })).code, /REFUSED|TIMEOUT/);
  });
});
