const { Packet, Request } = require("@novastar/codec");
const fc = require("fast-check");
const { healthOf, isCabinet } = require("../../dist/lib/devices/novastar/cabinets");
const { NOVASTAR_MODELS } = require("../../dist/lib/devices/novastar/catalogue");
const { modelIdOf } = require("../../dist/lib/devices/novastar/reader");
const { dataOf, statusOf } = require("../../dist/lib/devices/novastar/wire");
const { hex } = require("../../dist/lib/protocol/hex");
const { NovaStarDecoder, REPLY_START } = require("../../dist/lib/protocol/novastar");
const { parseScene } = require("../../dist/lib/scenes/scene");
const { SimulatedNovaStar } = require("../../dist/lib/simulator/novastar/unit");
const assert = require("../support/assert");
const { rig } = require("../support/rig");
const { bytes } = require("../support/tools");
const { MALFORMED, READS, REPLIES, WRITES } = require("../vectors/novastar");

const decode = (...chunks) => {
  const decoder = new NovaStarDecoder(REPLY_START);
  return chunks.flatMap((chunk) => decoder.push(chunk));
};
/** A frame as it would be with the sequence number 0, since the sources all number theirs differently. */
function unnumbered(text) {
  const frame = bytes(text);
  frame.writeUInt16LE(frame.readUInt16LE(frame.length - 2) - frame[3], frame.length - 2);
  return hex(frame.fill(0, 3, 4));
}
const written = (wall) => wall.writes().map(({ body }) => hex(body.subarray(18)));

describe("NovaStar's frames", () => {
  for (const [model, payload, frame] of WRITES)
    it(`${model}: ${JSON.stringify(payload)} is the documented frame`, async () => {
      const wall = await rig(model);
      await wall.send(payload);
      assert.deepEqual(
        wall.writes().map((write) => unnumbered(write.hex)),
        [unnumbered(frame)],
      );
    });

  it("has a vector for every command", () => {
    const covered = WRITES.flatMap(([, payload]) => Object.keys(payload));
    assert.deepEqual(
      NOVASTAR_MODELS.flatMap(({ writes }) => writes).filter(({ name }) => !covered.includes(name)),
      [],
    );
  });

  it("reads with the documented frames", async () => {
    const wall = await rig("MCTRL500", { before: ({ unit }) => unit.build([0, 2]) });
    await wall.wait(30000);
    wall.unit.press("HDMI");
    await wall.wait(5000);
    const sent = new Set(wall.requests.map((request) => unnumbered(request.hex)));
    assert.deepEqual(
      READS.filter((frame) => !sent.has(unnumbered(frame))),
      [],
    );
    assert.deepEqual(wall.writes(), []);
  });

  for (const model of NOVASTAR_MODELS)
    it(`${model.name}: every value agrees with @novastar/codec, and none resets or saves`, async () => {
      const wall = await rig(model.name);
      for (const { name, param } of model.writes.filter(({ kind }) => kind === "setting"))
        for (const value of param.choices ?? (param.type === "switch" ? [true, false] : [param.min, param.max]))
          await wall.settle(wall.post({ [name]: value }));
      assert(wall.writes().length > 15);
      for (const { hex: text, body, isWrite } of wall.requests) {
        const theirs = new Request(isWrite ? body.subarray(18) : body.readUInt16LE(16));
        const [, , , serno, , destination, deviceType, port] = body;
        Object.assign(theirs, {
          serno,
          destination,
          deviceType,
          port,
          rcvIndex: body.readUInt16LE(8),
          address: body.readUInt32LE(12),
        });
        Packet.crc(theirs, true);
        assert.equal(hex(Packet.raw(theirs)), text);
      }
      assert.has(wall.unit, { factoryResets: 0, flashWrites: 0 });
    });

  it("decodes every reply of a real unit or the maker", () => {
    for (const { frame, source, status = 0, id, cabinet, health, data } of REPLIES) {
      const [reply, ...more] = decode(bytes(frame));
      assert.deepEqual([statusOf(reply), more], [status, []], source);
      if (status !== 0) assert.deepEqual([dataOf(reply, reply.body.length - 18), isCabinet(reply)], [undefined, false]);
      else if (id) assert.equal(modelIdOf(reply), id);
      else if (cabinet) assert(isCabinet(reply));
      else if (health) assert.deepEqual(healthOf(dataOf(reply, 256)), health);
      else assert.equal(hex(dataOf(reply, reply.body.length - 18).subarray(0, 5)), data);
    }
    assert.deepEqual(
      decode(bytes(MALFORMED), bytes("55 55"), bytes(REPLIES[0].frame)).map(({ wire }) => hex(wire)),
      [REPLIES[0].frame],
    );
  });

  it("finds every frame among junk, however it is cut, and keeps little, from seed 2026", () => {
    const junk = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0xaa, 0x55, 0, 1)), { maxLength: 400 });
    const pieces = fc.array(fc.tuple(junk, fc.constantFrom(...REPLIES.map(({ frame }) => frame))), { maxLength: 5 });
    const property = fc.property(pieces, fc.integer({ min: 1, max: 90 }), (all, size) => {
      const stream = Buffer.concat(all.flatMap(([noise, frame]) => [Buffer.from(noise), bytes(frame)]));
      const decoder = new NovaStarDecoder(REPLY_START);
      const found = [];
      for (let at = 0; at < stream.length; at += size) {
        found.push(...decoder.push(stream.subarray(at, at + size)).map(({ wire }) => hex(wire)));
        assert(decoder.pending.length <= 276);
      }
      assert.deepEqual(
        found,
        all.map(([, frame]) => frame),
      );
    });
    fc.assert(property, { seed: 2026, numRuns: 300 });
  });
});

describe("a NovaStar", () => {
  it("gets no write if it is another model, and says what was found", async () => {
    const wall = await rig("VX1000", { restore: true, holdBlackout: true });
    await wall.send({ brightness: 10 });
    wall.link.pull();
    wall.unit.modelId = 0x622b;
    wall.link.isPlugged = true;
    wall.clear();
    await wall.wait(70000);
    for (const payload of [{ blackout: true }, { brightness: 1 }, { preset: 1, input: "SDI" }])
      assert.match((await wall.fail(payload)).toString(), /INVALID: .*id is 622B, that of no supported model/);
    assert.deepEqual([wall.writes(), wall.state().otherModel], [[], "622B"]);
  });

  it("is confirmed only by a reading, and refused where the reading differs", async () => {
    const wall = await rig("MCTRL660");
    assert.has(await wall.send({ input: "SDI", brightness: "50%" }), {
      status: "confirmed",
      set: { input: "SDI", brightness: 128 },
    });
    assert.has(await wall.fail({ input: "DualDVI" }), { code: "REFUSED" });
    assert.equal(wall.state().input, "SDI");
    wall.unit.build([]);
    assert.equal((await wall.send({ brightness: 9 })).status, "sent");
    assert.equal(wall.state().brightness, undefined);
    await wall.close();

    const vx = await rig("VX600");
    assert.equal((await vx.scene({ preset: 2, brightness: 40 }, "Talk")).status, "sent");
    assert.has(vx.state(), { readBack: false, preset: 2, brightness: 40, activeScene: "Talk" });
  });

  for (const [model, black, frozen, normal] of [
    ["VX4S", "02", "01", "00"],
    ["VX1000", "05 00", "04 00", "03 00"],
  ])
    it(`${model}: black wins over freeze, and neither is lost`, async () => {
      const wall = await rig(model);
      for (const payload of [
        { freeze: true },
        { blackout: true },
        { blackout: false },
        { blackout: true },
        { freeze: false },
        { blackout: "toggle" },
      ])
        await wall.send(payload);
      assert.deepEqual(written(wall), [frozen, black, frozen, black, black, normal]);
      await wall.send({ blackout: true });
      wall.link.drop();
      await wall.wait(3000);
      await wall.send({ freeze: true });
      assert.equal(written(wall).at(-1), black);
    });

  it("gets its look and its held blackout back after a power cut, black first", async () => {
    const wall = await rig("VX1000", { restore: true, holdBlackout: true });
    await wall.send({ input: "SDI", brightness: 30 });
    await wall.send({ blackout: true });
    wall.simulator.setPower(1, false);
    await wall.wait(8000);
    wall.simulator.setPower(1, true);
    wall.clear();
    await wall.wait(5000);
    assert.deepEqual([written(wall)[0], wall.unit.input, wall.unit.registers.get(0x13000004)], ["05 00", 4, [5, 0]]);
    assert.has(wall.state(), { brightness: 30, blackout: true });
  });

  it("saves to flash only when asked, while lit, and never from a scene", async () => {
    const wall = await rig("MCTRL300");
    for (const dark of [{ blackout: true }, { blackout: false, brightness: 0 }]) {
      await wall.send(dark);
      assert.match((await wall.fail({ saveToCabinets: true })).toString(), /REFUSED: .*while the wall is black/);
    }
    assert.equal((await wall.fail({ brightness: 9, blackout: true, saveToCabinets: true })).code, "INVALID");
    assert.throws(
      () => parseScene(NOVASTAR_MODELS[0], { name: "A", set: { saveToCabinets: true } }),
      /cannot be part of a scene/,
    );
    assert.equal(wall.unit.flashWrites, 0);
    await wall.send({ brightness: 77, saveToCabinets: true });
    wall.unit.restart();
    assert.deepEqual([wall.unit.flashWrites, (await wall.poll()).brightness], [1, 77]);
  });

  for (const id of [0x6106, 0x6107, 0x612a])
    it(`VX4S: is driven under the id ${id.toString(16)}`, async () => {
      const wall = await rig("VX4S", { before: ({ unit }) => (unit.modelId = id) });
      await wall.send({ input: "DVI" });
      assert.deepEqual([wall.unit.input, wall.warnings], [0x10, []]);
    });

  it("VX1000: has its mosaic input", async () => {
    const wall = await rig("VX1000");
    await wall.send({ input: "mosaic" });
    assert.deepEqual([written(wall), wall.unit.input], [["07 00 00"], 7]);
  });

  for (const { name } of NOVASTAR_MODELS)
    it(`${name}: takes commands when it is set never to answer`, async () => {
      const wall = await rig(name, { replies: "none", before: ({ unit }) => (unit.traits = { silent: "all" }) });
      assert.equal((await wall.send({ brightness: 77, blackout: true })).status, "sent");
      assert.equal(wall.unit.ports[0][0].settings.get(0x02000001), 77);
      assert.deepEqual(wall.requests, wall.writes());
    });

  it("reaches every sending card of a chain with all that is for the whole wall", async () => {
    const second = new SimulatedNovaStar("MCTRL300");
    const wall = await rig("MCTRL300", { before: ({ unit }) => unit.chained.push(second) });
    await wall.send({ brightness: 30, saveToCabinets: true });
    await wall.send({ blackout: true, testPattern: "red", freeze: true });
    for (const card of [wall.unit, second])
      assert.deepEqual([[...card.ports[1][5].settings.values()], card.flashWrites], [[30, 0xff, 2, 0xff], 1]);
  });

  for (const replies of ["expected", "none"])
    it(`MCTRL: stops choosing its input by itself when it is given one, with replies ${replies}`, async () => {
      const wall = await rig("MCTRL660", { replies, before: ({ unit }) => (unit.isAutomatic = true) });
      await wall.wait(2000);
      assert.equal(wall.state().input, undefined);
      assert.equal((await wall.send({ input: "HDMI" })).status, replies === "none" ? "sent" : "confirmed");
      assert.has(wall.unit, { isAutomatic: false, input: 0x05 });
      assert.equal(hex(wall.writes()[1].body.subarray(12)), "22 00 00 02 01 00 5A");
    });

  it("MCTRL: does not confirm an input while the unit goes on choosing by itself", async () => {
    const wall = await rig("MCTRL660");
    Object.assign(wall.unit, { isAutomatic: true, traits: { ignored: [0x02000022] } });
    assert.equal((await wall.send({ input: "HDMI" })).status, "sent");
    assert.equal(wall.state().input, undefined);
  });

  it("VX1000: a capture has the preset under an input, and names what the unit does not tell", async () => {
    const wall = await rig("VX1000");
    const capture = () => wall.settle(wall.processor.unit().submit({ kind: "capture", values: {} }, wall.pendingWork));
    assert.deepEqual((await capture()).unknown, ["preset", "input", "testPattern", "freeze", "blackout"]);
    await wall.send({ preset: 3 });
    await wall.send({ input: "SDI" });
    const { data, unknown } = await capture();
    assert.deepEqual(data, { preset: 3, input: "SDI", brightness: 128 });
    assert.deepEqual(unknown, ["testPattern", "freeze", "blackout"]);

    await wall.send({ preset: 1 });
    wall.clear();
    await wall.scene(data, "Mine");
    assert.deepEqual([written(wall), wall.state().activeScene], [["02", "04 00 00"], "Mine"]);
  });
});
