const { FAMILIES } = require("../../dist/lib/devices/models");
const { PAGES } = require("../../dist/lib/devices/lvp615/pages");
const { encodeThirteen } = require("../../dist/lib/protocol/thirteen");
const assert = require("../support/assert");
const { rig } = require("../support/rig");
const { bytes } = require("../support/tools");
const lbm808 = require("../vectors/lbm808");
const lvp615 = require("../vectors/lvp615");
const ovp = require("../vectors/ovp");

const VECTORS = {
  OVP: [...ovp.PRINTED, ...ovp.DERIVED].map(([send, ...frames]) => ({ send, frames })),
  LVP615: lvp615.COMMANDS,
  LBM808: lbm808.COMMANDS,
};
const isQuery = (frame) => /^0. 01 FE|B0 36 /.test(frame);

// NovaStar's models differ, and have novastar.test.js.
for (const model of FAMILIES.filter(({ family }) => family !== "NovaStar")) {
  describe(`${model.family} bytes`, () => {
    for (const { after, send, frames } of VECTORS[model.family]) {
      it(JSON.stringify(send), async () => {
        const wall = await rig(model.name, { sequence: "fixed" });
        if (after) await wall.send(after);
        wall.clear();
        assert.equal((await wall.send(send)).status, "confirmed");
        const sent = isQuery(frames[0]) ? wall.requests : wall.writes();
        assert.deepEqual(
          sent.map((request) => request.hex),
          frames,
        );
      });
    }

    it("has a vector for every command in the catalogue", () => {
      const covered = new Set(VECTORS[model.family].flatMap(({ send }) => Object.keys(send)));
      const withBytes = model.commands
        .map(({ name }) => name)
        .filter((name) => !["transition", "brightnessLimit"].includes(name));
      assert.deepEqual(
        withBytes.filter((name) => !covered.has(name)),
        [],
      );
    });
  });
}

describe("the vectors", () => {
  const opcodes = (vectors) =>
    new Set(vectors.flatMap(({ frames }) => frames.map((frame) => frame.slice(6, 8))).filter((code) => code !== "FE"));

  it("cover the OVP's 48 printed requests, the LVP615's 36 writes and the LBM808's 11", () => {
    assert.equal(new Set(ovp.PRINTED.flatMap(([, ...frames]) => frames)).size, 48);
    assert.equal(opcodes(lvp615.COMMANDS).size, 36);
    assert.equal(opcodes(lbm808.COMMANDS).size, 11);
  });

  it("cover every LVP615 page that is polled", () => {
    assert.deepEqual(
      PAGES.filter(({ id }) => !lvp615.PAGES.some(({ page }) => page === id)),
      [],
    );
  });
});

describe("printed and worked-out replies", () => {
  const answering = async (model, reply, config) => {
    const wall = await rig(model, config);
    wall.link.intercept = (request) => bytes(typeof reply === "function" ? reply(request) : reply);
    return wall;
  };

  it("OVP: success", async () => {
    const reply = "A5 A5 A5 10 F0 00 F1 10 00 08 00 00 B0 00 31 88 5A";
    const wall = await answering("OVP-H4XL", reply, { sequence: "fixed" });
    assert.deepEqual(await wall.send({ input: "DP1" }), {
      status: "confirmed",
      set: { input: "DP1" },
      frames: [{ sent: "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 00 00 5D 5A", received: reply }],
    });
  });

  it("OVP: invalid command", async () => {
    const wall = await answering("OVP-H4XL", "A5 A5 A5 10 F0 00 F1 10 00 08 00 00 B0 05 31 8D 5A", {
      sequence: "fixed",
    });
    const error = await wall.fail({ input: "DP1" });
    assert.equal(error.code, "REFUSED");
    assert.match(error.message, /invalid command.*lacks that input/);
    assert.equal(wall.state().input, "HDMI1");
  });

  it("OVP: registers, taken by their addresses", async () => {
    const wall = await answering(
      "OVP-H4XL",
      "A5 10 F0 00 F1 10 00 08 00 00 B0 00 36 36 11 00 15 08 00 3C 00 00 89 5A",
      { sequence: "fixed" },
    );
    assert.has((await wall.send({ readRegisters: 6 })).data, {
      userMode: 10,
      input: "unknown (0x08)",
      blackout: true,
      brightness: undefined,
    });
  });

  for (const { page, reply, says } of lvp615.PAGES) {
    it(`LVP615: page ${page}, ${reply.slice(9, 20)}`, async () => {
      const wall = await answering("LVP615", reply);
      assert.deepEqual((await wall.send({ read: page })).data, {
        page,
        bytes: [...bytes(reply).subarray(3, 12)],
        ...says,
      });
      assert.has(wall.state(), says);
    });
  }

  it("LVP615: all 78 signal formats", async () => {
    const wall = await rig("LVP615");
    const found = [];
    for (let code = 0; code < 78; code++) {
      wall.link.intercept = () => encodeThirteen(5, 1, [0xfe, 0, 0, 0, 0, 4, code]);
      found.push((await wall.send({ read: 0 })).data.signal);
    }
    assert.deepEqual(found, lvp615.SIGNALS);
  });

  it("LVP615: a usage record", async () => {
    const wall = await answering("LVP615", (request) => (request[3] === 0x14 ? lvp615.RECORD.on : lvp615.RECORD.off));
    assert.deepEqual((await wall.send({ usageRecord: 3 })).data, {
      record: 3,
      powerOn: { time: "2026-03-14T18:30", minutesUsed: 258 * 60 + 15 },
      powerOff: { time: "2026-03-25T12:45", minutesUsed: 258 * 60 + 15 },
    });
  });

  for (const [name, reply] of Object.entries(lvp615.PASSWORD_ANSWERS)) {
    it(`LVP615: the ${name} password`, async () => {
      const wall = await answering("LVP615", reply);
      assert.deepEqual((await wall.send({ checkPassword: "123456" })).data, { passwordOk: name === "right" });
    });
  }

  it("LVP615: the link probe", async () => {
    const wall = await answering("LVP615", lvp615.PROBE_ANSWER);
    assert.deepEqual((await wall.send({ ping: true })).data, { alive: true });
  });

  it("LVP615: an acknowledgement with bit 7 clear and the fixed checksum", async () => {
    const wall = await answering("LVP615", "05 01 29 01 00 00 00 00 00 00 00 00 05", { checksum: "fixed" });
    assert.equal((await wall.send({ freeze: true })).frames[0].sent, "05 01 A9 01 00 00 00 00 00 00 00 00 05");
  });

  it("LBM808: the picture page", async () => {
    const wall = await answering("LBM808", lbm808.PICTURE_REPLY, { picturePage: 1 });
    assert.has(await wall.poll(), {
      readBack: true,
      brightness: 10,
      contrast: 20,
      saturation: 30,
      sharpness: "sharp",
      aspect: "4:3",
      backlight: 100,
    });
  });
});
